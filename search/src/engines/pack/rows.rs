//! For each orbit the set of those that it conflicts with, itself included, made on first use.

use fearless_simd::Simd;

use super::subsets::Subsets;
use crate::algebra::symmetry::Symmetry;
use crate::base::Step;
use crate::engines::orbits::Orbit;
use crate::kernel::{Columns, Tile};
use crate::work::Work;

const UNKNOWN: u32 = u32::MAX;
/// The most bytes of rows with no group: a word's row is as quickly made again as fetched
/// from main memory.
const WORD_BYTES: u64 = 2 << 20;
/// A run starts its count of idle ticks again at each gain, and so lasts about this many times as long.
const OVERRUN: u64 = 2;
/// The ticks for comparing an image with a run of words, and for each point of the image.
const RUN_TICKS: u32 = 4;
const POINT_TICKS: u32 = 2;

pub(super) struct Rows<'a> {
    group: &'a Symmetry,
    orbits: &'a [Orbit],
    columns: Columns,
    subsets: Option<Subsets>,
    /// The ticks that building `subsets` would take, while that is an option.
    cost: Option<u64>,
    /// Where each orbit's row starts in `tiles`.
    starts: Vec<u32>,
    tiles: Vec<Tile>,
    most_tiles: usize,
}

impl<'a> Rows<'a> {
    pub fn new(work: &Work, group: &'a Symmetry, orbits: &'a [Orbit]) -> Self {
        let mut columns = Columns::new(work.space.n, &[]);
        orbits.iter().for_each(|orbit| columns.push(orbit.word));
        let bytes = if group.order() == 1 { WORD_BYTES } else { u64::MAX };
        Self {
            group,
            orbits,
            columns,
            subsets: None,
            cost: Subsets::cost(work, group, orbits.len()),
            starts: vec![UNKNOWN; orbits.len()],
            tiles: Vec::new(),
            most_tiles: work.cache_bytes().min(bytes) as usize / size_of::<Tile>(),
        }
    }

    /// Builds the matrix of subsets if it pays within a run of so many idle steps or ticks.
    pub fn prepare(&mut self, work: &mut Work, steps: usize, ticks: u64) -> Step {
        let rows = steps.min(self.orbits.len()) as u64;
        let without = rows.saturating_mul(self.row_ticks(work)).min(ticks.saturating_mul(OVERRUN));
        if self.cost.take_if(|cost| *cost < without).is_some() {
            self.subsets = Subsets::new(work, self.group, self.orbits)?;
        }
        Ok(())
    }

    /// The ticks for a row that is made by comparing images.
    #[inline(always)]
    fn row_ticks(&self, work: &Work) -> u64 {
        let comparisons = self.group.order() * (1 + self.columns.runs());
        comparisons as u64 * u64::from(RUN_TICKS + POINT_TICKS * work.space.w)
    }

    #[inline(always)]
    pub fn tiles(&self) -> &[Tile] {
        &self.tiles
    }

    /// Forgets every row if they fill their share of memory.
    #[inline(always)]
    pub fn make_room(&mut self) {
        if self.tiles.len() > self.most_tiles {
            self.tiles.clear();
            self.starts.fill(UNKNOWN);
        }
    }

    /// Where the orbit's row starts.
    #[inline(always)]
    pub fn find<S: Simd>(&mut self, simd: S, work: &mut Work, index: usize) -> Step<usize> {
        if self.starts[index] != UNKNOWN {
            return Ok(self.starts[index] as usize);
        }
        let (start, runs, space) = (self.tiles.len(), self.columns.runs(), work.space);
        self.tiles.resize(start + runs, Tile::default());
        let (row, word) = (&mut self.tiles[start..], self.orbits[index].word);
        let ticks = if let Some(subsets) = &self.subsets {
            subsets.mark(simd, index, row)
        } else {
            for image in self.group.images(word) {
                self.columns.mark(
                    simd,
                    image,
                    space.lambda,
                    #[inline(always)]
                    |run, _, over| row[run] = Tile::of(row[run].load(simd) | over),
                );
            }
            self.row_ticks(work)
        };
        self.starts[index] = start as u32;
        work.spend(ticks).map(|()| start)
    }
}
