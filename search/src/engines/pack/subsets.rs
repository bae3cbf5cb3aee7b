//! The Kramer–Mesner matrix: two orbits conflict just when they cover a common orbit of
//! (λ+1)-subsets. Under a large group that makes a row much cheaper than comparing images.

use cwc_codes::Word;
use fearless_simd::Simd;

use crate::algebra::symmetry::Symmetry;
use crate::base::Step;
use crate::base::bits::{binomial, points};
use crate::engines::Work;
use crate::engines::orbits::Orbit;
use crate::kernel::Tile;

const UNSEEN: u32 = u32::MAX;
const MOST_BYTES: u64 = 32 << 20;

pub(super) struct Subsets {
    /// For each orbit of words, the orbits of subsets that it covers.
    covered: Vec<u32>,
    each: usize,
    /// For each orbit of subsets, the row of the orbits that cover it.
    covering: Vec<Tile>,
}

impl Subsets {
    /// The ticks that building takes. `None` if it would not pay, or not fit in memory.
    pub fn cost(work: &Work, group: &Symmetry, orbits: usize) -> Option<u64> {
        let (space, order, orbits) = (work.space, group.order() as u64, orbits as u64);
        let all = binomial(space.n, space.lambda + 1);
        let each = binomial(space.w, space.lambda + 1);
        let covered = each.saturating_mul(orbits);
        let bytes = all.saturating_add(covered).saturating_mul(4);
        let fits = bytes.saturating_add((all / order).saturating_mul(orbits / 8)) < room(work);
        (fits && each < order * u64::from(space.w) / 2)
            .then(|| all + 8 * covered + 12 * all.min(covered * order))
    }

    /// `None` if the subsets have too many orbits after all.
    #[inline(never)]
    pub fn new(work: &mut Work, group: &Symmetry, orbits: &[Orbit]) -> Step<Option<Self>> {
        let (n, w, t) = (work.space.n, work.space.w, work.space.lambda + 1);
        let runs = orbits.len().div_ceil(Tile::WORDS);
        let term = |k| std::array::from_fn(|point| binomial(point as u32, k) as u32);
        let terms: Vec<[u32; 128]> = (1..=t).map(term).collect();
        let rank =
            |subset| points(subset).zip(&terms).map(|(p, term)| term[p]).sum::<u32>() as usize;
        let choices = choices(w as u8, t as usize);
        let mut labels = vec![UNSEEN; binomial(n, t) as usize];
        work.spend(labels.len() as u64 / 2 + 10_000)?;
        let each = choices.len() / t as usize;
        let mut subsets = Self { covered: Vec::new(), each, covering: Vec::new() };
        let mut own = [0; 128];
        for (index, orbit) in orbits.iter().enumerate() {
            points(orbit.word).zip(&mut own).for_each(|(point, own)| *own = point);
            for choice in choices.chunks_exact(t as usize) {
                let chosen = || choice.iter().map(|&place| own[usize::from(place) % 128]);
                let at = chosen().zip(&terms).map(|(p, term)| term[p % 128]).sum::<u32>() as usize;
                if labels[at] == UNSEEN {
                    let label = subsets.covering.len() / runs;
                    let subset: Word = chosen().map(|point| 1 << point).sum();
                    group.images(subset).for_each(|image| labels[rank(image)] = label as u32);
                    subsets.covering.resize((label + 1) * runs, Tile::default());
                    work.charge((group.order() * (4 + 2 * t as usize) + 8 * runs) as u64);
                }
                subsets.covered.push(labels[at]);
                subsets.covering[labels[at] as usize * runs + index / Tile::WORDS].set(index);
            }
            work.spend(each as u64 * u64::from(3 + t))?;
            if size_of_val(&subsets.covering[..]) as u64 > room(work) {
                return Ok(None);
            }
        }
        Ok(Some(subsets))
    }

    /// Adds an orbit's conflicts to `row`, and returns the ticks that it took.
    #[inline(always)]
    pub fn mark<S: Simd>(&self, simd: S, index: usize, row: &mut [Tile]) -> u64 {
        let runs = row.len();
        for &label in &self.covered[index * self.each..][..self.each] {
            for (tile, covering) in row.iter_mut().zip(&self.covering[label as usize * runs..]) {
                *tile = Tile::of(tile.load(simd) | covering.load(simd));
            }
        }
        (self.each * (3 + 3 * runs / 2)) as u64
    }
}

fn room(work: &Work) -> u64 {
    MOST_BYTES.min(work.memory() / 8)
}

/// Every ascending choice of `t` places out of `w`, one after another.
fn choices(w: u8, t: usize) -> Vec<u8> {
    let mut all = vec![Vec::new()];
    for left in (0..t as u8).rev() {
        let longer = |choice: Vec<u8>| {
            let from = choice.last().map_or(0, |last| last + 1);
            (from..w - left).map(move |place| [&choice[..], &[place]].concat())
        };
        all = all.into_iter().flat_map(longer).collect();
    }
    all.concat()
}
