//! `cwc export`

use std::collections::HashSet;
use std::path::PathBuf;

use anyhow::Result;
use clap::ArgGroup;
use cwc_codes::Format;
use cwc_coordinator::Database;
use cwc_proto::v1;
use tonic::Status;

use crate::campaign::rules::RuleFlags;
use crate::console::exit::Exit;
use crate::files::{self, format_parser};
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
    #[arg(long, group = "what", requires = "out", conflicts_with = "rules")]
    all: bool,
    /// The codes above every reference, with a table, checksums and a checker
    #[arg(long, group = "what", requires = "out", conflicts_with_all = ["format", "rules"])]
    records: bool,
    /// With --records, also the codes of cells that no reference lists, if they pass every bound
    /// that is carried or counted
    #[arg(long, requires = "records")]
    unlisted: bool,
    /// The file, or the folder for --all and --records [default: standard output]
    #[arg(long, value_name = "PATH")]
    out: Option<PathBuf>,
    /// With --all, "orbit" writes bits for a code that has no group
    #[arg(long, value_parser = format_parser(), default_value = "bits")]
    format: Format,
    #[command(flatten)]
    filter: Filter,
    #[command(flatten, next_help_heading = "For a cell that was searched under rules")]
    rules: RuleFlags,
}

impl Args {
    pub async fn run(self, site: &Site) -> Result<Exit> {
        let (cell, out) = (cell::optional(&self.cell)?, self.out.as_deref());
        if let (Some(path), Database::File(own)) = (out, site.database()) {
            files::spare_database(path, Some(&own))?;
        }
        let goals = Vec::from_iter(
            cell.map(|cell| v1::Goal { cell: Some(cell.into()), ..Default::default() }),
        );
        let mut plan = v1::Plan { goals, ..Default::default() };
        self.rules.apply(&mut plan)?;
        site.read(async |client| {
            if let Some((cell, strategy)) = cell.zip(plan.strategies.pop()) {
                return publish::ruled(&client, cell, strategy, self.format, out).await;
            }
            if let Some(cell) = cell {
                publish::one(&client, cell, self.format, out).await?;
                return publish::acknowledge(&client, cell).await;
            }
            let (folder, mut damaged) = (out.unwrap_or(".".as_ref()), HashSet::new());
            loop {
                let bounds = self.filter.bounds(&client).await?;
                let outcome = match self.records {
                    true => publish::records(&client, bounds, self.unlisted, folder).await,
                    false => publish::all(&client, bounds, self.format, folder).await,
                };
                // Damage that came to light only now is left out of the next list.
                let status =
                    outcome.as_ref().err().and_then(|error| error.downcast_ref::<Status>());
                let damage = status.filter(|status| status.code() == tonic::Code::DataLoss);
                if damage.is_none_or(|status| !damaged.insert(status.message().to_owned())) {
                    return outcome;
                }
            }
        })
        .await?;
        Ok(Exit::Done)
    }
}
