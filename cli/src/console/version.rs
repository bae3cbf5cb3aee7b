//! `cwc --version`

use std::io::{Write, stdout};

use anyhow::{Context, Result};
use cwc_search::{Backend, signature};

use crate::console::exit::Exit;

/// The signature takes a short search to compute, so clap cannot be given this text beforehand.
pub fn print() -> Result<Exit> {
    let backend = match std::env::var("CWC_BACKEND") {
        Ok(name) => name.parse().context("CWC_BACKEND")?,
        Err(_) => Backend::best(),
    };
    let (version, name) = (env!("CARGO_PKG_VERSION"), backend.name());
    writeln!(stdout(), "cwc {version} (back end {name}, signature {:016x})", signature(backend))?;
    Ok(Exit::Done)
}
