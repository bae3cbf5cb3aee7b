//! Codes that follow from a code at no cost.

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
    pub fn named(name: &str) -> Option<Self> {
        [Self::AppendZero, Self::AppendOne, Self::ZeroSlice, Self::OneSlice, Self::Complement]
            .into_iter()
            .find(|derivation| derivation.name() == name)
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

    /// Builds the words and verifies them.
    pub fn build(&self) -> Code {
        let words = self.parent.words().iter().copied();
        let bit: Word = 1 << self.coordinate;
        let delete = |word: Word| (word & (bit - 1)) | (word >> 1 & !(bit - 1));
        let words = match self.derivation {
            Derivation::AppendZero | Derivation::Complement => words.collect(),
            Derivation::AppendOne => words.map(|word| word | bit).collect(),
            Derivation::ZeroSlice => words.filter(|word| word & bit == 0).map(delete).collect(),
            Derivation::OneSlice => words.filter(|word| word & bit != 0).map(delete).collect(),
        };
        Code::new(self.cell, words).expect("derivations keep distances").canonical()
    }
}

/// What `code` gives the cells next to it, in one pass over its words.
///
/// A result with w > n/2 is complemented, so two plans can have the same cell.
pub fn plans(code: &Code) -> Vec<Plan<'_>> {
    let (n, d, w) = (code.cell().n(), code.cell().d(), code.cell().w());
    let mut ones = vec![0; n as usize];
    for mut word in code.words().iter().copied() {
        while word != 0 {
            ones[word.trailing_zeros() as usize] += 1;
            word &= word - 1;
        }
    }
    let count = |coordinate: &u32| ones[*coordinate as usize];
    let emptiest = (0..n).min_by_key(count).unwrap_or(0);
    let fullest = (0..n).max_by_key(count).unwrap_or(0);
    let size = code.size();
    let heavy = if 2 * w > n { size } else { 0 };
    [
        (Derivation::AppendZero, n + 1, w, size, 0),
        (Derivation::AppendOne, n + 1, w + 1, size, n),
        (Derivation::ZeroSlice, n - 1, w, size - count(&emptiest), emptiest),
        (Derivation::OneSlice, n - 1, w.saturating_sub(1), count(&fullest), fullest),
        (Derivation::Complement, n, w, heavy, 0),
    ]
    .into_iter()
    .filter_map(|(derivation, n, w, size, coordinate)| {
        let cell = Cell::new(n, d, w).ok()?;
        (size > 0).then_some(Plan { parent: code, derivation, cell, size, coordinate })
    })
    .collect()
}
