//! `cwc search`

use std::fs::{self, File};
use std::io::{Write, stdout};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use cwc_codes::{Cell, Format};
use cwc_proto::Client;
use cwc_proto::v1::{self, State, goal::Target};
use cwc_proto::view::{Bound, CellReport};

use crate::campaign::here::Here;
use crate::campaign::overrides::Overrides;
use crate::campaign::{Start, report};
use crate::console::exit::{Exit, note};
use crate::flags::cell;
use crate::print::{plain, warn};
use crate::publish;
use crate::site::Site;

const DEFAULT_SECONDS: f64 = 60.0;

/// Search one cell, for 60 seconds unless told otherwise, going on from the stored codes
#[derive(clap::Args)]
#[command(after_help = "Examples:
  cwc search 21 6 5 --target 110
  cwc search 28 8 6 --from codes/ --time 10m --out best.txt
  cwc search 32 8 8 --time 1h --http 8080")]
pub struct Args {
    #[arg(required = true, help = cell::HELP)]
    cell: Vec<String>,
    /// Stop at this size; the exit status is 1 if it is missed
    #[arg(long, value_name = "SIZE")]
    target: Option<u64>,
    /// Write the best code to this file, or - for standard output, as rows of 0 and 1
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    #[command(flatten)]
    overrides: Overrides,
    #[command(flatten)]
    here: Here,
}

impl Args {
    pub async fn run(self, site: &Site) -> Result<Exit> {
        let cell = cell::parse(&self.cell)?;
        let target = self.target.map(Target::Size);
        let goals = vec![v1::Goal { cell: Some(cell.into()), target, place: String::new() }];
        let name = format!("search {cell}");
        let mut plan = self.overrides.apply(v1::Plan { name, goals, ..Default::default() })?;
        if plan.cpu_limit_seconds.is_none() {
            plan.wall_limit_seconds.get_or_insert(DEFAULT_SECONDS);
        }
        if let Some(path) = self.out.as_ref().filter(|&path| path != "-") {
            try_writing(path).with_context(|| format!("cannot write {}", path.display()))?;
        }
        let finish = async |client: &Client, end: v1::ShowCampaignReply| {
            let CellReport { bound, contradictions, .. } = CellReport::fetch(client, cell).await?;
            contradictions.iter().for_each(warn::warn);
            let Some(size) = bound.size else {
                note(format_args!("no code of {cell} was found in time"));
                return Ok(Exit::Failed);
            };
            if let Some(path) = &self.out {
                publish::one(client, cell, Format::Bits, Some(path)).await?;
            }
            let exit = report::verdict(&end.cells);
            if let (Exit::Failed, Some(target)) = (exit, self.target) {
                note(format_args!("the target {target} was missed"));
            }
            warn::claims([&bound]);
            let result = plain(&result(cell, size, &bound));
            match &self.out {
                Some(path) if path == "-" => note(result),
                _ => writeln!(stdout(), "{result}")?,
            }
            Ok(exit)
        };
        self.here.run(site, Start::New(&plan), State::Cancelled, finish).await
    }
}

/// Fails now, and not after the search, if the file cannot be written. Changes nothing.
fn try_writing(path: &Path) -> std::io::Result<()> {
    let existed = path.symlink_metadata().is_ok();
    File::options().append(true).create(true).open(path)?;
    if existed { Ok(()) } else { fs::remove_file(path) }
}

fn result(cell: Cell, size: u64, bound: &Bound) -> String {
    let reference = bound.reference.zip(bound.reference_source.as_ref());
    let comparison = reference.map(|(lower, source)| {
        let standing = match size.cmp(&lower) {
            std::cmp::Ordering::Greater => "above",
            std::cmp::Ordering::Equal => "equal to",
            std::cmp::Ordering::Less => "below",
        };
        let date = bound.reference_date.as_deref().unwrap_or_default();
        format!(", {standing} the reference {lower} ({source}, {date})")
    });
    if !bound.optimal {
        return format!("{cell} >= {size}{}", comparison.unwrap_or_default());
    }
    // A published upper bound is only a claim, so it is named.
    let by = match bound.upper_source.as_str() {
        "Johnson" => String::new(),
        source => format!(" by the upper bound of {source}"),
    };
    let comparison = comparison.filter(|_| bound.gain > Some(0)).unwrap_or_default();
    format!("{cell} = {size}, which is optimal{by}{comparison}")
}
