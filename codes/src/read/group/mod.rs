//! A file that holds a permutation group, as it is typed into GAP, Magma, Sage, SymPy or
//! Mathematica, as they or nauty print it, or in Brouwer's form. Nothing is run.

mod list;
mod scan;

use std::sync::LazyLock;

use regex_lite::Regex;

pub use self::list::{MOST_GROUPS, read_groups};
use super::claims::pattern;
use super::prose::split_comment;
use super::rows::{self, CLOSERS, OPENERS, tokens};
use super::{ReadError, generators};
use crate::{Cell, Group, text};

/// In bytes. 128 generators on 128 points need far less.
const LONGEST: usize = 1 << 20;
const PROMPTS: [&str; 7] = ["gap>", "sage:", "....:", ">>>", "... ", "julia>", ">"];

/// Reads generators on `n` points. Those that the file does not name stay fixed.
///
/// Points count from 1, unless the file is in Brouwer's form or names the point 0.
pub fn read_group(bytes: &[u8], n: u32) -> Result<Group, ReadError> {
    Cell::new(n, 2, 0).map_err(ReadError::unreadable)?;
    let text = text::decode(bytes).map_err(ReadError::unreadable)?;
    // Brouwer's words follow a line of two dots.
    let lines = || text.lines().take_while(|line| line.trim() != "..");
    let cycle = lines().zip(1..).find_map(|(text, line)| {
        Some((line, split_comment(text).0.strip_prefix("$EXEC")?.trim().strip_prefix("cycle")?))
    });
    if let Some((line, sizes)) = cycle {
        let images = generators::rotation(tokens(sizes), n).map_err(|e| ReadError::at(line, e))?;
        return Group::new(n, vec![images]).map_err(ReadError::unreadable);
    } else if lines().map(|line| line.len() + 1).sum::<usize>() > LONGEST {
        return Err(ReadError::unreadable("the generators are longer than 1 MiB"));
    }
    let [typed, printed] = part(lines());
    let mut written = scan::permutations(&typed)?;
    if written.is_empty() {
        written = scan::permutations(&printed)?;
    }
    if written.is_empty() {
        let cause =
            "the file has no permutation, such as (1,2,3)(4,5); a group's name is not enough";
        return Err(ReadError::unreadable(cause));
    }
    let numbers = written.iter().flat_map(|(_, text)| text.split(|c: char| !c.is_ascii_digit()));
    let from_zero = lines().any(|line| line.trim_start().starts_with('$')) || { numbers }
        .any(|number| number.parse() == Ok(0));
    let images = generators::read(&rows::borrow(&written), n, u8::from(!from_zero))?;
    let group = Group::new(n, images).map_err(ReadError::unreadable)?;
    check_order(&group, &printed)?;
    Ok(group)
}

/// What follows a prompt, and the rest. Both keep every line in its place.
fn part<'a>(lines: impl Iterator<Item = &'a str>) -> [String; 2] {
    let (mut both, mut depth, mut is_typed) = ([String::new(), String::new()], 0, false);
    for line in lines {
        let prompted = PROMPTS.iter().find_map(|prompt| line.trim_start().strip_prefix(prompt));
        // Magma's `>` may close a group.
        let prompted = prompted.filter(|rest| !rest.starts_with(';'));
        is_typed = prompted.is_some() || is_typed && depth > 0;
        let line = prompted.unwrap_or(line);
        let line = line[..line.len() - split_comment(line).1.len()].trim_end();
        depth += line.matches(OPENERS).count() as isize - line.matches(CLOSERS).count() as isize;
        if !line.trim_start().starts_with('$') {
            both[usize::from(!is_typed)].push_str(line);
        }
        both.iter_mut().for_each(|text| text.push('\n'));
    }
    both
}

/// A printed order shows whether a generator was lost.
fn check_order(group: &Group, printed: &str) -> Result<(), ReadError> {
    static ORDER: LazyLock<Regex> = LazyLock::new(|| {
        pattern(r"(?m)(?:^\s*Order =|group of (?:size|order)|grpsize=) *(\d+)(?:[^\d.]|\.?$)")
    });
    match ORDER.captures(printed).and_then(|found| found[1].parse::<u128>().ok()) {
        Some(order) if order != group.order() => Err(ReadError::invalid(format!(
            "the file says that the order is {order}, but the generators give {}",
            group.order()
        ))),
        _ => Ok(()),
    }
}
