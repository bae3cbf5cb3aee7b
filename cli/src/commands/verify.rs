//! `cwc verify`

use std::io::{Write, stdout};
use std::path::PathBuf;

use anyhow::Result;
use cwc_codes::Reading;
use serde_json::{Value, json};

use crate::console::exit::{Exit, complain};
use crate::files::{self, Claims};

/// Check that files hold valid codes. No database is needed
#[derive(clap::Args)]
#[command(after_help = "Examples:
  cwc verify a28.8.6.132H
  cwc verify --cell 28,8,6 - < words.txt
  cwc verify --json codes/")]
pub struct Args {
    /// Files in any format, folders, or - for standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    claims: Claims,
    /// Print a JSON object for each file, one a line
    #[arg(long)]
    json: bool,
}

impl Args {
    pub fn run(self) -> Result<Exit> {
        let mut exit = Exit::Done;
        for file in files::walk(&self.paths) {
            let name = file.as_ref().ok().map(files::CodeFile::name);
            let reading = file.and_then(|file| file.read(self.claims));
            if let Err(error) = &reading {
                exit = exit.max(complain(error));
            }
            let line = match (&reading, name) {
                (_, name) if self.json => object(name, &reading).to_string(),
                (Ok(reading), Some(name)) => {
                    format!(
                        "{name}: {}, valid ({})",
                        files::claim(reading),
                        files::remarks(reading)
                    )
                }
                _ => continue,
            };
            match writeln!(stdout(), "{line}") {
                // With nobody reading, the exit status must still speak for every file.
                Err(error) if error.kind() == std::io::ErrorKind::BrokenPipe => {}
                written => written?,
            }
        }
        Ok(exit)
    }
}

fn object(file: Option<String>, reading: &Result<Reading>) -> Value {
    match reading {
        Ok(Reading { code, format, notes, .. }) => json!({
            "file": file, "n": code.cell().n(), "d": code.cell().d(), "w": code.cell().w(),
            "size": code.size(), "valid": true, "format": format.name(), "notes": notes,
            "hash": cwc_proto::hash(code),
        }),
        Err(error) => json!({
            "file": file, "n": null, "d": null, "w": null, "size": null, "valid": false,
            "error": error.root_cause().to_string(),
        }),
    }
}
