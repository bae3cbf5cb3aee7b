//! Runs a trial's campaigns, and keeps each in a folder named for all that decides its result.
//!
//! So a trial goes on after a kill, and trials with the same base run that only once.

use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Stdio;

use anyhow::{Context, Result, bail, ensure};
use cwc_codes::Cell;
use serde::Deserialize;
use sha2::{Digest, Sha256};
use tokio::process::Command;

use super::side::Side;
use super::suite::Patch;
use crate::files;

const CELLS: &str = "cells.txt";
const RESULT: &str = "result.json";

/// One campaign of one side.
#[derive(Clone)]
pub struct Run {
    program: PathBuf,
    flags: Vec<String>,
    cells: Vec<Cell>,
    pub folder: PathBuf,
}

/// What `campaign show --json` says.
#[derive(Deserialize)]
struct Shown {
    state: String,
    cells: Vec<Standing>,
}

#[derive(Deserialize)]
struct Standing {
    n: u32,
    d: u32,
    w: u32,
    size: usize,
}

/// A side's runs: every patch with its first seed, then with the next, and so on.
pub fn plan(
    side: &Side,
    suite: &[Patch],
    seeds: u32,
    ticks: u64,
    folder: &Path,
) -> Result<Vec<Run>> {
    let program = match &side.program {
        Some(name) => which::which(name)
            .with_context(|| format!("there is no program {}", files::name(name)))?,
        None => std::env::current_exe()?,
    };
    let build = Sha256::new_with_prefix(fs::read(&program)?);
    let run = |seed: u64, patch: &Patch| {
        let cells: Vec<_> = patch.iter().map(|&(cell, _)| cell).collect();
        let ticks = side.ticks.unwrap_or(ticks).saturating_mul(cells.len() as u64);
        let mut flags = side.flags();
        flags.extend([format!("--ticks={ticks}"), format!("--seed={seed}")]);
        let hash = build.clone().chain_update(flags.join("\0")).chain_update(list(&cells));
        let name: String = hash.finalize()[..10].iter().map(|byte| format!("{byte:02x}")).collect();
        Run { program: program.clone(), flags, cells, folder: folder.join(name) }
    };
    let seeds = (u64::from(side.seed)..).take(seeds as usize);
    Ok(seeds.flat_map(|seed| suite.iter().map(move |patch| run(seed, patch))).collect())
}

fn list(cells: &[Cell]) -> String {
    cells.iter().map(|cell| format!("{cell}\n")).collect()
}

impl Run {
    pub fn is_done(&self) -> bool {
        self.folder.exists()
    }

    /// The folder gets its name only when the campaign has finished.
    pub async fn perform(self) -> Result<()> {
        let parent = self.folder.parent().unwrap_or(&self.folder);
        fs::create_dir_all(parent)?;
        let draft = tempfile::Builder::new().prefix("unfinished-").tempdir_in(parent)?;
        fs::write(draft.path().join(CELLS), list(&self.cells))?;
        self.output(self.command(draft.path()).args(["run", CELLS]).args(&self.flags)).await?;
        let shown = self.output(self.command(draft.path()).args(["show", "1", "--json"])).await?;
        let state = serde_json::from_slice::<Shown>(&shown)?.state;
        ensure!(state == "finished", "a campaign was {state} before its end");
        files::save(&draft.path().join(RESULT), |file| std::io::Write::write_all(file, &shown))?;
        match fs::rename(draft.path(), &self.folder) {
            // Another trial in the same folder may have been first.
            Err(error) if !self.is_done() => Err(error.into()),
            _ => Ok(()),
        }
    }

    /// The verified size of each cell's best code.
    pub fn sizes(&self) -> Result<Vec<usize>> {
        let path = self.folder.join(RESULT);
        let read = || {
            let shown: Shown = serde_json::from_slice(&fs::read(&path)?)?;
            let size = |cell: &Cell| {
                let is_it = |s: &&Standing| (s.n, s.d, s.w) == (cell.n(), cell.d(), cell.w());
                shown.cells.iter().find(is_it).map(|standing| standing.size)
            };
            self.cells.iter().map(size).collect::<Option<_>>().context("a cell is missing")
        };
        read().with_context(|| format!("{} is damaged; delete its folder", files::name(&path)))
    }

    fn command(&self, folder: &Path) -> Command {
        let mut command = Command::new(&self.program);
        // The user's database, coordinator and hooks have no part in a trial.
        let is_ours = |name: &OsString| name.as_encoded_bytes().starts_with(b"CWC_");
        for name in std::env::vars_os().map(|(name, _)| name).filter(is_ours) {
            command.env_remove(name);
        }
        // Older builds know no such flag, and pass over the variable.
        command.env("CWC_NO_ATLAS", "1");
        command.arg("campaign").current_dir(folder).stdin(Stdio::null()).kill_on_drop(true);
        command
    }

    async fn output(&self, command: &mut Command) -> Result<Vec<u8>> {
        let output = command.output().await?;
        if !output.status.success() {
            let said = String::from_utf8_lossy(&output.stderr);
            let cause = said.lines().find_map(|line| line.strip_prefix("error: "));
            let (program, flags) = (files::name(&self.program), self.flags.join(" "));
            bail!("{program} {flags}: {}", cause.map_or(output.status.to_string(), str::to_owned));
        }
        Ok(output.stdout)
    }
}
