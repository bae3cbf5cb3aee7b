//! `cwc reference`

use std::io::{Write, stdout};
use std::path::PathBuf;

use anyhow::{Context, Result};
use cwc_codes::Reference;
use cwc_codes::reference::{Date, read_csv};
use cwc_proto::{Client, v1};

use crate::console::exit::{Exit, note};
use crate::files;
use crate::print::count;
use crate::site::Site;

const MAX_BYTES: u64 = 8 << 20;

/// Published bounds, which decide what counts as a record
#[derive(clap::Args)]
pub struct Args {
    #[command(subcommand)]
    action: Action,
}

#[derive(clap::Subcommand)]
enum Action {
    Load(Load),
}

/// Add the bounds in CSV files with the columns n, d, w, and lower or upper
#[derive(clap::Args)]
#[command(after_help = "Examples:
  cwc reference load brouwer.csv
  cwc reference load new-codes.csv --source arXiv:2603.00174 --date 2026-03")]
struct Load {
    /// CSV files, or - for standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// For rows with no source of their own [default: the file's name]
    #[arg(long, value_name = "NAME")]
    source: Option<String>,
    /// For rows with no date of their own, nor one in the name of their source
    #[arg(long, value_name = "YYYY-MM-DD")]
    date: Option<Date>,
}

impl Args {
    pub async fn run(self, site: &Site) -> Result<Exit> {
        let Action::Load(Load { files, source, date }) = self.action;
        let mut references = Vec::new();
        for path in &files {
            let stem = files::name(path.file_stem().unwrap_or_default().as_ref());
            let table = files::read(path, MAX_BYTES)?;
            let sheet = read_csv(&table, source.as_ref().unwrap_or(&stem), date);
            let sheet = sheet.with_context(|| files::name(path))?;
            for row in sheet.skipped {
                note(format_args!("note: {}: {row}", files::name(path)));
            }
            references.extend(sheet.references);
        }
        let summary = site.write(async |client| load(&client, &references).await).await?;
        writeln!(stdout(), "{summary}")?;
        Ok(Exit::Done)
    }
}

/// Stores references, and says how many were new.
pub async fn load(client: &Client, references: &[Reference]) -> Result<String> {
    let request =
        v1::LoadReferencesRequest { references: references.iter().map(Into::into).collect() };
    let added = client.codes().load_references(request).await?.into_inner().added;
    Ok(format!("{}, {added} new", count(references.len(), "reference")))
}
