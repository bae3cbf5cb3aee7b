//! Writes a file whole or not at all, and never over what must be spared.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use cwc_codes::{Cell, Code, Format, Group};
use cwc_proto::Client;
use cwc_proto::view::CellReport;
use tempfile::NamedTempFile;

use super::spare::{self, Extent};

/// What was at `path` stays there until `fill` has succeeded.
pub fn save(path: &Path, fill: impl FnOnce(&mut File) -> io::Result<()>) -> Result<()> {
    replace(path, None, &[], fill).with_context(|| failure(path))
}

/// For a file that cwc keeps itself, in which there is nothing to spare.
pub fn overwrite(path: &Path, bytes: &[u8]) -> Result<()> {
    let write = || {
        let mut draft = draft(path)?;
        io::Write::write_all(&mut draft, bytes)?;
        anyhow::Ok(draft.persist(path).map(drop).map_err(|failed| failed.error)?)
    };
    write().with_context(|| failure(path))
}

pub fn save_code(path: &Path, code: &Code, group: Option<&Group>, format: Format) -> Result<()> {
    Destination { path: path.to_owned(), stored: Vec::new() }.save(code, group, format)
}

/// Fails if `path` is part of a database, or of the one that is about to be created at `own`.
pub fn spare_database(path: &Path, own: Option<&Path>) -> Result<()> {
    spare::database(path, own).with_context(|| failure(path))
}

/// A file that the user has named for a code.
pub struct Destination {
    path: PathBuf,
    /// Its codes of other cells. The database matches them, so nothing is lost with them.
    stored: Vec<Extent>,
}

impl Destination {
    /// Fails now if no code of `cell` with up to `most` words could be saved. Changes nothing.
    pub async fn new(client: &Client, path: &Path, cell: Cell, most: u64) -> Result<Self> {
        let examine = async {
            let (contents, mut stored) = (spare::contents(path, Some(cell))?, Vec::new());
            for &(other, _) in contents.codes.iter().filter(|code| code.0 != cell.canonical()) {
                let size = CellReport::fetch(client, other).await?.bound.size;
                stored.push((other, size.unwrap_or(0) as usize));
            }
            contents
                .yield_to(&[(cell.canonical(), most.try_into().unwrap_or(usize::MAX))], &stored)?;
            if !is_stream(path) {
                draft(&spare::resolve(path))?;
            }
            anyhow::Ok(Self { path: path.to_owned(), stored })
        };
        examine.await.with_context(|| failure(path))
    }

    pub fn save(&self, code: &Code, group: Option<&Group>, format: Format) -> Result<()> {
        let fill = |file: &mut File| cwc_codes::write(file, code, group, format);
        replace(&self.path, Some(code), &self.stored, fill).with_context(|| failure(&self.path))
    }

    pub fn save_base_blocks(&self, code: &Code) -> Result<()> {
        let fill = |file: &mut File| cwc_codes::write_base_blocks(file, code);
        replace(&self.path, Some(code), &self.stored, fill).with_context(|| failure(&self.path))
    }
}

fn failure(path: &Path) -> String {
    format!("cannot write {}", super::name(path))
}

/// A pipe or a device is written through, not replaced. So is a file that the shell has opened.
fn is_stream(path: &Path) -> bool {
    ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc"].iter().any(|start| path.starts_with(start))
        || path.metadata().is_ok_and(|found| !found.is_file() && !found.is_dir())
}

/// An empty file beside `path`, which only those who can read that one can read.
fn draft(path: &Path) -> Result<NamedTempFile> {
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    if let Ok(old) = path.metadata() {
        ensure!(old.is_file(), "it is a folder");
        ensure!(!old.permissions().readonly(), "it is read-only");
        builder.permissions(old.permissions());
    }
    let draft = builder.prefix(".cwc-").suffix(".part").tempfile_in(path.with_file_name(""));
    // Its own error would name the draft.
    Ok(draft.map_err(|error| io::Error::from(error.kind()))?)
}

fn replace(
    path: &Path,
    code: Option<&Code>,
    stored: &[Extent],
    fill: impl FnOnce(&mut File) -> io::Result<()>,
) -> Result<()> {
    let (cell, extent) = (code.map(Code::cell), code.map(|c| (c.cell().canonical(), c.size())));
    if is_stream(path) {
        spare::database(path, None)?;
        return Ok(fill(&mut File::options().append(true).open(path)?)?);
    }
    let target = spare::resolve(path);
    spare::database(&target, None)?;
    let mut draft = draft(&target)?;
    fill(draft.as_file_mut())?;
    // Looked at last, since another process may have written it meanwhile.
    if target.exists() {
        let new = fs::read(draft.path())?;
        if target.metadata()?.len() == new.len() as u64 && fs::read(&target)? == new {
            return Ok(());
        }
        let old = spare::contents(path, cell)?;
        let new = match extent {
            None if !old.codes.is_empty() => spare::codes(&new, path, None),
            extent => Vec::from_iter(extent),
        };
        old.yield_to(&new, stored)?;
        // Or a power cut could leave neither.
        draft.as_file().sync_all()?;
    }
    draft.persist(target).map_err(|failed| failed.error)?;
    Ok(())
}
