//! Tells that an orbit is huge without listing it.

use std::collections::HashSet;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::order::then;
use super::permute;
use crate::Word;

const POOL: usize = 256;
const SAMPLES: usize = 1 << 17;

/// Whether the orbit of `word` has, beyond reasonable doubt, more than 2^24 words.
///
/// Among 2^17 independent draws from 2^24 words or fewer, some 512 or more are repeats, however
/// uneven the draws are. The chance of seeing under half as many is below 10^-30.
pub(super) fn is_huge(generators: &[Vec<u8>], word: Word) -> bool {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(0);
    let mut pool: Vec<Vec<u8>> = generators.iter().cycle().take(POOL).cloned().collect();
    for _ in 0..100 * POOL {
        let target = rng.random_range(0..POOL);
        let other = (target + rng.random_range(1..POOL)) % POOL;
        pool[target] = then(&pool[target], &pool[other]);
    }
    let draw = |_| (0..5).fold(word, |word, _| permute(&pool[rng.random_range(0..POOL)], word));
    let distinct: HashSet<Word> = (0..SAMPLES).map(draw).collect();
    SAMPLES - distinct.len() < 256
}
