//! Reads a code from a file.

use std::path::Path;

use crate::{Cell, Code, Format, Group, Word};

/// What the caller knows about a file besides its bytes.
#[derive(Clone, Copy, Debug, Default)]
pub struct Hints<'a> {
    /// The name and the folder may give n, d, w and the size.
    pub path: Option<&'a Path>,
    /// Overrides whatever the file and its name say.
    pub cell: Option<Cell>,
    pub format: Option<Format>,
}

/// A verified code, and how it was read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reading {
    /// In the file's own cell, which may have w > n/2.
    pub code: Code,
    /// The group that the file gives, if it preserves the whole code.
    pub group: Option<Group>,
    pub format: Format,
    /// What was inferred or skipped, a phrase each.
    pub notes: Vec<String>,
}

/// Why a file gave no code. The message names the line, but not the file.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct ReadError {
    message: String,
    invalid: bool,
}

impl ReadError {
    /// Whether words were read and are not the code claimed; otherwise the file is unreadable.
    pub fn is_invalid(&self) -> bool {
        self.invalid
    }
}

/// Reads rows of 0 and 1, and verifies them.
pub fn read(bytes: &[u8], hints: Hints<'_>) -> Result<Reading, ReadError> {
    let unreadable = |message: String| ReadError { message, invalid: false };
    let (mut words, mut n) = (Vec::new(), 0);
    for (index, line) in String::from_utf8_lossy(bytes).lines().enumerate() {
        let bits: String = line.split_whitespace().collect();
        if !bits.is_empty() && !bits.starts_with('#') {
            let word = Word::from_str_radix(&bits, 2);
            words.push(word.map_err(|_| unreadable(format!("line {}: not bits", index + 1)))?);
            n = bits.len() as u32;
        }
    }
    let w = words.first().map_or(0, |word| word.count_ones());
    let pairs = words.iter().enumerate().flat_map(|(i, a)| words[..i].iter().map(move |b| a ^ b));
    let inferred = || Cell::new(n, pairs.map(Word::count_ones).min().unwrap_or(2).max(2), w);
    let cell = hints.cell.map_or_else(inferred, Ok).map_err(|e| unreadable(e.to_string()))?;
    let code = Code::new(cell, words);
    let code = code.map_err(|error| ReadError { message: error.to_string(), invalid: true })?;
    Ok(Reading { code, group: None, format: Format::Bits, notes: Vec::new() })
}
