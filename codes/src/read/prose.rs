//! What a file says beside its words: in comments, titles, keys and names.

use std::sync::LazyLock;

use regex_lite::Regex;

use super::claims::{Claim, pattern};
use super::{Reading, generators, rows};
use crate::Format;
use crate::text::{is_comment, is_garbled};

/// Only this many comments are searched for claims, and only the start of each.
const COMMENTS_READ: usize = 50;
const COMMENT_LENGTH: usize = 500;

#[derive(Clone, Debug, Default)]
pub(super) struct Prose {
    /// What keys and attributes give, which needs no parsing.
    pub stated: Claim,
    pub format: Option<Format>,
    pub credit: Option<String>,
    pub notes: Vec<String>,
    /// Whether the rows are plain lines, which may have a header or be numbered.
    pub bare: bool,
    /// Whether the words are said to be the columns of a matrix.
    pub columns: bool,
    pub incidence: bool,
    /// Whether the words are said to stand for their orbits.
    pub base: bool,
    pub modulus: Option<u32>,
    /// Whether the cyclic shifts of the words are said to be words too.
    pub shifts: bool,
    /// Permutations, each with its line.
    pub generators: Vec<(usize, String)>,
    /// Permutations that a comment mentions, which count only beside base blocks.
    pub mentioned: Vec<(usize, String)>,
    heard: Vec<String>,
}

impl Prose {
    pub fn hear(&mut self, line: usize, comment: &str) {
        if self.heard.len() >= COMMENTS_READ {
            return;
        }
        let comment = plain(&comment[..comment.floor_char_boundary(COMMENT_LENGTH)]);
        let text = comment.trim_start_matches(['#', '%', '/', '*', '-', '=', ' ']);

        if text.is_empty() {
            return;
        }
        let label = text.split_once(':').map(|(label, value)| (label.to_lowercase(), value.trim()));
        match label {
            Some((label, name)) if ["credit", "author", "authors"].contains(&label.as_str()) => {
                self.credit.get_or_insert_with(|| name.to_owned());
            }
            _ => self.heard.push(text.to_owned()),
        }
        let format = text.split_once("format=").and_then(|(_, rest)| rows::tokens(rest).next());
        self.format = self.format.or(format.and_then(|name| name.parse().ok()));
        self.hear_layout(text);
        self.hear_group(line, Claim::own_part(text));
    }

    fn hear_layout(&mut self, text: &str) {
        static COLUMNS: LazyLock<Regex> = LazyLock::new(|| {
            pattern(
                r"(?ix) (block|word)s? \ * (\( | are | as | in | = | :) \ * (the\ | a\ )? col(umn)?s?\b
                  | columns? \ * (\( | are | is | = | : | per) \ * (the\ | a\ | one\ )? (\d+\ )? (block|word|codeword)
                  | (block|word)\ per\ column | column\ (a|one)\ (block|word|codeword)
                  | rows? \ * (are | is | = | :) \ * (the\ | a\ )? point
                  | points? [\ -] (by|x|×) [\ -] (\d+\ )? block",
            )
        });
        self.columns |= COLUMNS.is_match(text);
        self.incidence |= text.to_lowercase().contains("incidence");
    }

    fn hear_group(&mut self, line: usize, text: &str) {
        static BASE: LazyLock<Regex> = LazyLock::new(|| {
            pattern(
                r"(?i)\b(base|starter|initial)[ _-]?(block|word|codeword)|\bstarters\b|representatives|\bdevelop\b|difference (family|set)",
            )
        });
        static MODULUS: LazyLock<Regex> =
            LazyLock::new(|| pattern(r"(?i)(?:\bmod(?:ulo|ulus)?\.? *[=:]? *|\bZ[_/]?[{(]?)(\d+)"));
        static CYCLIC: LazyLock<Regex> =
            LazyLock::new(|| pattern(r"(?i)cyclic|shift|develop|translat|orbits? of|^\W*mod"));
        static SHIFTS: LazyLock<Regex> = LazyLock::new(|| {
            pattern(r"(?i)(all|their|its) (cyclic )?(shifts|translates|rotations)")
        });
        static LISTS_BLOCKS: LazyLock<Regex> = LazyLock::new(|| pattern(r"[\[{] *\d+[, ]+\d"));
        static GROUP: LazyLock<Regex> =
            LazyLock::new(|| pattern(r"(?i)generat|group|permutation|automorphism"));
        // A comment that lists the base blocks stands above something else.
        let base = BASE.is_match(text) && !LISTS_BLOCKS.is_match(text);
        self.base |= base;
        self.shifts |= SHIFTS.is_match(text);
        if self.base || CYCLIC.is_match(text) {
            let modulus = MODULUS.captures(text).and_then(|found| found[1].parse().ok());
            self.modulus = self.modulus.or(modulus);
        }
        if GROUP.is_match(text) {
            self.mentioned.extend(generators::cycles_in(text).into_iter().map(|text| (line, text)));
        }
    }

    /// Takes from what is said of a whole file whatever is not said of this part.
    pub fn inherit(&mut self, file: &Self) {
        self.stated = self.claim().or(file.claim());
        self.heard.extend(file.heard.iter().cloned());
        self.format = self.format.or(file.format);
        self.credit = self.credit.take().or_else(|| file.credit.clone());
        self.modulus = self.modulus.or(file.modulus);
        self.base |= file.base;
        self.shifts |= file.shifts;
        self.columns |= file.columns;
        self.incidence |= file.incidence;
    }

    pub fn claim(&self) -> Claim {
        self.stated.or(Claim::in_prose(&self.heard.join("\n")))
    }

    /// Whether any comment has one of these words, which are in lower case.
    pub fn mentions(&self, words: &[&str]) -> bool {
        let lower = self.heard.join("\n").to_lowercase();
        words.iter().any(|word| lower.contains(word))
    }

    /// Adds the credit and the notes to what was read.
    pub fn sign(&self, mut reading: Reading) -> Reading {
        reading.credit.clone_from(&self.credit);
        reading.notes.extend(self.notes.iter().cloned());
        if reading.credit.take_if(|credit| is_garbled(credit)).is_some() {
            let note = "left out the credit, which is not Unicode; save as UTF-8, or give --credit";
            reading.notes.push(note.to_owned());
        }
        reading
    }
}

/// With one plain space for each run of white space, and without a terminal's colours.
fn plain(text: &str) -> String {
    static COLOUR: LazyLock<Regex> = LazyLock::new(|| pattern(r"\x1B\[[\d;]*m"));
    COLOUR.replace_all(text, "").split_whitespace().collect::<Vec<_>>().join(" ")
}

/// The data of a line, and its comment.
pub(super) fn split_comment(line: &str) -> (&str, &str) {
    let opens = |&at: &usize| match line.as_bytes()[at..] {
        // Lean writes an array as `#[0, 1]`.
        [b'#', b'[', ..] => false,
        [b'#', ..] => is_comment(&line[at..]),
        [b'%', ..] | [b'/', b'/', ..] | [b'-', b'-', b' ', ..] => true,
        _ => false,
    };
    let (data, comment) = line.split_at((0..line.len()).find(opens).unwrap_or(line.len()));
    (data.trim(), comment)
}
