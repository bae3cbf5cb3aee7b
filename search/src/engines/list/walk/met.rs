//! The walk's bit sets: which words of the code a partial word meets, and in how many points.

use cwc_codes::Word;
use fearless_simd::{prelude::*, u64x8};

use super::Walk;
use crate::engines::list::Measure;
use crate::kernel::Tile;

/// A code that fits in three limbs of a tile is priced without vectors.
const FEW_WORDS: usize = 3 * u64::BITS as usize;

impl Walk {
    #[inline(always)]
    fn levels(&self) -> usize {
        self.space.lambda as usize + 2
    }

    #[inline(always)]
    fn at(&self, run: usize, depth: usize) -> usize {
        (run * self.space.w as usize + depth) * self.levels()
    }

    pub(super) fn grow(&mut self) {
        while self.met.len() < self.at(self.columns.runs(), 0) {
            self.paying.resize(self.columns.runs(), Tile::default());
            self.met.push(Tile::FULL);
            self.met.resize(self.met.len() + self.levels() - 1, Tile::default());
        }
    }

    /// Adds a word to the code. Every partial word on the stack is a part of it.
    pub(super) fn absorb(&mut self, word: Word) {
        let index = self.columns.len();
        self.columns.push(word);
        self.grow();
        for depth in 0..self.space.w as usize {
            let at = self.at(index / Tile::WORDS, depth);
            for level in 1..self.levels().min(depth + 1) {
                self.met[at + level].flip(index);
            }
        }
    }

    /// Fills the bit sets of `depth + 1`, but only those that can still reach λ.
    #[inline(always)]
    pub(super) fn extend<S: Simd>(&mut self, simd: S, depth: usize, point: usize) {
        let (levels, lambda) = (self.levels(), self.space.lambda as usize);
        let low = (lambda + depth + 2).saturating_sub(self.space.w as usize).max(1);
        let high = (depth + 1).min(lambda + usize::from(self.measure == Measure::Conflicts));
        for run in 0..self.columns.runs() {
            let column = self.columns.run(run)[point].load(simd);
            let at = self.at(run, depth);
            let (old, new) = self.met[at..at + 2 * levels].split_at_mut(levels);
            for level in low..high + 1 {
                new[level] = Tile::of(old[level].load(simd) | (old[level - 1].load(simd) & column));
            }
        }
    }

    /// Finds the words for which a further point must pay, for `price`.
    #[inline(always)]
    pub(super) fn bill<S: Simd>(&mut self, simd: S, depth: usize) {
        // Under `Excess` the sets for λ+1 stay empty, so that a word can be paid for again.
        let mask = 0u64.wrapping_sub(u64::from(self.measure == Measure::Conflicts));
        for run in 0..self.columns.runs() {
            let met = &self.met[self.at(run, depth) + self.space.lambda as usize..][..2];
            self.paying[run] = Tile::of(met[0].load(simd) & !(met[1].load(simd) & mask));
        }
    }

    #[inline(always)]
    pub(super) fn price<S: Simd>(&self, simd: S, point: usize) -> u32 {
        if (1..=FEW_WORDS).contains(&self.columns.len()) {
            let (paying, column) = (&self.paying[0], &self.columns.run(0)[point]);
            let hit = |limb: usize| paying.0[limb] & column.0[limb];
            return hit(0).count_ones() + hit(1).count_ones() + hit(2).count_ones();
        }
        let mut sum = u64x8::splat(simd, 0);
        for (run, paying) in self.paying.iter().enumerate() {
            sum += (paying.load(simd) & self.columns.run(run)[point].load(simd)).count_ones();
        }
        sum.reduce_sum() as u32
    }
}
