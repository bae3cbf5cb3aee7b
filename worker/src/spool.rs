//! Finds on disk, a file each, until a coordinator has them. Workers may share the folder.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use cwc_proto::v1;
use prost::Message;

const WAITING: &str = "find";
const REFUSED: &str = "refused";

/// Returns once the file would outlast a power cut. It has its name only when it is whole.
pub fn keep(folder: &Path, report: &v1::ReportChunk) -> io::Result<PathBuf> {
    fs::create_dir_all(folder)?;
    let mut draft = tempfile::NamedTempFile::new_in(folder)?;
    draft.write_all(&report.encode_to_vec())?;
    draft.as_file().sync_all()?;
    let name = getrandom::u64().map_err(|error| io::Error::other(error.to_string()))?;
    let path = folder.join(format!("{name:016x}.{WAITING}"));
    draft.persist(&path)?;
    // Not every system can sync a folder.
    File::open(folder).and_then(|folder| folder.sync_all()).ok();
    Ok(path)
}

pub fn waiting(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
    paths.filter(|path| path.extension().is_some_and(|end| end == WAITING)).collect()
}

pub fn read(path: &Path) -> io::Result<v1::ReportChunk> {
    let damaged = |error| io::Error::new(io::ErrorKind::InvalidData, error);
    v1::ReportChunk::decode(&fs::read(path)?[..]).map_err(damaged)
}

/// Another worker may have been first, so failure here and in [`set_aside`] means nothing.
pub fn remove(path: &Path) {
    fs::remove_file(path).ok();
}

/// Keeps a file for a person to look at.
pub fn set_aside(path: &Path) {
    fs::rename(path, path.with_extension(REFUSED)).ok();
}
