//! Writes a file whole or not at all.

use std::fs::{self, File};
use std::io;
use std::path::Path;

use anyhow::{Context, Result};
use cwc_codes::{Code, Format, Group};

/// What was at `path` stays there until `fill` has succeeded.
pub fn save(path: &Path, fill: impl FnOnce(&mut File) -> io::Result<()>) -> Result<()> {
    replace(path, fill).with_context(|| format!("cannot write {}", super::name(path)))
}

pub fn save_code(path: &Path, code: &Code, group: Option<&Group>, format: Format) -> Result<()> {
    save(path, |file| cwc_codes::write(file, code, group, format))
}

fn replace(path: &Path, fill: impl FnOnce(&mut File) -> io::Result<()>) -> io::Result<()> {
    // A link, a pipe or a device is written through, not replaced.
    if path.symlink_metadata().is_ok_and(|found| !found.is_file()) {
        return fill(&mut File::create(path)?);
    }
    let draft = path.with_file_name(format!(".cwc-{}.part", std::process::id()));
    let written = fill(&mut File::create(&draft)?).and_then(|()| fs::rename(&draft, path));
    if written.is_err() {
        fs::remove_file(&draft).ok();
    }
    written
}
