//! What no command may write over: a database, a secret, or a better code.

use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};
use cwc_codes::{Cell, Hints};
use cwc_proto::Token;

const SQLITE: &[u8; 16] = b"SQLite format 3\0";
/// SQLite takes a file whose name is a database's and one of these for its own.
const COMPANIONS: [&str; 3] = ["-wal", "-shm", "-journal"];
/// As many as Linux follows.
const MOST_LINKS: usize = 40;

/// A code's cell, with w ≤ n/2, and its size.
pub type Extent = (Cell, usize);

/// What would be lost with a file.
#[derive(Default)]
pub struct Contents {
    pub codes: Vec<Extent>,
    /// In a file that reads as no code, the lines that look like words.
    pub rows: usize,
}

/// Where a write to `path` would land, even if a link leads to no file yet.
pub fn resolve(path: &Path) -> PathBuf {
    let mut path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    for _ in 0..MOST_LINKS {
        let Ok(target) = fs::read_link(&path) else { break };
        path = path.with_file_name(target);
    }
    let folder = path.parent().and_then(|folder| folder.canonicalize().ok());
    folder.zip(path.file_name()).map(|(folder, name)| folder.join(name)).unwrap_or(path)
}

/// Fails if `path` is part of a database, or of the one that is about to be created at `own`.
pub fn database(path: &Path, own: Option<&Path>) -> Result<()> {
    let (path, own) = (resolve(path), own.map(resolve));
    let text = path.to_string_lossy();
    let owners = COMPANIONS.iter().filter_map(|ending| text.strip_suffix(ending)).map(Path::new);
    for file in owners.chain([&*path]) {
        let mut start = [0; SQLITE.len()];
        let is_sqlite = file.is_file()
            && File::open(file).and_then(|mut file| file.read_exact(&mut start)).is_ok()
            && start == *SQLITE;
        ensure!(!is_sqlite && own.as_deref() != Some(file), "it belongs to a database");
    }
    let is_postgres = path.ancestors().any(|folder| folder.join("PG_VERSION").is_file());
    ensure!(!is_postgres, "it belongs to a database");
    Ok(())
}

/// Fails if the file must be spared whatever is written. `cell` helps to read bare numbers.
pub fn contents(path: &Path, cell: Option<Cell>) -> Result<Contents> {
    database(path, None)?;
    if !path.is_file() {
        return Ok(Contents::default());
    }
    let bytes = super::read(path, super::MAX_CODE_BYTES)?;
    let codes = codes(&bytes, path, cell);
    // A token of hexadecimal digits reads as one word.
    if codes.iter().any(|&(found, size)| size > 1 || Some(found) == cell.map(Cell::canonical)) {
        return Ok(Contents { codes, rows: 0 });
    }
    let text = cwc_codes::text::decode(&bytes).map(|text| text.to_string()).ok();
    let is_binary = |letter: char| letter.is_ascii_control() && !letter.is_ascii_whitespace();
    let Some(text) = text.filter(|text| !text.contains(is_binary)) else {
        bail!("it holds data that is neither text nor a code");
    };
    let is_token = text.parse::<Token>().is_ok() && !text.trim().chars().all(|c| "01".contains(c));
    ensure!(!is_token && !text.contains("-----BEGIN "), "it holds a token or a key");
    ensure!(!text.contains("CREATE TABLE "), "it holds a dump of a database");
    let is_row = |line: &&str| {
        let start = line.trim_start_matches([' ', '\t', '{', '[', '(', '"']);
        start.starts_with(|letter: char| letter.is_ascii_hexdigit())
    };
    Ok(Contents { codes: Vec::new(), rows: text.lines().filter(is_row).count() })
}

/// The valid codes among the bytes, by the first reading that gives any.
pub fn codes(bytes: &[u8], path: &Path, cell: Option<Cell>) -> Vec<Extent> {
    let path = std::path::absolute(path).ok();
    let named = Hints { path: path.as_deref(), ..Hints::default() };
    let told = cell.map(|cell| Hints { cell: Some(cell), ..Hints::default() });
    let mut codes = Vec::new();
    // The name may be wrong, and the words still a code.
    for hints in [named, Hints::default()].into_iter().chain(told) {
        cwc_codes::read_each(bytes, hints, |_, reading| {
            codes.extend(reading.map(|read| (read.code.cell().canonical(), read.code.size())));
        });
        if !codes.is_empty() {
            break;
        }
    }
    codes
}

impl Contents {
    /// Fails unless each of its codes is matched by one of `new` or of `stored`.
    pub fn yield_to(&self, new: &[Extent], stored: &[Extent]) -> Result<()> {
        for &(cell, size) in &self.codes {
            let matches = |other: &Extent| other.0 == cell && other.1 >= size;
            let is_rival = new.iter().any(|other| other.0 == cell);
            let what = if is_rival { "a better code" } else { "another code" };
            ensure!(
                new.iter().chain(stored).any(matches),
                "it holds {what}, {cell} >= {size}; name another file, or delete this one"
            );
        }
        let is_longer = new.iter().any(|&(_, size)| self.rows > size);
        ensure!(!is_longer, "it reads as no code, but may hold a larger one");
        Ok(())
    }
}
