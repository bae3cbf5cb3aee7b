//! Reads the codes in a file of any format, deciding the format from the whole content.
//!
//! `pack` opens archives. `shapes` has a reader for each kind of file, which cuts it into `rows`
//! and `prose`. `body` decides what the rows stand for, and `settle` verifies the words against
//! what `claims` gathered.

mod body;
mod claims;
mod error;
mod generators;
mod group;
mod pack;
mod points;
mod prose;
mod rows;
mod settle;
mod shapes;
mod words;

use std::path::Path;

use claims::Context;
pub use error::ReadError;
pub use group::{MOST_GROUPS, read_group, read_groups};
pub use pack::may_hold_code;

use crate::{Cell, Code, Format, Group};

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
pub struct Reading {
    /// In the file's own cell, which may have w > n/2.
    pub code: Code,
    /// The group that the file gives, if it preserves the whole code.
    pub group: Option<Group>,
    pub format: Format,
    /// What was taken for the words, such as "the columns of a matrix of bits". `None` where the
    /// file's own directives say it.
    pub layout: Option<String>,
    /// Whom the file credits.
    pub credit: Option<String>,
    /// What was inferred or skipped, a phrase each.
    pub notes: Vec<String>,
}

type Attempt = Result<Reading, ReadError>;

/// Takes each code of a file, under a name that is empty if the file has no other.
type Sink<'a> = &'a mut dyn FnMut(&str, Attempt);

/// The name of a part of a part, either of which may have none.
fn part_name(outer: &str, inner: &str) -> String {
    let comma = if outer.is_empty() || inner.is_empty() { "" } else { ", " };
    format!("{outer}{comma}{inner}")
}

impl Reading {
    fn laid_out(self, layout: impl Into<String>) -> Self {
        Self { layout: Some(layout.into()), ..self }
    }

    /// Adds to the layout where in the file the words stood.
    fn within(mut self, place: &str) -> Self {
        self.layout = self.layout.map(|layout| format!("{layout}, {place}"));
        self
    }

    fn noting(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }
}

/// Reads a code and verifies it. A file of several codes is an error; see [`read_each`].
pub fn read(bytes: &[u8], hints: Hints<'_>) -> Result<Reading, ReadError> {
    let (mut last, mut count) = (None, 0);
    read_each(bytes, hints, |_, reading| (last, count) = (Some(reading), count + 1));
    let several = || ReadError::unreadable(format!("the file holds {count} codes, not one"));
    last.filter(|_| count == 1).unwrap_or_else(|| Err(several()))
}

/// Reads and verifies every code of a file or an archive, and calls `each` at least once.
///
/// A code comes with the name of its part of the file, unless it is the whole. The name is the
/// user's text. A bad code does not stop the others.
pub fn read_each(
    bytes: &[u8],
    hints: Hints<'_>,
    mut each: impl FnMut(Option<&str>, Result<Reading, ReadError>),
) {
    pack::read(bytes, &Context::new(hints), &mut |name, reading| {
        each(Some(name).filter(|name| !name.is_empty()), reading);
    });
}
