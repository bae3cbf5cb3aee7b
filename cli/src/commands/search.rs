//! `cwc search`

use std::io::{Write, stdout};
use std::path::{Path, PathBuf};

use anyhow::Result;
use cwc_codes::{Cell, Format, Group};
use cwc_coordinator::Database;
use cwc_proto::Client;
use cwc_proto::v1::{self, State, goal::Target};
use cwc_proto::view::{Bound, CellReport, Descent};
use cwc_search::Strategy;

use crate::campaign::here::Here;
use crate::campaign::here::leader::Leader;
use crate::campaign::overrides::Overrides;
use crate::campaign::{Start, rules};
use crate::console::exit::{Exit, complain, note};
use crate::files::{self, Destination};
use crate::flags::cell;
use crate::print::groups::groups;
use crate::print::{count, plain, warn};
use crate::site::Site;

const DEFAULT_SECONDS: f64 = 60.0;

/// Search one cell, for 60 seconds unless told otherwise, going on from the stored codes
#[derive(clap::Args)]
#[command(after_help = "Examples:
  cwc search 21 6 5 --target 110 --no-atlas
  cwc search 28 8 6 --from codes/ --time 10m --out best.txt
  cwc search 97 6 4 --cyclic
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
        let group = given_group(&plan, cell);
        plan.exhaustive = group.is_some() && !cell.is_trivial();
        let to_stdout = self.out.as_ref().is_some_and(|path| path == "-");
        let file = match self.out.as_ref().filter(|_| !to_stdout) {
            Some(path) => Some(destination(site, path, cell).await?),
            None => None,
        };
        let leader = Leader::new(cell, group, rules::of(&plan), self.target);
        let is_cyclic = leader.rules.as_ref().is_some_and(|(rules, _)| rules.cyclic);
        let is_narrow = leader.group.is_some() || leader.rules.is_some();
        let finish = async |client: &Client, _| {
            if self.out.is_some() || is_narrow {
                leader.load(client).await?;
            }
            Ok(CellReport::fetch(client, cell).await?)
        };
        let (start, beside) = (Start::New(&plan), Some(leader.clone()));
        let searched = self.here.run_beside(site, start, State::Cancelled, beside, finish).await;

        // The code is written and named whatever has become of the database.
        let is_needed = self.out.is_some() || is_narrow || searched.is_err();
        let code = is_needed.then(|| leader.code()).flatten();
        let written = code.as_ref().map_or(Ok(()), |code| match &file {
            Some(file) if is_cyclic => file.save_base_blocks(code),
            None if is_cyclic => Ok(cwc_codes::write_base_blocks(stdout(), code)?),
            Some(file) => file.save(code, None, Format::Bits),
            None if to_stdout => Ok(cwc_codes::write(stdout(), code, None, Format::Bits)?),
            None => Ok(()),
        });
        let bound = searched.as_ref().ok().map(|report| {
            report.contradictions.iter().for_each(warn::warn);
            warn::claims([&report.bound]);
            &report.bound
        });
        let best = bound.and_then(|bound| bound.size);
        let size = code.as_ref().map(|code| code.size() as u64);
        let size = if is_needed { size } else { best };
        let (kind, without) = match (&leader.group, &leader.rules) {
            (Some(_), _) => (" with the whole group".to_owned(), "the whole group"),
            (_, Some((rules, _))) => (format!(" {}", rules.phrase()), "the rules"),
            _ => Default::default(),
        };
        if let Some((best, bound)) = best.zip(bound).filter(|&(best, _)| Some(best) > size) {
            let best = plain(&result(cell, best, bound));
            note(format_args!("note: a larger code without {without} is stored: {best}"));
        }
        let missed = self.target.filter(|&target| size < Some(target));
        match size {
            None if searched.is_ok() => {
                note(format_args!("no code of {cell}{kind} was found in time"))
            }
            None => {}
            Some(size) => {
                if let Some(target) = missed {
                    note(format_args!("the target {target} was missed"));
                }
                let line = match bound.filter(|_| best == Some(size)) {
                    _ if is_cyclic => {
                        let blocks = count(size as usize / cell.n() as usize, "base block");
                        format!("{cell} >= {size}{kind}: {blocks}")
                    }
                    Some(bound) if leader.rules.is_none() => plain(&result(cell, size, bound)),
                    _ => format!("{cell} >= {size}{kind}"),
                };
                if to_stdout || (is_cyclic && file.is_none()) {
                    note(line)
                } else {
                    writeln!(stdout(), "{line}")?
                }
            }
        }
        let listed = searched.as_ref().ok().filter(|_| !plan.groups.is_empty() && !to_stdout);
        if let Some(ledger) = listed.and_then(|report| report.groups.as_ref()) {
            groups(&mut stdout(), ledger)?;
        }
        if let (Err(error), Err(_)) = (&written, &searched) {
            complain(error);
        }
        searched.and(written)?;
        Ok(if size.is_none() || missed.is_some() { Exit::Failed } else { Exit::Done })
    }
}

fn given_group(plan: &v1::Plan, cell: Cell) -> Option<Group> {
    let group = |text: &String| text.parse::<Strategy>().ok()?.group_for(cell).cloned();
    plan.strategies.iter().find_map(group)
}

/// Fails now, and not after the search, if the file cannot be written.
async fn destination(site: &Site, path: &Path, cell: Cell) -> Result<Destination> {
    if let Database::File(own) = site.database() {
        files::spare_database(path, Some(&own))?;
    }
    site.peek(async |client| Destination::new(&client, path, cell, u64::MAX).await).await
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
    let comparison = match bound.descent {
        Some(Descent::Atlas) => Some(format!("{}, from the atlas", comparison.unwrap_or_default())),
        _ => comparison,
    };
    if !bound.optimal {
        return format!("{cell} >= {size}{}", comparison.unwrap_or_default());
    }
    // A published upper bound is only a claim, so it is named.
    let by = match bound.upper_source.as_str() {
        "Johnson" => String::new(),
        source => format!(" by the upper bound of {source}"),
    };
    let comparison = comparison
        .filter(|_| bound.gain > Some(0) || bound.descent == Some(Descent::Atlas))
        .unwrap_or_default();
    format!("{cell} = {size}, which is optimal{by}{comparison}")
}
