//! A checkout's `records/`: the codes of its atlas that pass the built-in references.

use std::collections::BTreeMap;
use std::fmt::Write as _;
use std::fs;
use std::path::Path;

use anyhow::{Context, Result, anyhow};
use cwc_atlas::Entry;
use cwc_codes::reference::built_in;
use cwc_codes::{Cell, Format, Reference};
use flate2::Compression;
use flate2::write::GzEncoder;
use sha2::{Digest, Sha256};

use crate::files;

/// In the folder's README, all after this line is written anew.
const TABLE: &str =
    "| cell | size | reference | its source | its date | run |\n|---|---|---|---|---|---|\n";

/// Of equal figures the latest stands, as in `cwc bounds`.
pub fn strongest(published: &[Reference], cell: Cell) -> Option<&Reference> {
    published
        .iter()
        .filter(|figure| figure.cell == cell)
        .max_by_key(|figure| (figure.lower, figure.date))
}

/// Returns the number of records.
pub fn export(root: &Path, entries: &BTreeMap<Cell, Entry>) -> Result<usize> {
    let (folder, published) = (root.join("records"), built_in());
    let readme = fs::read_to_string(folder.join("README.md")).context("records/README.md")?;
    let mut readme = readme.split(TABLE).next().unwrap_or_default().to_owned() + TABLE;
    let (mut entries, mut sums) = (Vec::from_iter(entries), BTreeMap::new());
    entries.sort_by_key(|(cell, _)| (cell.d(), cell.w(), cell.n()));
    for (&cell, entry @ Entry { size, run, .. }) in entries {
        let Some(Reference { lower: Some(prior), source, date, .. }) = strongest(&published, cell)
        else {
            continue;
        };
        if size > prior {
            let name = format!("a{}.{size}.gz", entry.file_name());
            if !folder.join(&name).exists() {
                let file = fs::read(root.join("atlas/codes").join(entry.file_name()))?;
                let (code, _) =
                    entry.code_from(&file).map_err(|cause| anyhow!("{cell}: {cause}"))?;
                files::save(&folder.join(&name), |out| {
                    let mut packed = GzEncoder::new(out, Compression::default());
                    cwc_codes::write(&mut packed, &code, None, Format::Bits)
                        .and_then(|()| packed.try_finish())
                })?;
            }
            let sum = Sha256::digest(fs::read(folder.join(&name))?);
            sums.insert(name, String::from_iter(sum.iter().map(|byte| format!("{byte:02x}"))));
            writeln!(readme, "| {cell} | {size} | {prior} | {source} | {date} | {run} |")?;
        }
    }
    for file in fs::read_dir(&folder)? {
        let name = file?.file_name().to_string_lossy().into_owned();
        if name.ends_with(".gz") && !sums.contains_key(&name) {
            fs::remove_file(folder.join(name))?;
        }
    }
    files::overwrite(&folder.join("README.md"), readme.as_bytes())?;
    let lines = String::from_iter(sums.iter().map(|(name, sum)| format!("{sum}  {name}\n")));
    files::overwrite(&folder.join("SHA256SUMS"), lines.as_bytes())?;
    Ok(sums.len())
}
