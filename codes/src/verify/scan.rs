//! Compares each word with 256 others at once, by counting shared points in bit planes.

use std::array::from_fn;

use super::points;
use crate::Word;

const BLOCK: usize = 256;
/// Up to this many words, counting bits pair by pair is quicker.
pub(super) const FEW: usize = 12;
/// The column that no word has; it pads lists of points to a multiple of eight.
const BLANK: u8 = Word::BITS as u8;

/// One bit for each word of a block.
type Plane = [u64; BLOCK / 64];
type Columns = [Plane; BLANK as usize + 1];

/// Two words that share `shared` or more points, for `shared` in 1..=64.
pub(super) fn sharing_pair(words: &[Word], shared: u32) -> Option<(usize, usize)> {
    if words.len() <= FEW {
        let mut pairs = (0..words.len()).flat_map(|b| (0..b).map(move |a| (a, b)));
        return pairs.find(|&(a, b)| (words[a] & words[b]).count_ones() >= shared);
    }
    leading_pair(words, words.len(), shared)
}

/// Rough nanoseconds a word, to compare words of this weight with `leading` of them.
pub(super) fn cost(leading: f64, weight: u32) -> f64 {
    let weight = f64::from(weight);
    4.0 * weight + (1.0 + leading / BLOCK as f64) * (5.0 + weight)
}

/// As [`sharing_pair`], but it may miss a pair with neither word among the first `leading`.
pub(super) fn leading_pair(words: &[Word], leading: usize, shared: u32) -> Option<(usize, usize)> {
    let heaviest = words.iter().map(|word| word.count_ones()).max()?;
    let stride = (heaviest as usize).div_ceil(8).max(1);
    let mut supports = vec![[BLANK; 8]; stride * words.len()];
    for (support, &word) in supports.chunks_mut(stride).zip(words) {
        for (slot, point) in support.as_flattened_mut().iter_mut().zip(points(word)) {
            *slot = point as u8;
        }
    }
    // The counters start here, so that they overflow on reaching `shared`.
    let start: [Plane; 6] = from_fn(|bit| [u64::from((64 - shared) >> bit & 1).wrapping_neg(); _]);
    for base in (0..leading.min(words.len())).step_by(BLOCK) {
        let mut columns: Columns = [[0; _]; _];
        for (offset, support) in supports[base * stride..].chunks(stride).enumerate() {
            if let Some(lane) = first_lane(overflows(&columns, support, start)) {
                return Some((base + lane, base + offset));
            }
            // A word joins the block after its own turn, so it never meets itself.
            if offset < BLOCK {
                for &point in support.as_flattened().iter().filter(|&&point| point != BLANK) {
                    columns[usize::from(point)][offset / 64] |= 1 << (offset % 64);
                }
            }
        }
    }
    None
}

/// Adds the columns of `support` to six-bit counters, and marks those that overflow.
#[inline(always)]
fn overflows(columns: &Columns, support: &[[u8; 8]], start: [Plane; 6]) -> Plane {
    let [mut ones, mut twos, mut fours, mut high @ ..] = start;
    let mut overflow: Plane = [0; _];
    for eight in support {
        let column = |i: usize| columns[usize::from(eight[i])];
        let two_a = add(&mut ones, column(0), column(1));
        let two_b = add(&mut ones, column(2), column(3));
        let four_a = add(&mut twos, two_a, two_b);
        let two_a = add(&mut ones, column(4), column(5));
        let two_b = add(&mut ones, column(6), column(7));
        let four_b = add(&mut twos, two_a, two_b);
        let mut carry = add(&mut fours, four_a, four_b);
        for plane in &mut high {
            carry = add(plane, carry, [0; _]);
        }
        overflow = from_fn(|i| overflow[i] | carry[i]);
    }
    overflow
}

/// A full adder in every lane; returns the carries.
#[inline(always)]
fn add(sum: &mut Plane, a: Plane, b: Plane) -> Plane {
    let odd: Plane = from_fn(|i| a[i] ^ b[i]);
    let carry = from_fn(|i| (a[i] & b[i]) | (odd[i] & sum[i]));
    *sum = from_fn(|i| odd[i] ^ sum[i]);
    carry
}

#[inline(always)]
fn first_lane(plane: Plane) -> Option<usize> {
    if plane.iter().fold(0, |any, bits| any | bits) == 0 {
        return None;
    }
    let i = plane.iter().position(|&bits| bits != 0)?;
    Some(64 * i + plane[i].trailing_zeros() as usize)
}
