//! The codes named by `--from`.

use std::path::PathBuf;

use anyhow::{Context, Result};
use cwc_codes::{Hints, Reading};

pub fn read(paths: &[PathBuf]) -> Result<Vec<(PathBuf, Reading)>> {
    let mut seeds = Vec::new();
    for path in paths {
        let one = || {
            Ok::<_, anyhow::Error>(cwc_codes::read(
                &std::fs::read(path)?,
                Hints { path: Some(path), ..Hints::default() },
            )?)
        };
        seeds.push((path.clone(), one().with_context(|| path.display().to_string())?));
    }
    Ok(seeds)
}
