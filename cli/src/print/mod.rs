//! Tables for terminals, spreadsheets and papers. Users' text stays text in each.

pub mod bounds;
pub mod csv;
pub mod grid;
pub mod groups;
pub mod latex;
pub mod warn;

use std::fmt::Display;
use std::io::{self, Write};

use cwc_proto::view::escaped;
pub use cwc_proto::view::plain;

pub fn or_dash(value: Option<impl Display>) -> String {
    value.map_or_else(|| "-".to_owned(), |value| value.to_string())
}

/// Such as "1 code" or "2 codes".
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// Lines up rows. `layout` has a `<` or a `>` for each column: flush left or flush right.
pub fn columns(out: &mut impl Write, layout: &str, rows: &[Vec<String>]) -> io::Result<()> {
    let width = |column: usize| {
        rows.iter().filter_map(|row| row.get(column)).map(|field| length(field)).max()
    };
    let widths: Vec<usize> = (0..layout.len()).map(|column| width(column).unwrap_or(0)).collect();
    for row in rows {
        let mut line = String::new();
        for ((field, side), width) in row.iter().zip(layout.chars()).zip(&widths) {
            let (field, gap) = (plain(field), " ".repeat(width - length(field)));
            line += &if side == '<' { field + &gap } else { gap + &field };
            line += "  ";
        }
        writeln!(out, "{}", line.trim_end())?;
    }
    Ok(())
}

fn length(field: &str) -> usize {
    field.chars().count()
}

/// Unlike `serde_json::to_writer`, this reports a closed pipe as an I/O error.
pub fn json(out: &mut impl Write, value: &impl serde::Serialize) -> io::Result<()> {
    writeln!(out, "{}", escaped(&serde_json::to_string_pretty(value)?))
}

pub fn json_line(out: &mut impl Write, value: &impl serde::Serialize) -> io::Result<()> {
    writeln!(out, "{}", escaped(&serde_json::to_string(value)?))
}
