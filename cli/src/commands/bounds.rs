//! `cwc bounds`

use std::io::{BufWriter, Write, stdout};

use anyhow::Result;
use cwc_proto::view::{Figure, Standing};

use crate::console::exit::{Exit, note};
use crate::flags::filter::Filter;
use crate::print::{self, warn};
use crate::site::Site;

/// Compare the verified codes with the published bounds
#[derive(clap::Args)]
#[command(after_help = "Examples:
  cwc bounds --n 24..32 --d 8
  cwc bounds --d 10 --all --format grid
  cwc bounds --records --format latex")]
pub struct Args {
    #[command(flatten)]
    filter: Filter,
    /// Only codes larger than every reference
    #[arg(long)]
    records: bool,
    /// Also the cells that have a reference but no code
    #[arg(long, conflicts_with = "records")]
    all: bool,
    #[arg(long, value_enum, default_value_t = Layout::Table)]
    format: Layout,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Layout {
    Table,
    Grid,
    Csv,
    Json,
    Latex,
}

impl Args {
    pub async fn run(self, site: &Site) -> Result<Exit> {
        let chosen = async |client| {
            warn::contradictions(&client, |f: &Figure| self.filter.admits(f.n, f.d, f.w)).await?;
            self.filter.bounds(&client).await
        };
        let mut bounds = site.read(chosen).await?;
        bounds.retain(|bound| match bound.standing {
            Standing::Record => true,
            Standing::Missing => self.all,
            _ => !self.records,
        });
        let out = &mut BufWriter::new(stdout());
        match self.format {
            Layout::Table | Layout::Grid if bounds.is_empty() => note(self.why_none()),
            Layout::Table => print::bounds::table(out, &bounds)?,
            Layout::Grid => print::grid::grids(out, &bounds)?,
            Layout::Csv => print::csv::bounds(out, &bounds)?,
            Layout::Json => print::json(out, &bounds)?,
            Layout::Latex => print::latex::bounds(out, &bounds)?,
        }
        out.flush()?;
        warn::claims(&bounds);
        Ok(Exit::Done)
    }

    fn why_none(&self) -> &'static str {
        if self.records {
            "no code is above its reference"
        } else if self.all {
            "no such cell has a code or a reference"
        } else {
            "no codes: run cwc search or cwc import, or list the references with --all"
        }
    }
}
