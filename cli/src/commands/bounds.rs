//! `cwc bounds`

use std::io::{BufWriter, Write, stdout};

use anyhow::Result;
use cwc_proto::view::{Figure, Order, Standing};

use crate::console::exit::{Exit, note};
use crate::flags::filter::Filter;
use crate::print::{self, warn};
use crate::site::Site;

/// Compare the verified codes with the published bounds
#[derive(clap::Args)]
#[command(after_help = "Examples:
  cwc bounds --n 24..32 --d 8
  cwc bounds --d 10 --all --format grid
  cwc bounds --records --format latex
  cwc bounds --open --sort gap --top 50 --format csv | cwc campaign run - --time 1h")]
pub struct Args {
    #[command(flatten)]
    filter: Filter,
    /// Only codes larger than every reference
    #[arg(long)]
    records: bool,
    /// Also the cells that have a reference but no code
    #[arg(long, conflicts_with = "records")]
    all: bool,
    /// Only cells in which a larger code may exist, with or without a code here
    #[arg(long, conflicts_with = "records")]
    open: bool,
    /// Put first the widest gap to the upper bound (gap), the least CPU time spent (cpu), or the
    /// latest gain (gain), and show all three
    #[arg(long, value_name = "ORDER")]
    sort: Option<Order>,
    /// Only the first so many rows
    #[arg(long, value_name = "COUNT")]
    top: Option<usize>,
    /// In the grid, show each open cell's upper bound too
    #[arg(long)]
    upper: bool,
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
            _ if self.open => bound.is_open(),
            Standing::Record => true,
            Standing::Missing => self.all,
            _ => !self.records,
        });
        self.sort.inspect(|order| order.sort(&mut bounds));
        bounds.truncate(self.top.unwrap_or(usize::MAX));
        let out = &mut BufWriter::new(stdout());
        match self.format {
            Layout::Table | Layout::Grid if bounds.is_empty() => note(self.why_none()),
            Layout::Table if self.sort.is_some() => print::bounds::prospects(out, &bounds)?,
            Layout::Table => print::bounds::table(out, &bounds)?,
            Layout::Grid => print::grid::grids(out, &bounds, self.upper)?,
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
        } else if self.all || self.open {
            "no such cell has a code or a reference"
        } else {
            "no codes: run cwc search or cwc import, or list the references with --all"
        }
    }
}
