//! A list of names, with any ids and abundances.

use std::collections::HashMap;

use super::sheet::{Sheet, column, error, field, id_column, name_column};
use super::{MOST_ROWS, is_blank};
use crate::table::TableError;
use crate::text::quote;

const ABUNDANCE: [&str; 2] = ["abundance", "abundances"];
/// Sums of squares of a million of these are still finite.
const MOST_ABUNDANCE: f64 = 1e100;

#[derive(Clone, Debug, PartialEq)]
pub struct Name {
    pub name: String,
    pub id: Option<String>,
    /// Set for all the names of a file, or for none.
    pub abundance: Option<f64>,
}

/// A name on each line, or a table with a header.
pub fn read_names(bytes: &[u8]) -> Result<Vec<Name>, TableError> {
    let Sheet { delimiter, lines, .. } =
        Sheet::read(bytes, |first| first.to_lowercase().contains(" abundance"))?;
    let (line, first) = lines.first().ok_or_else(|| TableError("it has no names".to_owned()))?;
    let (id, abundance) = (id_column(first), column(first, &ABUNDANCE));
    let has_header = name_column(first).or(id).or(abundance).is_some();
    if !has_header && first.len() > 1 {
        return Err(error(*line, "give one name on each line, or a header with the column `name`"));
    } else if lines.len() > MOST_ROWS + usize::from(has_header) {
        return Err(TableError(format!("a codebook has at most {MOST_ROWS} rows")));
    }
    let other = (0..first.len()).find(|&at| ![id, abundance].contains(&Some(at)));
    let name = name_column(first).or(id).or(other);
    let (mut names, mut seen) = (Vec::new(), HashMap::new());
    for (line, fields) in &lines[usize::from(has_header)..] {
        if fields.len() > first.len() {
            return Err(error(*line, "it has more fields than the first line"));
        }
        let name = field(fields, name).ok_or_else(|| error(*line, "the name is missing"))?;
        if let Some(earlier) = seen.insert(name, line) {
            return Err(error(*line, format!("{} is on line {earlier} too", quote(name))));
        }
        let abundance = match field(fields, abundance) {
            Some(text) => Some(number(text, delimiter).map_err(|cause| error(*line, cause))?),
            None if abundance.is_none() => None,
            None if is_blank(name) => Some(0.0),
            None => return Err(error(*line, format!("{} has no abundance", quote(name)))),
        };
        names.push(Name {
            name: name.to_owned(),
            id: field(fields, id).map(str::to_owned),
            abundance,
        });
    }
    if names.is_empty() { Err(TableError("it has no names".to_owned())) } else { Ok(names) }
}

/// Spreadsheets that part fields with semicolons write a decimal comma.
fn number(text: &str, delimiter: u8) -> Result<f64, String> {
    let (marks, spaces) = ([',', '.'], [' ', '\u{A0}', '\u{202F}', '\'']);
    // Of two kinds of mark, the first parts the thousands.
    let first = text
        .chars()
        .find(|c| marks.contains(c))
        .filter(|_| marks.iter().all(|&mark| text.contains(mark)));
    let digits = text.replace(|c| Some(c) == first || spaces.contains(&c), "");
    let is_grouped = first.is_none()
        && text.rsplit_once(',').is_some_and(|(start, end)| end.len() == 3 && start != "0");
    if is_grouped && delimiter != b';' {
        return Err(format!(
            "the comma in {} may mark thousands or a fraction; leave it out, or use a point",
            quote(text)
        ));
    }
    let number =
        digits.replace(',', ".").parse().ok().filter(|own| (0.0..=MOST_ABUNDANCE).contains(own));
    number.ok_or_else(|| format!("an abundance is a number from 0 up, not {}", quote(text)))
}
