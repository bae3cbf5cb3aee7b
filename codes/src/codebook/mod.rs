//! Codebooks: words with names, on bits with names. Column `i` of a book is bit `i` of its words.

mod balance;
mod names;
mod old;
mod pairs;
mod room;
mod sheet;
mod write;

pub use self::balance::assign;
pub use self::names::{Name, read_names};
pub use self::pairs::read_pairs;
pub use self::room::most_beside;
use crate::Word;

/// A book has at most this many rows.
pub const MOST_ROWS: usize = 1_000_000;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Book {
    pub bits: Vec<String>,
    /// The names of any further columns.
    pub extras: Vec<String>,
    pub rows: Vec<Row>,
    /// The bits in one round of imaging, if the book came from starfish.
    pub channels: Option<u32>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Row {
    pub name: String,
    pub id: String,
    pub word: Word,
    pub extras: Vec<String>,
}

impl Book {
    pub fn words(&self) -> Vec<Word> {
        self.rows.iter().map(|row| row.word).collect()
    }

    /// Adds bits until it has `n`.
    pub fn lengthen(&mut self, n: u32) {
        let names = (self.bits.len() + 1..).map(|number| format!("bit{number}"));
        let free = names.filter(|name| !self.bits.contains(name) && !self.extras.contains(name));
        let new = Vec::from_iter(free.take((n as usize).saturating_sub(self.bits.len())));
        self.bits.extend(new);
    }
}

/// For each of `n` bits, the sum of the weights of the words that have it.
pub fn loads(n: usize, words: impl Iterator<Item = (Word, f64)>) -> Vec<f64> {
    let mut loads = vec![0.0; n];
    words.for_each(|(word, weight)| points(word).for_each(|point| loads[point] += weight));
    loads
}

fn points(mut word: Word) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let point = (word != 0).then(|| word.trailing_zeros() as usize)?;
        word &= word - 1;
        Some(point)
    })
}

/// MERlin's rule for a control.
pub fn is_blank(name: &str) -> bool {
    name.to_lowercase().contains("blank")
}
