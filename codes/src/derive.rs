//! Codes that follow from a code at no cost.

mod gaps;
pub mod recipe;

use std::fmt;

use crate::{Cell, Code, Word};

/// A way to make a code of a neighbouring cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Derivation {
    /// A new coordinate, 0 in every word.
    AppendZero,
    /// A new coordinate, 1 in every word.
    AppendOne,
    /// The words with 0 at the coordinate where most have, less that coordinate.
    ZeroSlice,
    /// The words with 1 at the coordinate where most have, less that coordinate.
    OneSlice,
    /// Every bit flipped.
    Complement,
}

impl Derivation {
    /// Recipes number them in this order.
    const ALL: [Self; 5] =
        [Self::AppendZero, Self::AppendOne, Self::ZeroSlice, Self::OneSlice, Self::Complement];

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|derivation| derivation.name() == name)
    }

    /// Where it leads from `cell`, before any complement.
    fn cell(self, cell: Cell) -> Option<Cell> {
        let (n, w) = match self {
            Self::AppendZero => (cell.n() + 1, cell.w()),
            Self::AppendOne => (cell.n() + 1, cell.w() + 1),
            Self::ZeroSlice => (cell.n() - 1, cell.w()),
            Self::OneSlice => (cell.n() - 1, cell.w().checked_sub(1)?),
            Self::Complement => (cell.n(), cell.w()),
        };
        Cell::new(n, cell.d(), w).ok()
    }

    /// The words before any complement, still in order. `coordinate` is below 128.
    fn apply(self, mut words: Vec<Word>, coordinate: u32) -> Vec<Word> {
        let bit: Word = 1 << coordinate;
        match self {
            Self::AppendZero | Self::Complement => {}
            Self::AppendOne => words.iter_mut().for_each(|word| *word |= bit),
            Self::ZeroSlice | Self::OneSlice => {
                let (wanted, mut kept) = (if self == Self::OneSlice { bit } else { 0 }, 0);
                for index in 0..words.len() {
                    let word = words[index];
                    words[kept] = (word & (bit - 1)) | (word >> 1 & !(bit - 1));
                    kept += usize::from(word & bit == wanted);
                }
                words.truncate(kept);
                words.shrink_to_fit();
            }
        }
        words
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::AppendZero => "append-0",
            Self::AppendOne => "append-1",
            Self::ZeroSlice => "zero-slice",
            Self::OneSlice => "one-slice",
            Self::Complement => "complement",
        }
    }
}

impl fmt::Display for Derivation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// A derived code whose cell and size are known, but whose words are not yet built.
#[derive(Clone, Copy, Debug)]
pub struct Plan<'a> {
    parent: &'a Code,
    derivation: Derivation,
    /// Before any complement.
    cell: Cell,
    size: usize,
    coordinate: u32,
}

impl Plan<'_> {
    pub fn derivation(&self) -> Derivation {
        self.derivation
    }

    /// Always has w ≤ n/2.
    pub fn cell(&self) -> Cell {
        self.cell.canonical()
    }

    pub fn size(&self) -> usize {
        self.size
    }

    /// Builds the words, and verifies them against the parent's in one pass.
    pub fn build(&self) -> Code {
        let Self { parent, derivation, cell, coordinate, .. } = *self;
        let words = derivation.apply(parent.words().to_vec(), coordinate);
        let code = match derivation {
            Derivation::ZeroSlice => parent.slice(cell, words, coordinate, false),
            Derivation::OneSlice => parent.slice(cell, words, coordinate, true),
            _ => parent.translate(cell, words),
        };
        code.expect("derivations keep distances").canonical()
    }
}

/// What `code` gives the cells next to it, in one pass over its words.
///
/// A result with w > n/2 is complemented, so two plans can have the same cell.
pub fn plans(code: &Code) -> Vec<Plan<'_>> {
    let (n, w, ones) = (code.cell().n(), code.cell().w(), ones(code));
    let count = |coordinate: &u32| ones[*coordinate as usize];
    let emptiest = (0..n).min_by_key(count).unwrap_or(0);
    let fullest = (0..n).max_by_key(count).unwrap_or(0);
    let size = code.size();
    let heavy = if 2 * w > n { size } else { 0 };
    [
        (Derivation::AppendZero, size, 0),
        (Derivation::AppendOne, size, n),
        (Derivation::ZeroSlice, size - count(&emptiest), emptiest),
        (Derivation::OneSlice, count(&fullest), fullest),
        (Derivation::Complement, heavy, 0),
    ]
    .into_iter()
    .filter_map(|(derivation, size, coordinate)| {
        let cell = derivation.cell(code.cell())?;
        (size > 0).then_some(Plan { parent: code, derivation, cell, size, coordinate })
    })
    .collect()
}

/// How many words have each coordinate.
fn ones(code: &Code) -> [usize; Word::BITS as usize] {
    const LOW_BITS: u64 = u64::MAX / 255;
    let (mut ones, mut halves) = ([0; _], Vec::new());
    // Each byte of a sum counts one coordinate, and holds this many.
    for some in code.words().chunks(u8::MAX.into()) {
        for first in (0..code.cell().n() as usize).step_by(u64::BITS as usize) {
            halves.clear();
            halves.extend(some.iter().map(|word| (word >> first) as u64));
            for bit in 0..8 {
                let sum: u64 = halves.iter().map(|half| half >> bit & LOW_BITS).sum();
                for (byte, count) in sum.to_le_bytes().into_iter().enumerate() {
                    ones[first + 8 * byte + bit] += usize::from(count);
                }
            }
        }
    }
    ones
}
