//! `cwc search`

use std::fs::{self, File};
use std::io::{Write, stdout};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use cwc_codes::{Cell, Format};
use cwc_proto::Client;
use cwc_proto::v1::{self, State, goal::Target};

use crate::campaign::here::Here;
use crate::campaign::overrides::Overrides;
use crate::campaign::report;
use crate::console::exit::{Exit, note};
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
    /// The length of the words
    n: u32,
    /// The least distance between two words
    d: u32,
    /// The number of ones in a word
    w: u32,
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
        let cell = Cell::new(self.n, self.d, self.w)?;
        let target = self.target.map(Target::Size);
        let goals = vec![v1::Goal { cell: Some(cell.into()), target, place: String::new() }];
        let name = format!("search {cell}");
        let mut plan = self.overrides.apply(v1::Plan { name, goals, ..Default::default() });
        if plan.cpu_limit_seconds.is_none() {
            plan.wall_limit_seconds.get_or_insert(DEFAULT_SECONDS);
        }
        if let Some(path) = self.out.as_ref().filter(|&path| path != "-") {
            try_writing(path).with_context(|| format!("cannot write {}", path.display()))?;
        }
        let finish = async |client: &Client, end: v1::ShowCampaignReply| {
            let request = v1::ShowCellRequest { cell: Some(cell.into()) };
            let bound = client.codes().show_cell(request).await?.into_inner().bound;
            let bound = bound.unwrap_or_default();
            let Some(best) = &bound.best else {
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
            let result = result(cell, best.size, &bound);
            match &self.out {
                Some(path) if path == "-" => note(result),
                _ => writeln!(stdout(), "{result}")?,
            }
            Ok(exit)
        };
        self.here.run(site, &plan, State::Cancelled, finish).await
    }
}

/// Fails now, and not after the search, if the file cannot be written. Changes nothing.
fn try_writing(path: &Path) -> std::io::Result<()> {
    let existed = path.symlink_metadata().is_ok();
    File::options().append(true).create(true).open(path)?;
    if existed { Ok(()) } else { fs::remove_file(path) }
}

fn result(cell: Cell, size: u64, bound: &v1::Bound) -> String {
    if size == bound.upper {
        return format!("{cell} = {size}, which is optimal");
    }
    let Some(v1::Reference { lower: Some(lower), source, date, .. }) = &bound.reference else {
        return format!("{cell} >= {size}");
    };
    let standing = match size.cmp(lower) {
        std::cmp::Ordering::Greater => "above",
        std::cmp::Ordering::Equal => "equal to",
        std::cmp::Ordering::Less => "below",
    };
    format!(
        "{cell} >= {size}, {standing} the reference {lower} ({}, {date})",
        source.escape_debug()
    )
}
