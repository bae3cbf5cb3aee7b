//! Separates a file's comments and titles from its data.

use super::claims::Claim;
use super::{ReadError, json, rows, words};
use crate::text::{is_comment, quote};
use crate::{Code, Format, Invalid};

/// Only this many comments are searched for claims, and only the start of each.
const COMMENTS_READ: usize = 50;
const COMMENT_LENGTH: usize = 500;
/// More lines of text than this make a document, not a code with a title.
const MOST_TITLES: usize = 10;

/// What the comments and titles say.
#[derive(Debug, Default)]
pub(super) struct Prose {
    pub claim: Claim,
    pub format: Option<Format>,
    pub credit: Option<String>,
    pub notes: Vec<String>,
}

/// The data, on the lines where it stood, and what the rest said.
pub(super) fn separate(text: &str) -> Result<(String, Prose), ReadError> {
    let mut prose = Prose::default();
    // In JSON, a `#` inside a string starts no comment.
    let opening = text.lines().position(|line| !split_comment(line).0.is_empty()).unwrap_or(0);
    let body = text.splitn(opening + 1, '\n').last().unwrap_or(text);
    if json::is_object(body) {
        return Ok(("\n".repeat(opening) + body, prose));
    }

    let data = || text.lines().map(|line| split_comment(line).0).enumerate();
    let filled = || data().filter(|(_, line)| rows::has_content(line));
    let first = filled().take(MOST_TITLES + 1).find(|(_, line)| !is_title(line));
    let first = first.map_or(0, |(index, _)| index);
    let (mut last, mut count) = (first, 0);
    let footer = text.lines().rev().map(|line| split_comment(line).0);
    let footer = footer.take_while(|line| !rows::has_content(line) || is_footer(line)).count();
    for (index, line) in data() {
        count += usize::from(!line.is_empty());
        last = index;
    }
    if count > Code::MAX_SIZE + 1000 && !text.contains(['[', '{']) {
        return Err(ReadError::unreadable(Invalid::TooMany));
    }

    let mut kept = String::with_capacity(text.len());
    let mut heard = 0;
    for (index, line) in text.lines().enumerate() {
        let (data, mut comment) = split_comment(line);
        let outside = index < first || (index > first && index + footer > last);
        if outside && rows::has_content(data) {
            prose.notes.push(format!("skipped line {}, {}", index + 1, quote(data)));
            comment = line;
        } else {
            kept.push_str(data);
        }
        kept.push('\n');
        // A remark beside a word is about that word, not about the code.
        if (outside || data.is_empty()) && !comment.is_empty() && heard < COMMENTS_READ {
            prose.hear(&comment[..comment.floor_char_boundary(COMMENT_LENGTH)]);
            heard += 1;
        }
    }
    Ok((kept, prose))
}

impl Prose {
    fn hear(&mut self, comment: &str) {
        let text = comment.trim_start_matches(['#', '%', '/', ' ']);
        let label = text.split_once(':').map(|(label, value)| (label.to_lowercase(), value.trim()));
        match label {
            Some((label, name)) if ["credit", "author", "authors"].contains(&label.as_str()) => {
                self.credit.get_or_insert_with(|| name.to_owned());
            }
            _ => self.claim = self.claim.or(Claim::in_prose(text)),
        }
        let format = text.split_once("format=").and_then(|(_, rest)| rows::tokens(rest).next());
        self.format = self.format.or(format.and_then(|name| name.parse().ok()));
    }
}

fn split_comment(line: &str) -> (&str, &str) {
    let start = line.bytes().position(|byte| matches!(byte, b'#' | b'%' | b'/'));
    let opens = |rest: &str| is_comment(rest) || rest.starts_with('%') || rest.starts_with("//");
    let start = start.filter(|&at| opens(&line[at..]));
    let (data, comment) = line.split_at(start.unwrap_or(line.len()));
    (data.trim(), comment)
}

/// A title, or the column names of a spreadsheet. A word with one wrong character is neither.
fn is_title(line: &str) -> bool {
    if line.starts_with('$') {
        return false;
    }
    // Before a bracket may stand a name or a call: `M := [`, `array([`.
    let inside = line.split_once(['[', '{']).map_or(line, |(_, rest)| rest);
    let inside = rows::respell(inside.split([']', '}']).next().unwrap_or(inside));
    let tokens = || rows::tokens(&inside).map(|token| token.trim_matches(rows::BRACKETS));
    let named = |token: &str| token.starts_with(char::is_alphabetic) && !words::is_bits(token);
    let column_names = tokens().count() > 2 && tokens().all(named) && inside == line;
    let odd = || tokens().filter(|token| !words::is_value(token));
    // A row with one spoilt entry must be reported, not skipped. "Code 28 8 6 132" is a title.
    let spoilt = odd().count() == 1 && tokens().count() > if inside == line { 5 } else { 2 };
    let letters =
        odd().flat_map(str::chars).filter(|c| c.is_alphabetic() && !c.is_ascii_hexdigit());
    let is_word =
        |token: &str| token.len() > 2 && token.bytes().skip(1).all(|c| c.is_ascii_lowercase());
    let worded = letters.count() > 1 || odd().any(|token| named(token) && is_word(token));
    let ruler = line.len() > 2 && line.chars().all(|c| "-=*_".contains(c));
    (worded && !spoilt) || column_names || ruler || Claim::in_prose(line) != Claim::default()
}

fn is_footer(line: &str) -> bool {
    !line.contains(['[', ']', '{', '}']) && !line.contains("dtype") && is_title(line)
}
