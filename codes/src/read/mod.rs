//! Reads a code from a file in any format, deciding the format from the whole content.
//!
//! `prose` takes out comments and titles, `rows` cuts what is left into a row a word, `words`
//! reads the rows in a format, and `settle` verifies the words against what `claims` gathered.

mod brouwer;
mod claims;
mod error;
mod generators;
mod json;
mod list;
mod prose;
mod rows;
mod settle;
mod words;

use std::path::Path;

use claims::Claims;
pub use error::ReadError;

use crate::{Cell, Code, Format, Group, text};

/// What the caller knows about a file besides its bytes.
#[derive(Clone, Copy, Debug, Default)]
pub struct Hints<'a> {
    /// The name and the folder may give n, d, w and the size.
    pub path: Option<&'a Path>,
    /// Overrides whatever the file and its name say.
    pub cell: Option<Cell>,
    /// How to read a list of words that does not declare its format.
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
    /// Whom the file credits.
    pub credit: Option<String>,
    /// What was inferred or skipped, a phrase each.
    pub notes: Vec<String>,
}

/// Reads a code and verifies it.
pub fn read(bytes: &[u8], hints: Hints<'_>) -> Result<Reading, ReadError> {
    let text = text::decode(bytes).map_err(ReadError::unreadable)?;
    let (data, prose) = prose::separate(&text)?;
    let mut reading = if json::is_object(&data) {
        json::read(&data, hints)?
    } else {
        let claims = Claims::gather(hints, prose.claim);
        if data.trim_start().starts_with('$') {
            brouwer::read(&data, &claims)?
        } else {
            list::read(&data, 1, &claims, hints.format.or(prose.format))?
        }
    };
    reading.credit = reading.credit.or(prose.credit);
    reading.notes.extend(prose.notes);
    if reading.credit.take_if(|credit| text::is_garbled(credit)).is_some() {
        let note = "left out the credit, which is not Unicode; save as UTF-8, or give --credit";
        reading.notes.push(note.to_owned());
    }
    Ok(reading)
}
