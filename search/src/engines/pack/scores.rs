//! What each orbit would gain: its size, less that of the chosen orbits which it hits.
//!
//! Scores only steer. If one wraps round, a move is poor but the packing stays valid.

use fearless_simd::{i16x32, prelude::*};

use crate::base::dice::Dice;
use crate::kernel::Tile;

/// Taken off the score of an orbit that is chosen or was just evicted.
const BAN: i16 = 16_000;
/// A tile is read as this many lanes of this many bits.
const LANES: usize = 32;
const BITS: usize = 16;
/// A shift by this spreads a lane's top bit over the lane.
const SIGN: u32 = i16::BITS - 1;

/// The scores start at a multiple of this many bytes, so that no vector spans two cache lines.
const ALIGNMENT: usize = 64;

type Lanes = [i16; LANES];

pub(super) struct Scores {
    /// From `first` on, the scores go by run, then bit, then lane.
    padded: Vec<i16>,
    first: usize,
    /// For each run, the best score of each lane.
    tops: Vec<Lanes>,
    top: i16,
    /// Spare room for the argument of `update`.
    pub changes: Vec<(usize, i16)>,
}

impl Scores {
    pub fn new(weights: &[i16]) -> Self {
        let runs = weights.len().div_ceil(Tile::WORDS);
        let padded = vec![i16::MIN; runs * Tile::WORDS + ALIGNMENT];
        let first = padded.as_ptr().align_offset(ALIGNMENT).min(ALIGNMENT);
        let tops = vec![[i16::MIN; LANES]; runs];
        let mut scores = Self { padded, first, tops, top: i16::MIN, changes: Vec::new() };
        for (index, &weight) in weights.iter().enumerate() {
            *scores.at(index) = weight;
        }
        scores
    }

    /// Where an orbit's score is kept.
    #[inline(always)]
    pub fn place(index: usize) -> usize {
        index / Tile::WORDS * Tile::WORDS + index % BITS * LANES + index / BITS % LANES
    }

    /// Whose score is kept there.
    #[inline(always)]
    pub fn orbit(place: usize) -> usize {
        place / Tile::WORDS * Tile::WORDS + place % LANES * BITS + place / LANES % BITS
    }

    #[inline(always)]
    pub fn at(&mut self, index: usize) -> &mut i16 {
        &mut self.padded[self.first + Self::place(index)]
    }

    #[inline(always)]
    pub fn add(&mut self, index: usize, change: i16) {
        *self.at(index) = self.at(index).wrapping_add(change);
    }

    #[inline(always)]
    pub fn ban(&mut self, index: usize) {
        self.add(index, -BAN);
    }

    #[inline(always)]
    pub fn release(&mut self, index: usize) {
        self.add(index, BAN);
    }

    /// All the scores, by place.
    #[inline(always)]
    pub fn places(&mut self) -> &mut [i16] {
        &mut self.padded[self.first..]
    }

    /// Finds the best scores, for `best`. So does `update`.
    #[inline(always)]
    pub fn rank<S: Simd>(&mut self, simd: S) {
        let mut top = i16x32::splat(simd, i16::MIN);
        let runs = self.padded[self.first..].as_chunks::<LANES>().0.as_chunks::<BITS>().0;
        for (scores, tops) in runs.iter().zip(&mut self.tops) {
            let mut best = i16x32::splat(simd, i16::MIN);
            for lanes in scores {
                best = best.max(i16x32::load_array_ref(simd, lanes));
            }
            *tops = best.to_array();
            top = top.max(best);
        }
        self.top = top.reduce_max();
    }

    /// For each change, adds its weight to the orbits in the row that starts at its tile.
    #[inline(always)]
    pub fn update<S: Simd>(&mut self, simd: S, tiles: &[Tile], changes: &[(usize, i16)]) {
        let mut top = i16x32::splat(simd, i16::MIN);
        let (pairs, odd) = changes.as_chunks::<2>();
        let lanes = self.padded[self.first..].as_chunks_mut::<LANES>().0;
        let runs = lanes.as_chunks_mut::<BITS>().0.iter_mut();
        for (run, (scores, tops)) in runs.zip(&mut self.tops).enumerate() {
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
            *tops = best.to_array();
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
            let tops = i16x32::load_array_ref(simd, &self.tops[run]);
            let lanes = tops.simd_eq(self.top).to_bitmask() as u32;
            if lanes != 0 {
                let lane =
                    (lanes.rotate_right(turn as u32).trailing_zeros() as usize + turn) % LANES;
                let mut bits = (0..BITS).map(|bit| (bit + turn / LANES) % BITS);
                let scores = &self.padded[self.first + run * Tile::WORDS..];
                let bit = bits.find(|&bit| scores[bit * LANES + lane] == self.top)?;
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
        let mut score = i16x32::load_array_ref(simd, lanes);
        for (bits, weight) in &mut rows {
            score += (*bits >> SIGN) & *weight;
            *bits = *bits + *bits;
        }
        *lanes = score.to_array();
        best = best.max(score);
    }
    best
}
