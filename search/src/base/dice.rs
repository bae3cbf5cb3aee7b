//! Random draws. Ranges are mapped here, so that a seed means the same with every release of `rand`.

use cwc_codes::Word;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::base::space::Space;

#[derive(Clone)]
pub(crate) struct Dice(Xoshiro256PlusPlus);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    /// A number in `0..bound`, or 0 if that is empty.
    #[inline(always)]
    pub fn below(&mut self, bound: usize) -> usize {
        ((u128::from(self.0.next_u64()) * bound as u128) >> 64) as usize
    }

    #[inline(always)]
    pub fn between(&mut self, low: usize, high: usize) -> usize {
        low + self.below(high.saturating_sub(low) + 1)
    }

    pub fn one_in(&mut self, chances: usize) -> bool {
        self.below(chances) == 0
    }

    /// The lesser of two numbers in `0..bound`, which favours the low ones.
    pub fn low(&mut self, bound: usize) -> usize {
        self.below(bound).min(self.below(bound))
    }

    pub fn pick<T: Copy>(&mut self, items: &[T]) -> Option<T> {
        items.get(self.below(items.len())).copied()
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.below(last + 1));
        }
    }

    /// One of the points of `word`, as a word; zero if it has none.
    pub fn point(&mut self, mut word: Word) -> Word {
        for _ in 0..self.below(word.count_ones() as usize) {
            word &= word - 1;
        }
        word & word.wrapping_neg()
    }

    /// A uniform word of the space, by Floyd's sampling.
    pub fn word(&mut self, space: Space) -> Word {
        (space.n - space.w..space.n).fold(0, |word, last| {
            let point = 1 << self.below(last as usize + 1);
            word | if word & point == 0 { point } else { 1 << last }
        })
    }
}
