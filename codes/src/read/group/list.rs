//! A file that holds many permutation groups, as GAP prints a list of them.

use std::sync::LazyLock;

use regex_lite::Regex;

use super::scan;
use crate::read::claims::pattern;
use crate::read::rows::{self, Lines};
use crate::read::{ReadError, generators};
use crate::{Cell, Group, text};

/// The most groups in a list.
pub const MOST_GROUPS: usize = 100_000;

/// Reads each `Group(…)`, on `n` points. Points count from 1, unless the file names the point 0.
pub fn read_groups(bytes: &[u8], n: u32) -> Result<Vec<Group>, ReadError> {
    static CALL: LazyLock<Regex> =
        LazyLock::new(|| pattern(r"^Group(?:(?:With|By)Generators)? *\("));
    Cell::new(n, 2, 0).map_err(ReadError::unreadable)?;
    let text = text::decode(bytes).map_err(ReadError::unreadable)?;
    let uncommented =
        text.lines().map(|line| line.split('#').next().unwrap_or_default().trim_end());
    let text = Vec::from_iter(uncommented).join("\n");
    let (lines, mut written, mut from) = (Lines::new(&text), Vec::new(), 0);
    while let Some(start) = text[from..].find(['G', '<', '(']).map(|at| from + at) {
        let (rest, line) = (&text[start..], lines.at(start));
        let is_within_a_word = text[..start].ends_with(|c: char| c.is_alphanumeric());
        let Some(call) = CALL.find(rest).filter(|_| !is_within_a_word) else {
            refuse_unwritten(&text[..start], rest, line)?;
            from = start + 1;
            continue;
        };
        let length = rows::bracket_length(&rest[call.end() - 1..]);
        let length = call.end() - 1
            + length.ok_or_else(|| ReadError::at(line, "a bracket is never closed"))?;
        // An error is made again where the group stands in the file, so that it names that line.
        let in_place = |_| scan::permutations(&("\n".repeat(line - 1) + &rest[..length]));
        let found = scan::permutations(&rest[..length]).or_else(in_place)?;
        if found.is_empty() && rest[call.end()..length].contains(char::is_alphanumeric) {
            return Err(ReadError::at(line, "nothing is computed; write out the generators"));
        } else if written.len() == MOST_GROUPS {
            return Err(ReadError::at(line, format!("a list has at most {MOST_GROUPS} groups")));
        }
        written.push(Vec::from_iter(found.into_iter().map(|(own, text)| (line - 1 + own, text))));
        from = start + length;
    }
    if written.is_empty() {
        let cause = "the file has no Group(…); in GAP, print List(groups, g -> Group(GeneratorsOfGroup(g)))";
        return Err(ReadError::unreadable(cause));
    }
    let mut numbers =
        written.iter().flatten().flat_map(|(_, text)| text.split(|c: char| !c.is_ascii_digit()));
    let first = u8::from(!numbers.any(|number| number.parse() == Ok(0)));
    let group = |own: &Vec<(usize, String)>| {
        Group::new(n, generators::read(&rows::borrow(own), n, first)?)
            .map_err(ReadError::unreadable)
    };
    written.iter().map(group).collect()
}

/// A group that is not written out must not be passed over in silence.
fn refuse_unwritten(before: &str, rest: &str, line: usize) -> Result<(), ReadError> {
    let is_typed =
        before.rsplit('\n').next().is_some_and(|start| start.trim_start().starts_with("gap>"));
    let has_points = rest
        .strip_prefix('(')
        .is_some_and(|rest| rest.trim_start().starts_with(|c: char| c.is_ascii_digit()));
    match rest.starts_with("<perm") || rest.starts_with("<trans") || has_points {
        true if !is_typed => Err(ReadError::at(
            line,
            "write each group as Group([…]) with its generators; GAP's Print does",
        )),
        _ => Ok(()),
    }
}
