//! An orbit's conflicts in the form that is quicker to apply: a list if they are few, else a row.

use fearless_simd::Simd;

use super::rows::Rows;
use super::scores::Scores;
use crate::algebra::symmetry::Symmetry;
use crate::base::Step;
use crate::engines::orbits::Orbit;
use crate::kernel::Tile;
use crate::work::Work;

/// A row with at most this many conflicts in each run becomes a list.
const FEW: usize = 32;
/// The ticks for a run of a row, in counting it and in applying it, and for listing one conflict.
const COUNT_TICKS: usize = 8;
const ADD_TICKS: usize = 22;
const LIST_TICKS: usize = 5;

#[derive(Clone, Copy)]
enum Form {
    Unknown,
    Row,
    /// Where it starts and ends.
    List(u32, u32),
}

pub(super) struct Neighbours<'a> {
    pub rows: Rows<'a>,
    runs: usize,
    forms: Vec<Form>,
    /// The places of the listed orbits' scores.
    places: Vec<u16>,
    most_places: usize,
}

/// The orbits that one conflicts with, itself included.
pub(super) enum Conflicts<'a> {
    Row(&'a [Tile]),
    List(&'a [u16]),
}

impl<'a> Neighbours<'a> {
    pub fn new(work: &Work, group: &'a Symmetry, orbits: &'a [Orbit]) -> Self {
        let bytes = work.cache_bytes() as usize;
        Self {
            rows: Rows::new(work, group, orbits),
            runs: orbits.len().div_ceil(Tile::WORDS),
            forms: vec![Form::Unknown; orbits.len()],
            places: Vec::new(),
            most_places: bytes / size_of::<u16>(),
        }
    }

    #[inline(always)]
    pub fn of<S: Simd>(&mut self, simd: S, work: &mut Work, index: usize) -> Step<Conflicts<'_>> {
        if let Form::List(start, end) = self.forms[index] {
            return Ok(Conflicts::List(&self.places[start as usize..end as usize]));
        }
        self.rows.make_room();
        let at = self.rows.find(simd, work, index)?;
        let row = &self.rows.tiles()[at..at + self.runs];
        if matches!(self.forms[index], Form::Row) {
            return Ok(Conflicts::Row(row));
        }
        let limbs = row.iter().flat_map(|tile| &tile.0);
        let count: usize = limbs.map(|limb| limb.count_ones() as usize).sum();
        work.charge((COUNT_TICKS * self.runs) as u64);
        if count > FEW * self.runs || self.runs * Tile::WORDS > 1 << u16::BITS {
            self.forms[index] = Form::Row;
            return Ok(Conflicts::Row(row));
        }
        if self.places.len() > self.most_places {
            self.places.clear();
            self.forms.fill(Form::Unknown);
        }
        let start = self.places.len();
        for (run, tile) in row.iter().enumerate() {
            let place = |at| Scores::place(run * Tile::WORDS + at) as u16;
            Tile::each(tile.load(simd), |at| self.places.push(place(at)));
        }
        work.charge((LIST_TICKS * count) as u64);
        self.forms[index] = Form::List(start as u32, self.places.len() as u32);
        Ok(Conflicts::List(&self.places[start..]))
    }
}

impl Conflicts<'_> {
    /// Adds `change` to their scores, and visits those that are chosen. Returns the ticks.
    #[inline(always)]
    pub fn add<S: Simd>(
        &self,
        simd: S,
        (scores, change): (&mut Scores, i16),
        chosen: &Chosen,
        mut visit: impl FnMut(usize),
    ) -> u64 {
        match *self {
            Self::Row(row) => {
                for (run, (set, row)) in chosen.tiles.iter().zip(row).enumerate() {
                    Tile::each(set.load(simd) & row.load(simd), |at| visit(run * Tile::WORDS + at));
                }
                scores.update(simd, row, &[(0, change)]);
                (ADD_TICKS * row.len()) as u64
            }
            Self::List(places) => {
                let scores = &mut scores.places()[..chosen.places.len()];
                let mut add = |place: usize| {
                    scores[place] = scores[place].wrapping_add(change);
                    if chosen.places[place] {
                        visit(Scores::orbit(place));
                    }
                };
                let (fours, rest) = places.as_chunks::<4>();
                for four in fours {
                    for &place in four {
                        add(place.into());
                    }
                }
                rest.iter().for_each(|&place| add(place.into()));
                places.len() as u64
            }
        }
    }
}

/// A set of orbits, in a form for rows and in one for lists.
pub(super) struct Chosen {
    pub tiles: Vec<Tile>,
    places: Vec<bool>,
}

impl Chosen {
    pub fn new(orbits: usize) -> Self {
        let runs = orbits.div_ceil(Tile::WORDS);
        Self { tiles: vec![Tile::default(); runs], places: vec![false; runs * Tile::WORDS] }
    }

    #[inline(always)]
    pub fn flip(&mut self, index: usize) {
        self.tiles[index / Tile::WORDS].flip(index);
        self.places[Scores::place(index)] ^= true;
    }
}
