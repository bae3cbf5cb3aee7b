//! Finds the code files under folders.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow};
use cwc_codes::table::Table;

use super::{CodeFile, index};

/// The files named, and those under the folders named. A folder that cannot be read is an error
/// in its place.
pub fn walk(paths: &[PathBuf]) -> Vec<Result<CodeFile>> {
    let (mut found, mut seen) = (Vec::new(), HashSet::new());
    for path in paths {
        if !path.is_dir() {
            found.push(Ok(CodeFile::new(path.clone())));
            continue;
        }
        let (before, known) = (found.len(), seen.contains(&identity(path)));
        descend(path, &mut seen, &mut found);
        if found.len() == before && !known {
            found.push(Err(anyhow!("{}: the folder has no code files", super::name(path))));
        }
    }
    found
}

fn descend(folder: &Path, seen: &mut HashSet<PathBuf>, found: &mut Vec<Result<CodeFile>>) {
    // Links can lead in a circle.
    if !seen.insert(identity(folder)) {
        return;
    }
    let mut paths = match list(folder) {
        Ok(paths) => paths,
        Err(error) => return found.push(Err(error)),
    };
    match index::read(folder) {
        Ok(listed) => {
            let listed = listed.into_iter().filter(|file| paths.binary_search(&file.path).is_ok());
            let listed: Vec<CodeFile> = listed.collect();
            let taken: HashSet<_> = listed.iter().map(|file| &file.path).collect();
            paths.retain(|path| !taken.contains(path));
            found.extend(listed.into_iter().map(Ok));
        }
        Err(error) => found.push(Err(error)),
    }
    for path in paths {
        if path.is_dir() {
            descend(&path, seen, found);
        } else if may_be_code(&path) {
            found.push(Ok(CodeFile::new(path)));
        }
    }
}

fn identity(folder: &Path) -> PathBuf {
    folder.canonicalize().unwrap_or_else(|_| folder.to_owned())
}

/// In order, without hidden files.
fn list(folder: &Path) -> Result<Vec<PathBuf>> {
    let entries = fs::read_dir(folder).and_then(Iterator::collect::<Result<Vec<_>, _>>);
    let mut entries = entries.with_context(|| super::name(folder))?;
    entries.retain(|entry| !entry.file_name().to_string_lossy().starts_with('.'));
    let mut paths: Vec<PathBuf> = entries.iter().map(fs::DirEntry::path).collect();
    paths.sort();
    Ok(paths)
}

fn may_be_code(path: &Path) -> bool {
    let is_csv = path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("csv"));
    // Opening a pipe would wait for ever. A dead link is left in, to be reported.
    let special = path.exists() && !path.is_file();
    let is_table =
        || super::read(path, index::MAX_BYTES).is_ok_and(|csv| Table::read(&csv).is_ok());
    cwc_codes::may_hold_code(path) && !(special || (is_csv && is_table()))
}
