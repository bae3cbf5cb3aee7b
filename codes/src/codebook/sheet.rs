//! A small table as people type or save it.

use crate::table::{TableError, records};
use crate::text::{decode, is_comment, is_garbled};

/// Other names of the column `name`.
const NAMES: [&str; 10] = [
    "name",
    "names",
    "gene",
    "genes",
    "gene name",
    "genename",
    "symbol",
    "gene symbol",
    "target",
    "targets",
];

/// The header is among this many lines.
const TITLE_LINES: usize = 10;

/// A line's number and its fields, of which the last is not empty.
pub type Line = (usize, Vec<String>);

pub struct Sheet {
    pub delimiter: u8,
    /// Those before the header.
    pub above: Vec<Line>,
    pub lines: Vec<Line>,
}

impl Sheet {
    /// Spaces separate fields only where the first line has no other delimiter, and `is_spaced`.
    pub fn read(bytes: &[u8], is_spaced: fn(&str) -> bool) -> Result<Self, TableError> {
        let text = decode(bytes).map_err(|error| TableError(error.to_string()))?;
        let is_remark = |line: &str| {
            is_comment(line.trim_start_matches([' ', '"'])) || line.starts_with("sep=")
        };
        let text = Vec::from_iter(text.lines().map(|line| if is_remark(line) { "" } else { line }))
            .join("\n");
        let filled = || text.lines().map(str::trim).filter(|line| !line.is_empty());
        let is_header = |line: &&str| {
            let fields = Vec::from_iter(
                line.split([',', ';', '\t']).map(|field| field.trim_matches([' ', '"']).to_owned()),
            );
            fields.len() > 1 && name_column(&fields).is_some()
        };
        let first =
            filled().take(TITLE_LINES).find(is_header).or(filled().next()).unwrap_or_default();
        let delimiter =
            b",;\t".iter().copied().max_by_key(|&own| first.matches(char::from(own)).count());
        let delimiter = delimiter.filter(|&own| first.contains(char::from(own)));
        let delimiter = delimiter.unwrap_or(if is_spaced(first) { b' ' } else { b',' });
        let mut lines = Vec::new();
        for (line, record) in records(&text, delimiter, 0) {
            let mut fields = Vec::from_iter(record.iter().map(str::to_owned));
            while fields.pop_if(|field| field.is_empty()).is_some() {}
            if fields.iter().any(|field| is_garbled(field)) {
                return Err(error(line, "the text is not Unicode; save the file as UTF-8"));
            } else if fields
                .iter()
                .any(|field| field.contains(|c: char| c.is_control() && c != '\t'))
            {
                return Err(error(
                    line,
                    "a field has a control character, or a quote that is not closed",
                ));
            }
            lines.extend((!fields.is_empty()).then_some((line, fields)));
        }
        let header = lines
            .iter()
            .take(TITLE_LINES)
            .position(|line: &Line| line.1.len() > 1 && name_column(&line.1).is_some());
        let above = lines.drain(..header.unwrap_or(0)).collect();
        // A spreadsheet's last row may add up the others.
        lines.pop_if(|last| {
            header.is_some()
                && ["total", "totals", "sum"].contains(&last.1[0].to_lowercase().as_str())
        });
        Ok(Self { delimiter, above, lines })
    }
}

pub fn error(line: usize, cause: impl std::fmt::Display) -> TableError {
    TableError(format!("line {line}: {cause}"))
}

/// The place of the first of these names that the header has, whatever its case.
pub fn column(header: &[String], names: &[&str]) -> Option<usize> {
    let is =
        |own: &String, name: &str| own.replace(['_', '-', '.'], " ").eq_ignore_ascii_case(name);
    names.iter().find_map(|name| header.iter().position(|own| is(own, name)))
}

pub fn name_column(header: &[String]) -> Option<usize> {
    column(header, &NAMES)
}

pub fn id_column(header: &[String]) -> Option<usize> {
    column(header, &["id", "transcript id", "gene id"])
}

pub fn field(fields: &[String], column: Option<usize>) -> Option<&str> {
    fields.get(column?).map(String::as_str).filter(|field| !field.is_empty())
}

/// Such as `3`, `3.0` or `3E+00`.
pub fn whole(text: &str) -> Option<usize> {
    let number = text.parse().ok().filter(|own: &f64| own.fract() == 0.0 && *own >= 0.0)?;
    Some(number as usize)
}
