//! Reads a codebook with all its names: either of MERlin's forms, starfish's, or bare rows of bits.

use serde::Deserialize;

use super::sheet::{Line, Sheet, column, error, field, id_column, name_column, whole};
use super::{Book, MOST_ROWS, Row};
use crate::table::TableError;
use crate::text::{decode, quote};
use crate::{Cell, Word};

#[derive(Deserialize)]
struct Starfish {
    mappings: Vec<Mapping>,
}

#[derive(Deserialize)]
struct Mapping {
    codeword: Vec<Spot>,
    target: String,
}

#[derive(Deserialize)]
struct Spot {
    r: u8,
    c: u8,
    v: f64,
}

impl Book {
    /// `channels` are those of a starfish book, if more than its words show.
    pub fn read(bytes: &[u8], channels: Option<u32>) -> Result<Self, TableError> {
        let text = decode(bytes).map_err(|error| TableError(error.to_string()))?;
        let book = match text.trim_start().chars().next() {
            Some('{') => {
                serde_json::from_str(&text).map(|own: Starfish| starfish(own.mappings, channels))
            }
            Some('[') => serde_json::from_str(&text).map(|mappings| starfish(mappings, channels)),
            _ => Ok(table(Sheet::read(bytes, |first| first.contains(' '))?)),
        };
        let book =
            book.map_err(|cause| TableError(format!("it is no starfish codebook: {cause}")))??;
        match book.rows.len() {
            1..=MOST_ROWS => Ok(book),
            _ => Err(TableError(format!("a codebook has from 1 to {MOST_ROWS} rows"))),
        }
    }
}

fn too_long() -> TableError {
    TableError(format!("a codebook has from 1 to {} bits", Cell::MAX_N))
}

fn starfish(mappings: Vec<Mapping>, channels: Option<u32>) -> Result<Book, TableError> {
    let count = |of: fn(&Spot) -> u8| {
        mappings
            .iter()
            .flat_map(|own| &own.codeword)
            .map(|spot| u32::from(of(spot)) + 1)
            .max()
            .unwrap_or(1)
    };
    let channels = count(|spot| spot.c).max(channels.unwrap_or(1));
    let bit = |spot: &Spot| u32::from(spot.r) * channels + u32::from(spot.c);
    let last = mappings.iter().flat_map(|own| &own.codeword).map(bit).max();
    let mut book = Book { channels: Some(channels), ..Book::default() };
    book.lengthen(1 + last.filter(|&last| last < Cell::MAX_N).ok_or_else(too_long)?);
    for Mapping { codeword, target } in mappings {
        if codeword.iter().any(|spot| spot.v != 0.0 && spot.v != 1.0) {
            return Err(TableError(format!(
                "{} has a value that is neither 0 nor 1",
                quote(&target)
            )));
        }
        let word =
            codeword.iter().fold(0, |word, spot| word | Word::from(spot.v == 1.0) << bit(spot));
        book.rows.push(Row { id: target.clone(), name: target, word, extras: Vec::new() });
    }
    Ok(book)
}

fn bit(text: &str) -> Option<bool> {
    match text.to_lowercase().as_str() {
        "false" => Some(false),
        "true" => Some(true),
        _ => whole(text).filter(|&own| own < 2).map(|own| own == 1),
    }
}

/// The bits of a barcode such as `0110` or `0 1 1 0`.
fn barcode(text: &str) -> Option<Vec<bool>> {
    let digits = text.chars().filter(|c| !" ,[]'".contains(*c));
    digits.map(|c| c.to_digit(2).map(|digit| digit == 1)).collect()
}

fn table(Sheet { above, mut lines, .. }: Sheet) -> Result<Book, TableError> {
    // MERlin's older form names the bits above the header.
    let named = above.into_iter().find(|line| line.1[0].eq_ignore_ascii_case("bit_names"));
    let mut book =
        Book { bits: named.map_or(Vec::new(), |line| line.1[1..].to_vec()), ..Book::default() };
    if lines.first().is_some_and(|first| barcode(&first.1.concat()).is_some()) {
        let name = |(number, (line, fields)): (usize, Line)| {
            (line, vec![format!("word{number}"), fields.concat()])
        };
        let header = (0, vec!["name".to_owned(), "barcode".to_owned()]);
        lines = [header].into_iter().chain((1..).zip(lines).map(name)).collect();
    }
    let Some(((first, header), lines)) = lines.split_first() else { return Ok(book) };
    let (id, joined) = (id_column(header), column(header, &["barcode", "codeword"]));
    let name = name_column(header).or(id).or(header[0].is_empty().then_some(0));
    let name = name.ok_or_else(|| error(*first, "the header has no column `name`"))?;
    // A column of bits with a misprint must not pass for one of remarks.
    let has_bits = |&at: &usize| {
        let bits = lines.iter().filter(|line| field(&line.1, Some(at)).and_then(bit).is_some());
        joined.is_none() && 2 * bits.count() > lines.len()
    };
    // A nameless column is a data frame's index.
    let rest = (0..header.len())
        .filter(|&at| ![Some(name), id, joined].contains(&Some(at)) && !header[at].is_empty());
    let (columns, extras): (Vec<usize>, Vec<usize>) = rest.partition(has_bits);
    book.extras = extras.iter().map(|&at| header[at].clone()).collect();
    if joined.is_none() {
        book.bits = columns.iter().map(|&at| header[at].clone()).collect();
    }
    for (line, fields) in lines {
        let text = |at| field(fields, at).unwrap_or_default();
        let bits: Option<Vec<bool>> = match joined {
            Some(_) => barcode(text(joined)),
            None => columns.iter().map(|&at| bit(text(Some(at)))).collect(),
        };
        let bits = bits.ok_or_else(|| error(*line, "a bit is neither 0 nor 1"))?;
        if !(1..=Cell::MAX_N as usize).contains(&bits.len()) {
            return Err(too_long());
        } else if book.bits.is_empty() {
            book.lengthen(bits.len() as u32);
        }
        if fields.len() > header.len() {
            return Err(error(*line, "it has more fields than the header"));
        } else if bits.len() != book.bits.len() {
            let cause = format!(
                "it has {} bits, not {}; a spreadsheet may have dropped zeros",
                bits.len(),
                book.bits.len()
            );
            return Err(error(*line, cause));
        }
        book.rows.push(Row {
            name: text(Some(name)).to_owned(),
            id: text(id.or(Some(name))).to_owned(),
            word: bits.iter().rfold(0, |word, &bit| word << 1 | Word::from(bit)),
            extras: extras.iter().map(|&at| text(Some(at)).to_owned()).collect(),
        });
    }
    Ok(book)
}
