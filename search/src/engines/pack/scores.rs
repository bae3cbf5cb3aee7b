//! What each orbit would gain: its size, less that of the chosen orbits which it hits.
//!
//! Scores only steer. If one wraps round, a move is poor but the packing stays valid.

use fearless_simd::{i16x32, prelude::*};

use crate::base::dice::Dice;
use crate::engines::orbits::Orbit;
use crate::kernel::Tile;

/// Taken off the score of an orbit that is chosen or was just evicted.
const BAN: i16 = 16_000;
/// No weight is greater, so that a sum of many still falls short of a ban.
const MOST_WEIGHT: u32 = 512;
/// A tile is read as this many lanes of this many bits.
const LANES: usize = 32;
const BITS: usize = 16;
/// A shift by this spreads a lane's top bit over the lane.
const SIGN: u32 = i16::BITS - 1;

#[derive(Clone, Copy)]
#[repr(align(64))]
struct Lanes([i16; LANES]);

pub(super) struct Scores {
    /// The scores go by run, then bit, then lane.
    scores: Vec<[Lanes; BITS]>,
    /// For each run, the best score of each lane.
    tops: Vec<Lanes>,
    top: i16,
    /// Sizes are divided by this, to keep sums within 16 bits.
    scale: u32,
    /// Spare room for the argument of `update`.
    pub changes: Vec<(usize, i16)>,
}

impl Scores {
    pub fn new(orbits: &[Orbit]) -> Self {
        let (runs, unused) = (orbits.len().div_ceil(Tile::WORDS), Lanes([i16::MIN; LANES]));
        let mut scores = Self {
            scores: vec![[unused; BITS]; runs],
            tops: vec![unused; runs],
            top: i16::MIN,
            scale: 1 + orbits.iter().map(|orbit| orbit.size).max().unwrap_or(0) / MOST_WEIGHT,
            changes: Vec::new(),
        };
        for (index, &orbit) in orbits.iter().enumerate() {
            *scores.at(index) = scores.weight(orbit);
        }
        scores
    }

    #[inline(always)]
    pub fn weight(&self, orbit: Orbit) -> i16 {
        orbit.size.div_ceil(self.scale) as i16
    }

    #[inline(always)]
    pub fn at(&mut self, index: usize) -> &mut i16 {
        &mut self.scores[index / Tile::WORDS][index % BITS].0[index / BITS % LANES]
    }

    #[inline(always)]
    pub fn ban(&mut self, index: usize) {
        *self.at(index) = self.at(index).wrapping_sub(BAN);
    }

    #[inline(always)]
    pub fn release(&mut self, index: usize) {
        *self.at(index) = self.at(index).wrapping_add(BAN);
    }

    /// For each change, adds its weight to the orbits in the row that starts at its tile.
    #[inline(always)]
    pub fn update<S: Simd>(&mut self, simd: S, tiles: &[Tile], changes: &[(usize, i16)]) {
        let mut top = i16x32::splat(simd, i16::MIN);
        let (pairs, odd) = changes.as_chunks::<2>();
        for (run, (scores, tops)) in self.scores.iter_mut().zip(&mut self.tops).enumerate() {
            let mut best = None;
            for pair in pairs {
                best = Some(add(simd, scores, &tiles[run..], pair));
            }
            if let &[change] = odd {
                best = Some(add(simd, scores, &tiles[run..], &[change]));
            }
            let best = match best {
                Some(best) => best,
                None => add(simd, scores, &[], &[]),
            };
            tops.0 = best.to_array();
            top = top.max(best);
        }
        self.top = top.reduce_max();
    }

    /// One of the orbits with the best score, unless all are banned.
    #[inline(always)]
    pub fn best<S: Simd>(&self, simd: S, dice: &mut Dice) -> Option<usize> {
        if self.top < -BAN / 2 {
            return None;
        }
        // Ties are broken by starting at a random run, lane and bit.
        let turn = dice.below(Tile::WORDS);
        let first = dice.below(self.tops.len());
        for run in (first..self.tops.len()).chain(0..first) {
            let tops = i16x32::load_array_ref(simd, &self.tops[run].0);
            let lanes = tops.simd_eq(self.top).to_bitmask() as u32;
            if lanes != 0 {
                let lane =
                    (lanes.rotate_right(turn as u32).trailing_zeros() as usize + turn) % LANES;
                let mut bits = (0..BITS).map(|bit| (bit + turn / LANES) % BITS);
                let bit = bits.find(|&bit| self.scores[run][bit].0[lane] == self.top)?;
                return Some(run * Tile::WORDS + lane * BITS + bit);
            }
        }
        None
    }
}

/// Applies changes to one run, and gives the best score of each lane.
#[inline(always)]
fn add<S: Simd, const N: usize>(
    simd: S,
    scores: &mut [Lanes; BITS],
    tiles: &[Tile],
    changes: &[(usize, i16); N],
) -> i16x32<S> {
    let mut best = i16x32::splat(simd, i16::MIN);
    let mut rows = [(best, best); N];
    for (row, &(at, weight)) in rows.iter_mut().zip(changes) {
        *row = (tiles[at].load(simd).bitcast(), i16x32::splat(simd, weight));
    }
    for lanes in scores.iter_mut().rev() {
        let mut score = i16x32::load_array_ref(simd, &lanes.0);
        for (bits, weight) in &mut rows {
            score += (*bits >> SIGN) & *weight;
            *bits = *bits + *bits;
        }
        lanes.0 = score.to_array();
        best = best.max(score);
    }
    best
}
