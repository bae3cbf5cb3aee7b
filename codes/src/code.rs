//! Codes that are valid by construction.

use crate::verify::{Invalid, MAX_SIZE, verify};
use crate::{Cell, Word};

/// Words that the verifier has passed for a cell, in ascending order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Code {
    cell: Cell,
    words: Vec<Word>,
}

impl Code {
    pub const MAX_SIZE: usize = MAX_SIZE;

    pub fn new(cell: Cell, mut words: Vec<Word>) -> Result<Self, Invalid> {
        verify(cell, &words)?;
        words.sort_unstable();
        Ok(Self { cell, words })
    }

    /// Reads and verifies what [`Code::to_bytes`] wrote.
    pub fn from_bytes(cell: Cell, bytes: &[u8]) -> Result<Self, Invalid> {
        let width = word_bytes(cell);
        if !bytes.len().is_multiple_of(width) {
            return Err(Invalid::Truncated { bytes: bytes.len(), n: cell.n() });
        }
        if bytes.len() / width > Self::MAX_SIZE {
            return Err(Invalid::TooMany);
        }
        let word = |chunk: &[u8]| chunk.iter().rfold(0, |word, &byte| word << 8 | Word::from(byte));
        Self::new(cell, bytes.chunks(width).map(word).collect())
    }

    pub fn cell(&self) -> Cell {
        self.cell
    }

    pub fn words(&self) -> &[Word] {
        &self.words
    }

    pub fn size(&self) -> usize {
        self.words.len()
    }

    /// Every word with its bits flipped: a code of weight n − w with the same distances.
    pub fn complement(&self) -> Self {
        let words = self.words.iter().rev().map(|word| word ^ self.cell.mask()).collect();
        Self { cell: self.cell.complement(), words }
    }

    /// The equivalent code with w ≤ n/2.
    pub fn canonical(self) -> Self {
        if self.cell.canonical() == self.cell { self } else { self.complement() }
    }

    /// The words in ascending order, each as ⌈n/8⌉ bytes, lowest first.
    pub fn to_bytes(&self) -> Vec<u8> {
        let width = word_bytes(self.cell);
        let mut bytes = Vec::with_capacity(width * self.size());
        for word in &self.words {
            bytes.extend_from_slice(&word.to_le_bytes()[..width]);
        }
        bytes
    }

    /// BLAKE3 of n, d and w, as little-endian 32-bit numbers, and then [`Code::to_bytes`].
    pub fn hash(&self) -> [u8; 32] {
        let mut hasher = blake3::Hasher::new();
        for number in [self.cell.n(), self.cell.d(), self.cell.w()] {
            hasher.update(&number.to_le_bytes());
        }
        hasher.update(&self.to_bytes()).finalize().into()
    }
}

fn word_bytes(cell: Cell) -> usize {
    cell.n().div_ceil(8) as usize
}
