//! Scores all swaps of one word at once.
//!
//! A lane stands for a point p to clear, and a bit of the lane for a point q to set. The swap adds
//! one to the excess for each tight word that has q and lacks p. For each conflicting word it adds
//! one if that word has q, and takes one away if it has p. The sums are kept bit-sliced, and so is
//! the search for the least.

use fearless_simd::Simd;

use super::lanes::Bits;
use super::{Board, Choices, Lanes, Row, Survey, Swap};

/// The most lanes of any back end.
const LANES: usize = 16;
/// The low bits of a key name its lane, so that the first lane wins a tie.
const LANE_BITS: u32 = LANES.ilog2();
/// Marks a lane with no swap. It is above any score, and still fits in a key.
const UNUSED: u32 = 1 << 26;

impl<R: Row> Survey<R> {
    /// The best admissible swap of the surveyed word; on a tie the lowest p, then the lowest q.
    #[inline(always)]
    pub fn best_swap<S: Simd>(
        &mut self,
        simd: S,
        board: &Board<R>,
        choices: Choices<R>,
    ) -> Swap<R> {
        self.gather(board);
        let len = self.found + self.conflicts.len();
        // Without the points to clear, a conflicting word counts in every lane.
        for (place, &index) in self.near[self.found..].iter_mut().zip(&self.conflicts) {
            *place = board.rows[index as usize] & !choices.clear;
        }
        self.near[len..len + 8].fill(R::ZERO);
        let near = self.near[..len + 7].as_chunks::<8>().0;
        // The sums have just enough bits to count `len` words.
        match len {
            0..32 => self.least::<S, 5>(simd, board, near, choices),
            32..256 => self.least::<S, 8>(simd, board, near, choices),
            256..2048 => self.least::<S, 11>(simd, board, near, choices),
            _ => self.least::<S, 25>(simd, board, near, choices),
        }
    }

    #[inline(always)]
    fn least<S: Simd, const PLANES: usize>(
        &self,
        simd: S,
        board: &Board<R>,
        near: &[[R; 8]],
        choices: Choices<R>,
    ) -> Swap<R> {
        let lanes = <R::Lanes<S>>::LEN;
        let conflicts = self.conflicts.len() as i64;
        let (mut best, mut rest) = (Swap::NONE, choices.clear);
        while rest != R::ZERO {
            let mut points = [R::ZERO; LANES];
            for point in &mut points[..lanes] {
                *point = rest.lowest();
                rest = rest ^ *point;
            }
            let clear = <R::Lanes<S>>::load(simd, &points);
            let planes = sum::<S, R, PLANES>(simd, clear, near);

            let (zero, one) = (Lanes::splat(simd, R::ZERO), Lanes::splat(simd, R::ONE));
            let mut unrelieved: R::Lanes<S> = zero;
            for &index in &self.conflicts {
                let row = Lanes::splat(simd, board.rows[index as usize]);
                unrelieved = unrelieved + (clear & row).if_zero(one);
            }

            let open = Lanes::splat(simd, choices.set & !choices.tabu_set);
            let open = (clear & Lanes::splat(simd, choices.tabu_clear)).if_zero(open);
            let mut swap = lowest::<S, R, PLANES>(simd, &planes, open, unrelieved, &points);
            if -conflicts < choices.aspiration && choices.tabu_clear | choices.tabu_set != R::ZERO {
                let all = Lanes::splat(simd, choices.set);
                let any = lowest::<S, R, PLANES>(simd, &planes, all, unrelieved, &points);
                if any.change - conflicts < choices.aspiration {
                    swap = any;
                }
            }
            best = if swap.change < best.change { swap } else { best };
        }
        if best.exists() {
            best.change -= conflicts;
        }
        best
    }
}

/// Adds two one-bit inputs to `plane`, and returns the carry.
#[inline(always)]
fn add<V: Bits>(plane: &mut V, a: V, b: V) -> V {
    let carry = (a & b) | ((a ^ b) & *plane);
    *plane = *plane ^ (a ^ b);
    carry
}

/// For each lane and coordinate, the number of `near` words that lack the lane's point and have
/// the coordinate. Carry-save adders take sixteen words a round.
#[inline(always)]
fn sum<S: Simd, R: Row, const PLANES: usize>(
    simd: S,
    clear: R::Lanes<S>,
    near: &[[R; 8]],
) -> [R::Lanes<S>; PLANES] {
    let mut planes = [<R::Lanes<S>>::splat(simd, R::ZERO); PLANES];
    let (rounds, rest) = near.as_chunks::<2>();
    for [first, second] in rounds {
        let first = add_eight(simd, &mut planes, clear, first);
        let second = add_eight(simd, &mut planes, clear, second);
        let sixteens = add(&mut planes[3], first, second);
        ripple(&mut planes[4..], sixteens);
    }
    if let [rows] = rest {
        let eights = add_eight(simd, &mut planes, clear, rows);
        ripple(&mut planes[3..], eights);
    }
    planes
}

/// Adds eight words to the three lowest planes, and returns the carry.
#[inline(always)]
fn add_eight<S: Simd, R: Row>(
    simd: S,
    planes: &mut [R::Lanes<S>],
    clear: R::Lanes<S>,
    rows: &[R; 8],
) -> R::Lanes<S> {
    let mut x = [clear; 8];
    for (x, &row) in x.iter_mut().zip(rows) {
        let row = <R::Lanes<S>>::splat(simd, row);
        *x = (row & clear).if_zero(row);
    }
    let twos = (add(&mut planes[0], x[0], x[1]), add(&mut planes[0], x[2], x[3]));
    let fours = add(&mut planes[1], twos.0, twos.1);
    let twos = (add(&mut planes[0], x[4], x[5]), add(&mut planes[0], x[6], x[7]));
    let more_fours = add(&mut planes[1], twos.0, twos.1);
    add(&mut planes[2], fours, more_fours)
}

#[inline(always)]
fn ripple<V: Bits>(planes: &mut [V], mut carry: V) {
    for plane in planes {
        (*plane, carry) = (*plane ^ carry, *plane & carry);
    }
}

/// The first of the `open` swaps whose sum plus its lane's `offset` is least.
#[inline(always)]
fn lowest<S: Simd, R: Row, const PLANES: usize>(
    simd: S,
    planes: &[R::Lanes<S>; PLANES],
    mut open: R::Lanes<S>,
    offset: R::Lanes<S>,
    points: &[R; LANES],
) -> Swap<R> {
    let (mut least, one) = (<R::Lanes<S>>::splat(simd, R::ZERO), Lanes::splat(simd, R::ONE));
    for &plane in planes.iter().rev() {
        let lower = open & !plane;
        least = least + least + lower.if_zero(one);
        open = lower | lower.if_zero(open);
    }
    let unused = <R::Lanes<S>>::splat(simd, R::narrow(UNUSED.into()));
    let unused = open.if_zero(unused) | <R::Lanes<S>>::load(simd, points).if_zero(unused);
    let (mut scores, mut sets) = ([R::ZERO; LANES], [R::ZERO; LANES]);
    ((least + offset) | unused).store(&mut scores);
    open.store(&mut sets);
    let mut key = u32::MAX;
    for (lane, score) in scores[..<R::Lanes<S>>::LEN].iter().enumerate() {
        key = key.min((score.widen() as u32) << LANE_BITS | lane as u32);
    }
    let (score, lane) = (key >> LANE_BITS, key as usize % LANES);
    let change = if score < UNUSED { i64::from(score) } else { i64::MAX };
    Swap { change, clear: points[lane], set: sets[lane].lowest() }
}
