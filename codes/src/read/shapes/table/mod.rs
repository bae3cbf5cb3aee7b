//! A table in which only some columns are the words, as in a MERFISH codebook.

mod columns;
mod field;

use self::field::{Kind, fields};
use crate::Format;
use crate::read::body::parts::{self, Part, Relation};
use crate::read::claims::Context;
use crate::read::prose::{Prose, split_comment};
use crate::read::rows::{self, Row};
use crate::read::{ReadError, Sink};
use crate::text::{is_comment, quote};

/// `None` stands for runs of spaces.
const DELIMITERS: [Option<u8>; 5] = [Some(b'\t'), Some(b';'), Some(b','), Some(b'|'), None];
/// So many lines decide whether a file is a table.
const SAMPLE: usize = 120;

pub(super) struct Table<'a> {
    text: &'a str,
    delimiter: Option<u8>,
    /// What each column holds in most rows.
    kinds: Vec<Kind>,
    header: Option<(usize, Vec<String>)>,
    /// The line of the first word.
    start: usize,
    /// The first rows.
    sample: Vec<Vec<String>>,
}

/// The lines that are not empty, comments or rulers. A label may have a `#` or a `%` in it.
fn lines(text: &str) -> impl Iterator<Item = Row<'_>> {
    let lines = text.lines().zip(1..).map(|(whole, line)| {
        let before = &whole[..whole.len() - split_comment(whole).1.len()];
        let is_comment = before.trim_matches('"').is_empty() || before.ends_with(' ');
        Row { line, text: if is_comment { before } else { whole } }
    });
    lines.filter(|row| row.text.contains(char::is_alphanumeric))
}

impl<'a> Table<'a> {
    /// `None` unless there are column names, or a column that is no part of a word.
    pub fn of(text: &'a str) -> Option<Self> {
        let sample: Vec<Row<'_>> = lines(text).take(SAMPLE).collect();
        if sample.iter().any(|row| row.text.starts_with('$')) {
            return None;
        }
        let middle = sample.get((sample.len() * 3 / 4).min(sample.len().checked_sub(1)?))?.text;
        let splits = |delimiter: &Option<u8>| {
            fields(middle, *delimiter).iter().filter(|field| !field.is_empty()).count() > 1
        };
        let delimiter = DELIMITERS.into_iter().find(splits)?;
        let records: Vec<Vec<String>> =
            sample.iter().map(|row| fields(row.text, delimiter)).collect();
        let kinds = field::usual_kinds(&records[records.len() / 2..])?;

        let filled = kinds.iter().rposition(|&kind| kind != Kind::Empty)? + 1;
        let is_word_row = |record: &Vec<String>| {
            let valued = || kinds.iter().zip(record).filter(|(kind, _)| kind.is_value());
            let alike = valued().filter(|(kind, field)| kind.admits(field)).count();
            2 * alike > kinds.iter().filter(|kind| kind.is_value()).count()
                || record.iter().any(|field| field::is_nearly_bits(field))
        };
        let first = records.iter().position(is_word_row)?;
        let is_header = |record: &Vec<String>| {
            let named = record.iter().filter(|name| Kind::of(name) == Kind::Text).count();
            let width = record.iter().rposition(|name| !name.is_empty()).map_or(0, |last| last + 1);
            // R leaves out the name of the column of row names.
            let spans = (filled.saturating_sub(1)..=kinds.len()).contains(&width) && width > 1;
            spans
                && if delimiter.is_none() {
                    named == width && record.iter().any(|name| columns::is_known(name))
                } else {
                    named > 0
                }
        };
        // A first row that is spoilt must not pass for the header.
        let known = (0..first).rfind(|&at| {
            is_header(&records[at]) && records[at].iter().any(|name| columns::names_words(name))
        });
        let header = known.or(first.checked_sub(1).filter(|&at| is_header(&records[at])));
        let first = header.map_or(first, |header| header + 1);

        let body = records[first..].to_vec();
        let header = header.map(|at| {
            let mut names = records[at].clone();
            if names.len() + 1 == filled {
                names.insert(0, String::new());
            }
            names.resize(kinds.len(), String::new());
            (sample[at].line, names)
        });
        let table =
            Self { text, delimiter, kinds, header, start: sample[first].line, sample: body };
        table.is_one().then_some(table)
    }

    fn is_one(&self) -> bool {
        let fits = |record: &&Vec<String>| {
            record.len() >= self.kinds.len()
                && self.kinds.iter().zip(*record).all(|(kind, field)| kind.admits(field))
        };
        let distinct = |column: usize| {
            let labels: std::collections::HashSet<_> =
                self.sample.iter().filter_map(|record| record.get(column)).collect();
            // `B1:` and `3)` are labels of plain lines.
            2 * labels.len() > self.sample.len()
                && !labels.iter().any(|label| {
                    label.ends_with([':', ')', '=', '.', ']'])
                        || label.contains([':', '=']) && label.contains(' ')
                })
        };
        let has = |kind| self.kinds.contains(&kind);
        let labelled = (0..self.kinds.len())
            .any(|column| self.kinds[column] == Kind::Text && distinct(column))
            && !self.sample.iter().flatten().any(|field| field == "=");
        let flagged = self.delimiter.is_some() && has(Kind::Bits) && has(Kind::Bit);
        let regular = 4 * self.sample.iter().filter(fits).count() >= 3 * self.sample.len();
        regular && (self.header.is_some() || self.sample.len() > 2 && (labelled || flagged))
    }

    pub fn read(&self, context: &Context, sink: Sink<'_>) -> Result<(), ReadError> {
        let names = self.header.as_ref().map(|(_, names)| &names[..]);
        let choice = columns::choose(&self.kinds, names, &self.sample)?;
        let mut prose = self.prose();
        prose.bare = choice.may_be_numbered;
        prose.format = prose.format.or(choice.format);
        prose.notes.extend(choice.ignored.clone());

        let mut codes: Vec<(String, Vec<(usize, String)>)> = Vec::new();
        for Row { line, text } in lines(self.text).filter(|row| row.line >= self.start) {
            let record = fields(text, self.delimiter);
            if names.is_some_and(|names| record.iter().eq(names.iter().take(record.len()))) {
                continue;
            }
            let filled = |column: &usize| record.get(*column).filter(|field| !field.is_empty());
            if record.iter().skip(self.kinds.len()).any(|field| !field.is_empty()) {
                return Err(ReadError::at(line, "there are more fields than in the other rows"));
            } else if let Some(empty) = choice.words.iter().find(|column| filled(column).is_none())
            {
                return Err(ReadError::at(line, format!("column {} is empty", empty + 1)));
            }
            let entries = choice.words.iter().filter_map(filled).map(|field| field::entries(field));
            let code = choice.code.as_ref().and_then(filled).cloned().unwrap_or_default();
            if codes.last().is_none_or(|(last, _)| *last != code) {
                codes.push((code, Vec::new()));
            }
            let word = entries.collect::<Vec<_>>().join(" ");
            codes.last_mut().into_iter().for_each(|(_, words)| words.push((line, word.clone())));
        }
        let part = |(_, words): &'_ (String, Vec<(usize, String)>)| words.len();
        let relation = if codes.iter().map(part).all(|size| size > 1) {
            Relation::Codes
        } else {
            Relation::Pieces
        };
        let all: Vec<Part<'_>> = codes
            .iter()
            .map(|(_, words)| Part { rows: rows::borrow(words), prose: prose.clone() })
            .collect();
        parts::read(&all, relation, &prose, context, &mut |name, reading| {
            let labelled = |mut reading: crate::Reading| {
                if reading.format == Format::Bits && choice.ignored.is_some() {
                    reading.format = Format::Codebook;
                }
                reading.within(&choice.place)
            };
            sink(name, reading.map(labelled));
        });
        Ok(())
    }

    /// The comments, and whatever stands above the header.
    fn prose(&self) -> Prose {
        let mut prose = Prose::default();
        let top = self.header.as_ref().map_or(self.start, |(line, _)| *line);
        for (text, line) in self.text.lines().zip(1..) {
            let text = text.trim_matches(rows::is_separator);
            if is_comment(text) || split_comment(text).0.is_empty() {
                prose.hear(line, text);
            } else if line < top {
                // A preamble has a name and its value in two fields.
                prose.hear(
                    line,
                    &text.replacen(
                        [',', ';', '\t'],
                        ": ",
                        usize::from(rows::tokens(text).count() <= 3),
                    ),
                );
                prose.notes.push(format!("skipped line {line}, {}", quote(text)));
            }
        }
        prose
    }
}
