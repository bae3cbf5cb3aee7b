//! Cuts data into rows, one for each word.

use std::borrow::Cow;

use super::ReadError;
use crate::text::quote;
use crate::{Code, Invalid};

pub(super) const BRACKETS: [char; 6] = ['[', '{', '(', ']', '}', ')'];

#[derive(Clone, Copy, Debug)]
pub(super) struct Row<'a> {
    pub line: usize,
    pub text: &'a str,
}

fn is_separator(c: char) -> bool {
    matches!(c, ',' | ';' | '|' | '"' | '\'') || c.is_whitespace()
}

pub(super) fn tokens(text: &str) -> impl Iterator<Item = &str> {
    text.split(is_separator).filter(|token| !token.is_empty())
}

pub(super) fn has_content(text: &str) -> bool {
    !text.chars().all(is_separator)
}

/// Rewrites the spellings of GAP and Sage whose parentheses enclose no word.
pub(super) fn respell(text: &str) -> Cow<'_, str> {
    if !text.contains("(2)") {
        return text.into();
    }
    text.replace("0*Z(2)", "0").replace("Z(2)^0", "1").replace("GF(2)", "").into()
}

/// The innermost brackets if there are any, else the lines. `text` starts on line `first`.
pub(super) fn cut(text: &str, first: usize) -> Result<Vec<Row<'_>>, ReadError> {
    let bracketed = ['[', '{', '('].iter().any(|&bracket| text.contains(bracket));
    if bracketed { innermost(text, first) } else { collect(lines(text, first)) }
}

pub(super) fn lines(text: &str, first: usize) -> impl Iterator<Item = Row<'_>> {
    let rows = text.lines().zip(first..).map(|(text, line)| Row { line, text });
    rows.filter(|row| has_content(row.text))
}

/// Each token of `row` as a row of its own.
pub(super) fn spread(row: Row<'_>) -> impl Iterator<Item = Row<'_>> {
    lines(row.text, row.line).flat_map(|row| tokens(row.text).map(move |text| Row { text, ..row }))
}

pub(super) fn collect<'a>(rows: impl Iterator<Item = Row<'a>>) -> Result<Vec<Row<'a>>, ReadError> {
    let rows: Vec<Row<'a>> = rows.take(Code::MAX_SIZE + 1).collect();
    if rows.len() > Code::MAX_SIZE {
        return Err(ReadError::unreadable(Invalid::TooMany));
    }
    Ok(rows)
}

fn innermost(text: &str, mut line: usize) -> Result<Vec<Row<'_>>, ReadError> {
    let mut rows = Vec::new();
    let mut open: Vec<usize> = Vec::new();
    let mut just_opened = false;
    for piece in text.split_inclusive(BRACKETS) {
        let row = Row { line, text: piece.strip_suffix(BRACKETS).unwrap_or(piece) };
        line += piece.bytes().filter(|&byte| byte == b'\n').count();
        let closes = piece.ends_with([']', '}', ')']);
        if closes && just_opened {
            rows.push(row);
        } else {
            allow_between(row)?;
        }
        just_opened = piece.ends_with(['[', '{', '(']);
        if just_opened {
            open.push(line);
        } else if closes && open.pop().is_none() {
            return Err(ReadError::at(line, "a bracket closes that was not opened"));
        }
        if rows.len() > Code::MAX_SIZE {
            return Err(ReadError::unreadable(Invalid::TooMany));
        }
    }
    match open.last() {
        Some(&line) => Err(ReadError::at(line, "a bracket is never closed")),
        None => Ok(rows),
    }
}

/// Between words may stand names and labels, but nothing that could be a word.
fn allow_between(between: Row<'_>) -> Result<(), ReadError> {
    for Row { line, text } in spread(between) {
        refuse_ellipsis(line, text)?;
        if text.starts_with(|c: char| c.is_ascii_digit()) && !text.ends_with(':') {
            return Err(ReadError::at(line, format!("{} is outside any word", quote(text))));
        }
    }
    Ok(())
}

pub(super) fn refuse_ellipsis(line: usize, token: &str) -> Result<(), ReadError> {
    if token == "..." || token == "…" {
        return Err(ReadError::at(line, "\"...\" stands for entries left out; print them all"));
    }
    Ok(())
}

/// Drops the column numbers above a matrix of bits and the row numbers beside it, as pandas
/// and spreadsheets write them. Says whether there were any.
pub(super) fn drop_numbering(rows: &mut Vec<Row<'_>>) -> bool {
    let before = rows.len();
    let is_bit = |token: &str| token == "0" || token == "1";
    let is_matrix =
        |row: &Row<'_>| tokens(row.text).count() > 3 && tokens(row.text).skip(1).all(is_bit);
    if !rows.last().is_some_and(is_matrix) {
        return false;
    }
    if counts_up(tokens(rows[0].text)) {
        rows.remove(0);
    }
    let numbered = counts_up(rows.iter().map(|row| tokens(row.text).next().unwrap_or_default()));
    if numbered {
        for row in rows.iter_mut() {
            row.text =
                row.text.trim_start_matches(is_separator).trim_start_matches(char::is_numeric);
        }
    }
    numbered || rows.len() < before
}

/// Whether there are three or more numbers, and they count up from 0 or from 1.
fn counts_up<'a>(tokens: impl Iterator<Item = &'a str>) -> bool {
    let mut numbers = tokens.map(|token| token.parse::<usize>().ok());
    let Some(Some(first @ (0 | 1))) = numbers.next() else { return false };
    let last = numbers.try_fold(first, |last, number| number.filter(|&next| next == last + 1));
    last.is_some_and(|last| last >= first + 2)
}
