//! `cwc export`

use std::path::PathBuf;

use anyhow::Result;
use clap::ArgGroup;
use cwc_codes::Format;

use crate::console::exit::Exit;
use crate::files::format_parser;
use crate::flags::cell;
use crate::flags::filter::Filter;
use crate::publish;
use crate::site::Site;

/// Write out a cell's best code, every cell's, or the records with their certificates
#[derive(clap::Args)]
#[command(group = ArgGroup::new("what").required(true), after_help = "Examples:
  cwc export 28 8 6 --format hex
  cwc export --all --out codes/
  cwc export --records --out submission/")]
pub struct Args {
    #[arg(group = "what", conflicts_with = "filter", help = cell::HELP)]
    cell: Vec<String>,
    /// Each cell's best code, named aN.D.W.SIZE, and an index.csv
    #[arg(long, group = "what", requires = "out")]
    all: bool,
    /// The codes above every reference, with a table, checksums and a checker
    #[arg(long, group = "what", requires = "out", conflicts_with = "format")]
    records: bool,
    /// The file, or the folder for --all and --records [default: standard output]
    #[arg(long, value_name = "PATH")]
    out: Option<PathBuf>,
    /// With --all, "orbit" writes bits for a code that has no group
    #[arg(long, value_parser = format_parser(), default_value = "bits")]
    format: Format,
    #[command(flatten)]
    filter: Filter,
}

impl Args {
    pub async fn run(self, site: &Site) -> Result<Exit> {
        let (cell, out) = (cell::optional(&self.cell)?, self.out.as_deref());
        site.read(async |client| {
            if let Some(cell) = cell {
                publish::one(&client, cell, self.format, out).await?;
                return publish::acknowledge(&client, cell).await;
            }
            let (bounds, folder) =
                (self.filter.bounds(&client).await?, out.unwrap_or(".".as_ref()));
            if self.records {
                publish::records(&client, bounds, folder).await
            } else {
                publish::all(&client, bounds, self.format, folder).await
            }
        })
        .await?;
        Ok(Exit::Done)
    }
}
