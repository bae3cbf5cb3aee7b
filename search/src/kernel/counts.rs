//! Scores all swaps of two words on a small board, by counting bits of its columns.
//!
//! A lane stands for a point q to set. Clearing p as well adds one to the excess for each word that
//! has q and either conflicts, or is tight and lacks p. It takes one away for each conflicting word
//! that has p.

#![expect(clippy::needless_range_loop, reason = "limbs and sides index several arrays at once")]

use fearless_simd::{prelude::*, u32x8, u64x4};

use super::{Choices, Row, Swap};

const LANES: usize = 4;
const POINTS: usize = u64::BITS as usize;
/// A key is a score, then p, then q, so that the least key is the first best swap.
const POINT_BITS: u32 = POINTS.ilog2();
const SCORE_SHIFT: u32 = 2 * POINT_BITS;
/// Added to a score to keep it positive: more than a small board has words.
const OFFSET: u64 = 1 << 12;
/// Marks the key of a swap that is not allowed.
const BARRED: u64 = 1 << 28;
/// Fills the upper half of a key, so that halves can be compared: AVX2 has no minimum of 64 bits.
const UPPER: u64 = u64::MAX << u32::BITS;

/// One bit for each word of a board.
pub(crate) type Mask<const LIMBS: usize> = [u64; LIMBS];

/// For each point the words that have it, and then an empty mask.
pub(crate) type Masks<const LIMBS: usize> = [Mask<LIMBS>; POINTS + 1];

/// A word's tight neighbours, and those that it conflicts with.
pub(crate) type Near<const LIMBS: usize> = [Mask<LIMBS>; 2];

/// For each of two words of one weight, those that meet it in λ points modulo 2^`PLANES`.
#[inline(always)]
pub(crate) fn tight<const LIMBS: usize, const PLANES: usize>(
    columns: &Masks<LIMBS>,
    mut words: [u64; 2],
    lambda: u32,
) -> [Mask<LIMBS>; 2] {
    // The counter starts at −(λ+1), so it is all ones at λ.
    let mut planes = [[[0; LIMBS]; 2]; PLANES];
    for (bit, plane) in planes.iter_mut().enumerate() {
        *plane = [[u64::from(lambda >> bit & 1).wrapping_sub(1); LIMBS]; 2];
    }
    while words[0] != 0 {
        for side in 0..2 {
            let a = &columns[words[side].first()];
            words[side] ^= words[side].lowest();
            let b = &columns[words[side].first()];
            words[side] ^= words[side].lowest();
            for limb in 0..LIMBS {
                let odd = a[limb] ^ b[limb];
                let mut carry = (a[limb] & b[limb]) | (odd & planes[0][side][limb]);
                planes[0][side][limb] ^= odd;
                for plane in &mut planes[1..] {
                    let bits = &mut plane[side][limb];
                    (*bits, carry) = (*bits ^ carry, *bits & carry);
                }
            }
        }
    }
    let mut tight = planes[0];
    for plane in &planes[1..] {
        for side in 0..2 {
            for limb in 0..LIMBS {
                tight[side][limb] &= plane[side][limb];
            }
        }
    }
    tight
}

/// What clearing one point means for one word.
#[derive(Clone, Copy)]
struct Clearing<const LIMBS: usize> {
    /// The words that make it pay for the points that they have.
    paying: Mask<LIMBS>,
    /// Its key before that, if tabu is ignored and if not.
    keys: [u64; 2],
}

/// Scratch space for the scores of a pair of words.
pub(crate) struct Counts<const LIMBS: usize> {
    clearings: [[Clearing<LIMBS>; 2]; POINTS],
    /// The columns of the points that may be set, side by side, and those points.
    columns: [[u64; POINTS + LANES]; LIMBS],
    points: [u64; POINTS + LANES],
}

impl<const LIMBS: usize> Counts<LIMBS> {
    pub fn new() -> Self {
        let (none, clearing) = ([0; POINTS + LANES], Clearing { paying: [0; LIMBS], keys: [0; 2] });
        Self { clearings: [[clearing; 2]; POINTS], columns: [none; LIMBS], points: none }
    }

    /// Each word's best admissible swap; on a tie the lowest p, then the lowest q. Their choices may
    /// differ only in what is tabu.
    #[inline(always)]
    pub fn best_swaps<S: Simd>(
        &mut self,
        simd: S,
        columns: &Masks<LIMBS>,
        near: [Near<LIMBS>; 2],
        choices: [Choices<u64>; 2],
    ) -> [Swap<u64>; 2] {
        let Choices { mut clear, mut set, aspiration, .. } = choices[0];
        let lens = [clear, set].map(|points| (points.count_ones() as usize).min(POINTS));
        for at in 0..lens[1] {
            let point = set.first();
            for limb in 0..LIMBS {
                self.columns[limb][at] = columns[point][limb];
            }
            self.points[at] = point as u64;
            set ^= set.lowest();
        }
        self.points[lens[1]..][..LANES].fill(BARRED);
        let mut floor = u64::MAX;
        for at in 0..lens[0] {
            let point = clear.first();
            for side in 0..2 {
                let ([tight, conflicts], mut relief) = (&near[side], 0);
                let clearing = &mut self.clearings[at][side];
                for limb in 0..LIMBS {
                    let column = columns[point][limb];
                    clearing.paying[limb] = (tight[limb] & !column) | conflicts[limb];
                    relief += u64::from((conflicts[limb] & column).count_ones());
                }
                let key = (OFFSET - relief) << SCORE_SHIFT | (point as u64) << POINT_BITS;
                clearing.keys = [key, key + (choices[side].tabu_clear >> point & 1) * BARRED];
                floor = floor.min(key);
            }
            clear ^= clear.lowest();
        }
        let mut keys = self.least(simd, lens, 1, [choices[0].tabu_set, choices[1].tabu_set]);
        if change(floor as u32) < aspiration {
            let any = self.least(simd, lens, 0, [0; 2]);
            for side in 0..2 {
                keys[side] = if change(any[side]) < aspiration { any[side] } else { keys[side] };
            }
        }
        [swap(keys[0]), swap(keys[1])]
    }

    /// Each word's least key, from its clearings' keys of this `kind`.
    #[inline(always)]
    fn least<S: Simd>(&self, simd: S, lens: [usize; 2], kind: usize, tabu: [u64; 2]) -> [u32; 2] {
        let most = u32x8::splat(simd, u32::MAX);
        let mut least = [most; 2];
        for at in (0..lens[1]).step_by(LANES) {
            let mut columns = [u64x4::splat(simd, 0); LIMBS];
            for limb in 0..LIMBS {
                columns[limb] = u64x4::from_slice(simd, &self.columns[limb][at..at + LANES]);
            }
            let mut best = [most; 2];
            for clearings in &self.clearings[..lens[0]] {
                for side in 0..2 {
                    let Clearing { paying, keys } = &clearings[side];
                    let mut count = (columns[0] & paying[0]).count_ones();
                    for limb in 1..LIMBS {
                        count += (columns[limb] & paying[limb]).count_ones();
                    }
                    let keys = (count << SCORE_SHIFT) + keys[kind];
                    best[side] = best[side].min(keys.bitcast::<u32x8<S>>());
                }
            }
            let points = u64x4::from_slice(simd, &self.points[at..at + LANES]);
            for side in 0..2 {
                let barred = (u64x4::splat(simd, tabu[side]) >> (points & (POINTS as u64 - 1))) & 1;
                let keys = best[side].bitcast::<u64x4<S>>() | points | barred << BARRED.ilog2();
                least[side] = least[side].min((keys | UPPER).bitcast::<u32x8<S>>());
            }
        }
        [least[0].reduce_min(), least[1].reduce_min()]
    }
}

#[inline(always)]
fn change(key: u32) -> i64 {
    i64::from(key >> SCORE_SHIFT) - OFFSET as i64
}

#[inline(always)]
fn swap(key: u32) -> Swap<u64> {
    let point = |key: u32| 1 << (key as usize % POINTS);
    let change = if u64::from(key) < BARRED { change(key) } else { Swap::<u64>::NONE.change };
    Swap { change, clear: point(key >> POINT_BITS), set: point(key) }
}
