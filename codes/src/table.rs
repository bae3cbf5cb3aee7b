//! Tables of cells, as spreadsheets save them and as Markdown or LaTeX has them.

use csv::{ReaderBuilder, StringRecord, Trim};

use crate::text::{decode, is_comment, is_garbled, quote};
use crate::{Cell, CellError};

/// Titles and notes may take this many lines before the header.
const PREAMBLE: usize = 100;
const MOST_COLUMNS: usize = 1000;
const PARAMETERS: [&str; 3] = ["n", "d", "w"];
/// The column that may stand for all three.
const CELL: &str = "cell";
/// Other names of columns.
const ALIASES: [(&str, &[&str]); 6] = [
    ("n", &["length"]),
    ("d", &["distance", "min distance", "minimum distance"]),
    ("w", &["weight"]),
    (CELL, &["a(n,d,w)", "(n,d,w)", "n,d,w"]),
    ("lower", &["lower bound", "lowerbound", "lb"]),
    ("upper", &["upper bound", "upperbound", "ub"]),
];
/// Markdown's and LaTeX's, whose tables have rules, emphasis and text around them.
const TYPESET: [u8; 2] = *b"|&";

/// With their lines.
pub(crate) type Records<'a> = Box<dyn Iterator<Item = (usize, StringRecord)> + 'a>;

/// The message names the line, but not the file.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct TableError(pub(crate) String);

/// The rows under a header that names the columns n, d and w, or else one column `cell`.
///
/// Commas, semicolons, tabs, bars, `&` or spaces separate fields. Column names ignore case. A title above
/// the header, `#` comments, empty rows and repeats of the header are skipped.
#[derive(Clone, Debug)]
pub struct Table {
    columns: Vec<String>,
    records: Vec<(usize, StringRecord)>,
}

#[derive(Clone, Copy, Debug)]
pub struct Row<'a> {
    columns: &'a [String],
    line: usize,
    record: &'a StringRecord,
}

impl Table {
    pub fn read(bytes: &[u8]) -> Result<Self, TableError> {
        let text = decode(bytes).map_err(|error| TableError(error.to_string()))?;
        if let Some((columns, records)) = split(&text, &PARAMETERS, b",;\t|&") {
            return Self::below(columns, records);
        }
        if let Some((columns, records)) = split(&text, &[CELL], b",;\t|&") {
            let at = columns.iter().position(|name| name == CELL).unwrap_or_default();
            let records: Vec<_> = records.map(|(line, row)| (line, rejoin(row, at))).collect();
            // Biologists' tables have cells of another kind.
            if records.iter().filter_map(|(_, record)| record.get(at)).any(is_cell) {
                return Self::below(columns, records.into_iter());
            }
        }
        if let Some((columns, records)) = split(&text, &PARAMETERS, b" ") {
            let table = Self::below(columns, records)?;
            // Nothing shows which field is empty.
            if let Some(row) = table.rows().find(|row| row.record.len() < row.columns.len()) {
                return Err(row.error("a field is missing; write - for an empty one"));
            }
            return Ok(table);
        }
        let cause = "no header row names the columns n, d and w, or a column of cells";
        Err(TableError(cause.to_owned()))
    }

    fn below(
        columns: Vec<String>,
        records: impl Iterator<Item = (usize, StringRecord)>,
    ) -> Result<Self, TableError> {
        let is_data = |record: &StringRecord| {
            record.iter().find(|field| !field.is_empty()).is_some_and(|f| !is_comment(f))
                && (record.len() != columns.len() || names(record) != columns)
        };
        let records = records.filter(|(_, record)| is_data(record)).collect();
        let table = Self { columns, records };
        for row in table.rows() {
            if row.record.iter().skip(row.columns.len()).any(|field| !field.is_empty()) {
                return Err(row.error("there are more fields than the header has columns"));
            }
        }
        Ok(table)
    }

    /// `column` is in lower case.
    pub fn has(&self, column: &str) -> bool {
        self.columns.iter().any(|name| name == column)
    }

    pub fn rows(&self) -> impl Iterator<Item = Row<'_>> {
        let columns = &self.columns[..];
        self.records.iter().map(move |(line, record)| Row { columns, line: *line, record })
    }
}

impl<'a> Row<'a> {
    /// Counted from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// An error that names this row's line.
    pub fn error(&self, cause: impl std::fmt::Display) -> TableError {
        TableError(format!("line {}: {cause}", self.line))
    }

    /// The field, unless it is absent or empty. `column` is in lower case.
    pub fn text(&self, column: &str) -> Result<Option<&'a str>, TableError> {
        let mut places = (0..self.columns.len()).filter(|&index| self.columns[index] == column);
        let field = places.next().and_then(|index| self.record.get(index));
        if places.next().is_some() {
            return Err(TableError(format!("two columns are named {column}")));
        }
        if field.is_some_and(is_garbled) {
            return Err(self.error(format!("{column} is not Unicode; save the file as UTF-8")));
        }
        let blank = ["", "-", "NA", "N/A", "#N/A", "NaN", "null", "None"];
        Ok(field.filter(|field| !blank.iter().any(|blank| field.eq_ignore_ascii_case(blank))))
    }

    /// A whole number, which may be written `1204`, `1,204`, `1 204` or `1204.0`.
    pub fn number(&self, column: &str) -> Result<Option<u64>, TableError> {
        let Some(field) = self.text(column)? else { return Ok(None) };
        let cause = || format!("{column} is {}; write a whole number in digits", quote(field));
        whole_number(field).map(Some).ok_or_else(|| self.error(cause()))
    }

    pub fn cell(&self) -> Result<Cell, TableError> {
        let parameter = |column| match self.number(column)? {
            Some(number) => u32::try_from(number).map_err(|_| self.error("a number is too large")),
            None => Err(self.error(format!("{column} is missing"))),
        };
        if !has_all(self.columns, &PARAMETERS) {
            let text = self.text(CELL)?.ok_or_else(|| self.error("the cell is missing"))?;
            return text.parse().map_err(|cause| self.error(format!("{}: {cause}", quote(text))));
        }
        Cell::new(parameter("n")?, parameter("d")?, parameter("w")?).map_err(|e| self.error(e))
    }
}

/// The first header that has the `needed` columns, and the records under it.
fn split<'a>(
    text: &'a str,
    needed: &[&str],
    delimiters: &[u8],
) -> Option<(Vec<String>, Records<'a>)> {
    let mut start = 0;
    for (index, line) in text.split_inclusive('\n').take(PREAMBLE).enumerate() {
        start += line.len();
        for &delimiter in delimiters {
            if line.matches(char::from(delimiter)).count() > MOST_COLUMNS {
                continue;
            }
            let columns = records(line, delimiter, 0).next().map(|(_, record)| names(&record));
            // A title has spaces too, but does not start with a column.
            let is_header = |columns: &Vec<String>| {
                has_all(columns, needed)
                    && (delimiter != b' ' || needed.contains(&columns[0].as_str()))
            };
            if let Some(columns) = columns.filter(is_header) {
                return Some((columns, records(&text[start..], delimiter, index + 1)));
            }
        }
    }
    None
}

/// Mends the cell in the field `at`, if it was typed without quotes and so cut at its commas.
fn rejoin(record: StringRecord, at: usize) -> StringRecord {
    let fields: Vec<&str> = record.iter().collect();
    let end = at + PARAMETERS.len();
    match fields.get(at..end).map(|parts| parts.join(",")).filter(|text| is_cell(text)) {
        Some(cell) => [&fields[..at], &[&cell], &fields[end..]].concat().into(),
        None => record,
    }
}

/// Whether it has the form of one, so that a wrong number gets its own message.
fn is_cell(text: &str) -> bool {
    text.parse::<Cell>() != Err(CellError::Syntax)
}

/// The records of `text` with their line numbers, given that `above` lines precede it.
pub(crate) fn records(text: &str, delimiter: u8, above: usize) -> Records<'_> {
    let lines = (above + 1..).zip(text.lines());
    let is_rule = |line: &str| !line.contains(char::is_alphanumeric);
    if delimiter == b' ' {
        let lines = lines.filter(move |(_, line)| !is_rule(line));
        return Box::new(lines.map(|(at, line)| (at, line.split_whitespace().collect())));
    } else if TYPESET.contains(&delimiter) {
        let delimiter = char::from(delimiter);
        // Text around the table is passed over, but not a row that has lost its delimiters.
        let is_row = move |line: &str| {
            line.contains(delimiter) || line.starts_with(|c: char| c.is_ascii_digit())
        };
        let lines =
            lines.filter(move |(_, line)| is_row(line) && !is_rule(line) && !line.starts_with('%'));
        return Box::new(lines.map(move |(at, line)| {
            let line =
                line.trim().trim_start_matches("\\hline").split("\\\\").next().unwrap_or_default();
            (
                at,
                line.split(delimiter)
                    .map(|field| unquote(field.trim().trim_matches(['*', '`', '$'])))
                    .collect(),
            )
        }));
    }
    let mut builder = ReaderBuilder::new();
    builder.has_headers(false).flexible(true).trim(Trim::All).delimiter(delimiter);
    // Text in memory, with rows of any length, leaves the reader no way to fail.
    Box::new(builder.from_reader(text.as_bytes()).into_records().flatten().map(move |record| {
        let (line, byte) = record.position().map_or((0, 0), |at| (at.line(), at.byte()));
        let rest = text.as_bytes().get(byte as usize..).unwrap_or_default();
        let blank_lines = rest.iter().take_while(|&&byte| byte == b'\n').count();
        (above + line as usize + blank_lines, record.iter().map(unquote).collect())
    }))
}

/// The reader keeps the quotes of a field that has a space before them.
fn unquote(field: &str) -> &str {
    field.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(field).trim()
}

fn names(record: &StringRecord) -> Vec<String> {
    let mut names: Vec<String> = record.iter().map(str::to_lowercase).collect();
    for (name, others) in ALIASES {
        let is_other = |known: &String| {
            others.contains(&known.replace(['_', '-'], " ").replace(", ", ",").as_str())
        };
        if let Some(at) = names.iter().position(is_other).filter(|_| !has_all(&names, &[name])) {
            names[at] = name.to_owned();
        }
    }
    names
}

fn has_all(columns: &[String], needed: &[&str]) -> bool {
    needed.iter().all(|needed| columns.iter().any(|name| name == needed))
}

pub(crate) fn whole_number(field: &str) -> Option<u64> {
    let fractions = [".0", ".00", ",0", ",00"];
    let field = fractions.iter().find_map(|zeros| field.strip_suffix(zeros)).unwrap_or(field);
    // "1.000" could be one or a thousand, so a full stop never separates thousands.
    let groups: Vec<&str> = field.split([',', ' ', '\'', '’', '\u{A0}', '\u{202F}']).collect();
    let (first, rest) = groups.split_first()?;
    let grouped = (1..=3).contains(&first.len()) && rest.iter().all(|group| group.len() == 3);
    (rest.is_empty() || grouped).then(|| groups.concat().parse().ok())?
}
