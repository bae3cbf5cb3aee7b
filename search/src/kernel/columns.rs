//! Words kept transposed, and the bit-sliced counter that compares one word with 512 at a time.

use std::hint::select_unpredictable;

use cwc_codes::Word;
use fearless_simd::{prelude::*, u64x8};

use super::Row;
use crate::base::bits::points;

/// One bit for each of 512 words.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(align(64))]
pub(crate) struct Tile(pub [u64; 8]);

impl Tile {
    pub const WORDS: usize = 512;
    pub const FULL: Self = Self([u64::MAX; 8]);

    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S) -> u64x8<S> {
        u64x8::load_array_ref(simd, &self.0)
    }

    #[inline(always)]
    pub fn of<S: Simd>(bits: u64x8<S>) -> Self {
        Self(bits.to_array())
    }

    /// The one bit at `index`, or none if that is past the tile.
    #[inline(always)]
    pub fn only<S: Simd>(simd: S, index: usize) -> u64x8<S> {
        let limbs = u64x8::load_array(simd, [0, 1, 2, 3, 4, 5, 6, 7]);
        let (bit, none) = (u64x8::splat(simd, 1 << (index % 64)), u64x8::splat(simd, 0));
        limbs.simd_eq(index as u64 / 64).select(bit, none)
    }

    #[inline(always)]
    pub fn flip(&mut self, index: usize) {
        self.0[index / 64 % 8] ^= 1 << (index % 64);
    }

    #[inline(always)]
    pub fn set(&mut self, index: usize) {
        self.0[index / 64 % 8] |= 1 << (index % 64);
    }

    #[inline(always)]
    pub fn has(&self, index: usize) -> bool {
        self.0[index / 64 % 8] >> (index % 64) & 1 == 1
    }

    /// Calls `visit` with the index of each set bit, in ascending order. Fast where few are set.
    #[inline(always)]
    pub fn each<S: Simd>(bits: u64x8<S>, mut visit: impl FnMut(usize)) {
        let mut limbs = !bits.simd_eq(0).to_bitmask() & 0xff;
        let bits = bits.to_array();
        while limbs != 0 {
            let limb = limbs.trailing_zeros() as usize % 8;
            limbs &= limbs - 1;
            let mut rest = bits[limb];
            while rest != 0 {
                visit(limb * 64 + rest.trailing_zeros() as usize);
                rest &= rest - 1;
            }
        }
    }

    /// The same for a row of tiles with a handful of bits in all. One loop serves 64 limbs, since
    /// the end of a loop for each would be mispredicted.
    #[inline(always)]
    pub fn each_of_few<S: Simd>(simd: S, tiles: &[Self], mut visit: impl FnMut(usize)) {
        for (block, tiles) in tiles.chunks(8).enumerate() {
            let (mut limbs, mut rest) = (0u64, 0u64);
            for (at, tile) in tiles.iter().enumerate() {
                limbs |= (!tile.load(simd).simd_eq(0).to_bitmask() & 0xff) << (8 * at);
            }
            while limbs != 0 {
                let limb = limbs.first();
                rest = select_unpredictable(rest == 0, tiles[limb / 8].0[limb % 8], rest);
                visit((block * 64 + limb) * 64 + rest.first());
                rest &= rest.wrapping_sub(1);
                limbs &= limbs - u64::from(rest == 0);
            }
        }
    }
}

/// For each run of 512 words, a tile a coordinate and then an empty one.
#[derive(Clone, Debug)]
pub(crate) struct Columns {
    n: usize,
    len: usize,
    tiles: Vec<Tile>,
}

impl Columns {
    pub fn new(n: u32, words: &[Word]) -> Self {
        let mut columns = Self { n: n as usize, len: 0, tiles: Vec::new() };
        words.iter().for_each(|&word| columns.push(word));
        columns
    }

    pub fn push(&mut self, word: Word) {
        if self.len.is_multiple_of(Tile::WORDS) {
            self.tiles.resize(self.tiles.len() + self.n + 1, Tile::default());
        }
        points(word).for_each(|point| self.flip(self.len, point));
        self.len += 1;
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    pub fn runs(&self) -> usize {
        self.len.div_ceil(Tile::WORDS)
    }

    /// The tiles of one run, by coordinate.
    #[inline(always)]
    pub fn run(&self, run: usize) -> &[Tile] {
        &self.tiles[run * (self.n + 1)..][..self.n + 1]
    }

    #[inline(always)]
    pub fn flip(&mut self, index: usize, point: usize) {
        self.tiles[index / Tile::WORDS * (self.n + 1) + point].flip(index);
    }

    /// Gives `take` each run's words that meet `word` in exactly λ points, and those that meet it
    /// in more. With λ = 0 the first set includes the unused places of the last run.
    #[inline(always)]
    pub fn mark<S: Simd, R: Row>(
        &self,
        simd: S,
        word: R,
        lambda: u32,
        take: impl FnMut(usize, u64x8<S>, u64x8<S>),
    ) {
        // The counter has just enough bits to hold λ.
        match lambda {
            0..4 => self.count::<S, R, 2>(simd, word, lambda, take),
            4..8 => self.count::<S, R, 3>(simd, word, lambda, take),
            8..16 => self.count::<S, R, 4>(simd, word, lambda, take),
            _ => self.count::<S, R, 7>(simd, word, lambda, take),
        }
    }

    /// How many of the words meet `word` in more than λ points.
    #[inline(always)]
    pub fn conflicts<S: Simd>(&self, simd: S, word: Word, lambda: u32) -> usize {
        let mut conflicts = 0;
        self.mark(
            simd,
            word,
            lambda,
            #[inline(always)]
            |_, _, over| conflicts += over.count_ones().reduce_sum() as usize,
        );
        conflicts
    }

    /// How many of the words meet `word` in exactly λ points, if λ > 0.
    #[inline(always)]
    pub fn touches<S: Simd>(&self, simd: S, word: u64, lambda: u32) -> usize {
        let mut touches = 0;
        self.mark(
            simd,
            word,
            lambda,
            #[inline(always)]
            |_, tight, _| touches += tight.count_ones().reduce_sum() as usize,
        );
        touches
    }

    /// The counter starts at −(λ+1), so it is all ones at λ and overflows past it.
    #[inline(always)]
    fn count<S: Simd, R: Row, const PLANES: usize>(
        &self,
        simd: S,
        word: R,
        lambda: u32,
        mut take: impl FnMut(usize, u64x8<S>, u64x8<S>),
    ) {
        let zero = u64x8::splat(simd, 0);
        let mut start = [zero; PLANES];
        for (bit, plane) in start.iter_mut().enumerate() {
            *plane = u64x8::splat(simd, u64::from(lambda >> bit & 1).wrapping_sub(1));
        }
        for run in 0..self.runs() {
            let columns = self.run(run);
            let (mut planes, mut over, mut rest) = (start, zero, word);
            while rest != R::ZERO {
                let a = columns[rest.first().min(self.n)].load(simd);
                rest = rest ^ rest.lowest();
                // An odd weight ends on the empty column.
                let b = columns[rest.first().min(self.n)].load(simd);
                rest = rest ^ rest.lowest();
                let mut carry = (a & b) | ((a ^ b) & planes[0]);
                planes[0] ^= a ^ b;
                for plane in &mut planes[1..] {
                    (*plane, carry) = (*plane ^ carry, *plane & carry);
                }
                over |= carry;
            }
            let mut tight = !over;
            for plane in planes {
                tight &= plane;
            }
            take(run, tight, over);
        }
    }
}
