//! `index.csv`, which carries sources and credits from an export to an import.

use std::path::Path;

use anyhow::{Context, Result};
use cwc_codes::derive::Derivation;
use cwc_codes::table::{Row, Table};

use super::CodeFile;
use crate::print::csv::unguard;

pub const NAME: &str = "index.csv";
pub const MAX_BYTES: u64 = 64 << 20;

/// The files that a folder's index lists, in its order.
pub fn read(folder: &Path) -> Result<Vec<CodeFile>> {
    let path = folder.join(NAME);
    if !path.is_file() {
        return Ok(Vec::new());
    }
    let table = Table::read(&super::read(&path, MAX_BYTES)?);
    let file = |row: Row<'_>| {
        let text = |column| row.text(column).map(|text| text.map(|text| unguard(text).to_owned()));
        let path = folder.join(text("file")?.unwrap_or_default());
        let source = text("source")?;
        // One that somebody also published comes back as an import, to keep that credit.
        let derivation =
            row.text("method")?.and_then(Derivation::named).filter(|_| source.is_none());
        Ok(CodeFile { path, part: None, source, credit: text("credit")?, derivation })
    };
    table.and_then(|table| table.rows().map(file).collect()).with_context(|| super::name(&path))
}
