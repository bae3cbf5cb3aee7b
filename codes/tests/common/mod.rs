//! Codes for tests.

#![allow(dead_code, reason = "each test program uses its own part")]

use cwc_codes::{Cell, Code, Word};
use rand::seq::SliceRandom;
pub use rand_xoshiro::Xoshiro256PlusPlus as Rng;

pub fn cell(n: u32, d: u32, w: u32) -> Cell {
    Cell::new(n, d, w).unwrap()
}

pub fn random_word(cell: Cell, rng: &mut Rng) -> Word {
    let mut points: Vec<u32> = (0..cell.n()).collect();
    points.shuffle(rng);
    points[..cell.w() as usize].iter().map(|point| 1 << point).sum()
}

pub fn greedy(cell: Cell, tries: usize, rng: &mut Rng) -> Vec<Word> {
    let mut words: Vec<Word> = Vec::new();
    for _ in 0..tries {
        let word = random_word(cell, rng);
        if words.iter().all(|other| (word ^ other).count_ones() >= cell.d()) {
            words.push(word);
        }
    }
    words
}

/// Of any length and weight, the extremes included.
pub fn random_code(rng: &mut Rng) -> Code {
    use rand::RngExt;
    let longest = [8, 40, 128][rng.random_range(0..3)];
    let n = rng.random_range(1..=longest);
    let cell = cell(n, 2 * rng.random_range(1..=5), rng.random_range(0..=n));
    let tries = rng.random_range(1..40);
    Code::new(cell, greedy(cell, tries, rng)).unwrap()
}

/// Takes each word of `candidates` that is at distance `d` from those before it.
pub fn lexicode(candidates: impl Iterator<Item = Word>, d: u32) -> Vec<Word> {
    candidates.fold(Vec::new(), |mut words, word| {
        if words.iter().rev().all(|other: &Word| (word ^ other).count_ones() >= d) {
            words.push(word);
        }
        words
    })
}
