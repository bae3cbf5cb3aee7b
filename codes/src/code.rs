//! Codes that are valid by construction.

use crate::verify::{Invalid, verify};
use crate::{Cell, Word};

/// Words that the verifier has passed for a cell, in ascending order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Code {
    cell: Cell,
    words: Vec<Word>,
}

impl Code {
    pub const MAX_SIZE: usize = 1 << 24;

    pub fn new(cell: Cell, mut words: Vec<Word>) -> Result<Self, Invalid> {
        verify(cell, &words)?;
        words.sort_unstable();
        Ok(Self { cell, words })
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
}
