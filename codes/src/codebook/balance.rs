//! Picks words for names, so that the bits carry even loads.

use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::{loads, points};
use crate::Word;

/// The swaps that are tried: so many, so many more for each name, and at most so many.
const SWAPS: (usize, usize, usize) = (500_000, 200, 6_000_000);

/// Takes a word out of `pool` for each weight, to make the sum of the squares of the loads small.
/// `fixed` are the loads that the bits already have. The pool must have enough words.
pub fn assign(pool: &mut Vec<Word>, weights: &[f64], fixed: &[f64], seed: u64) -> Vec<Word> {
    let (mut rng, count) = (Xoshiro256PlusPlus::seed_from_u64(seed), weights.len().min(pool.len()));
    pool.shuffle(&mut rng);
    let mut loads = loads(fixed.len(), pool.iter().copied().zip(weights.iter().copied()));
    loads.iter_mut().zip(fixed).for_each(|(load, fixed)| *load += fixed);
    // Names of equal weight gain nothing by trading words.
    let first = if weights.iter().all(|&weight| weight == weights[0]) { count } else { 0 };
    let swaps =
        if count > 0 && first < pool.len() { SWAPS.2.min(SWAPS.0 + SWAPS.1 * count) } else { 0 };
    for _ in 0..swaps {
        let (one, other) = (rng.random_range(0..count), rng.random_range(first..pool.len()));
        let moved = weights[one] - weights.get(other).unwrap_or(&0.0);
        let (losing, gaining) = (pool[one] & !pool[other], pool[other] & !pool[one]);
        let sum = |word| points(word).map(|point| loads[point]).sum::<f64>();
        // Level moves are made too, since they lead off the plateaus.
        if moved * (sum(gaining) - sum(losing) + moved * f64::from(losing.count_ones())) <= 0.0 {
            points(losing).for_each(|point| loads[point] -= moved);
            points(gaining).for_each(|point| loads[point] += moved);
            pool.swap(one, other);
        }
    }
    pool.drain(..count).collect()
}
