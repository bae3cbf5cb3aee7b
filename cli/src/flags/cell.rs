//! A cell on the command line, as one argument or as three.

use anyhow::{Context, Result};
use cwc_codes::{Cell, CellError};

pub const HELP: &str = "The length, distance and weight: 28 8 6, or 28,8,6, or 'A(28,8,6)'";

pub fn parse(words: &[String]) -> Result<Cell> {
    let text = words.join(" ");
    match text.parse() {
        Err(error @ CellError::Syntax) => Err(error).context(format!("{text:?} is not a cell")),
        cell => Ok(cell?),
    }
}

/// For a command that can do without one.
pub fn optional(words: &[String]) -> Result<Option<Cell>> {
    (!words.is_empty()).then(|| parse(words)).transpose()
}

/// The numbers as they were typed, before an odd d is rounded up.
pub fn numbers(words: &[String]) -> Vec<u32> {
    let digits = words.iter().flat_map(|word| word.split(|c: char| !c.is_ascii_digit()));
    digits.filter_map(|number| number.parse().ok()).collect()
}
