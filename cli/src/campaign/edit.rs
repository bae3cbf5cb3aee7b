//! `cwc campaign edit`

use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::ArgGroup;
use cwc_codes::Cell;
use cwc_proto::v1::{self, goal::Target};

use super::{document, file, overrides};
use crate::flags::time::duration;
use crate::site::Site;

const NONE: &str = "none";

#[derive(clap::Args)]
#[command(group = ArgGroup::new("change").required(true).multiple(true))]
pub struct Edit {
    id: u64,
    /// Its wall time in all, with what it has spent, or "none"
    #[arg(long, group = "change", value_parser = limit)]
    time: Option<f64>,
    /// The same for its CPU time
    #[arg(long, group = "change", value_parser = limit, value_name = "TIME")]
    cpu_time: Option<f64>,
    /// Its weight against others, from 1 to 1000
    #[arg(long, group = "change", value_parser = overrides::priority)]
    priority: Option<u32>,
    /// Take the cells and targets of this campaign file, in place of its own
    #[arg(long, group = "change", value_name = "FILE", conflicts_with = "remove")]
    cells: Option<PathBuf>,
    /// Add a cell. With --target, this also picks a cell that it has
    #[arg(long, group = "change", value_name = "N,D,W")]
    add: Vec<Cell>,
    /// Take a cell out. Its codes stay
    #[arg(long, group = "change", value_name = "N,D,W")]
    remove: Vec<Cell>,
    /// A size, "beat the reference" or "none": for the cells of --add, or else for all
    #[arg(long, group = "change", value_parser = target)]
    target: Option<Target>,
}

fn limit(text: &str) -> Result<f64, String> {
    if text == NONE { Ok(f64::INFINITY) } else { duration(text).map(|time| time.as_secs_f64()) }
}

fn target(text: &str) -> Result<Target, String> {
    if text == NONE { Ok(Target::BeatReference(false)) } else { document::target(text) }
}

impl Edit {
    /// Returns the campaign as it then stands.
    pub async fn run(self, site: &Site) -> Result<v1::Campaign> {
        let Self { id, target, .. } = self;
        if let Some(cell) = self
            .add
            .iter()
            .find(|cell| self.remove.iter().any(|own| own.canonical() == cell.canonical()))
        {
            anyhow::bail!("{cell} cannot be both added and removed");
        }
        // A mistyped database is not created.
        let shown = site.peek(async |client| Ok(super::show(&client, id).await?)).await?;
        let mut goals =
            self.cells.as_deref().map(file::read).transpose()?.unwrap_or_default().goals;
        let goal = |cell| v1::Goal { cell, target, place: String::new() };
        let is_in = |cells: &[Cell], cell: Option<v1::Cell>| {
            cells.iter().any(|own| Some(own.canonical().into()) == cell)
        };
        if !self.add.is_empty() {
            let old = shown.cells.iter().find(|own| is_in(&self.add, own.cell));
            if let Some(old) = old.filter(|_| self.cells.is_none()) {
                ensure!(
                    target.is_some(),
                    "campaign {id} has {} already",
                    super::report::cell_name(old.cell)
                );
            }
            goals.extend(self.add.iter().map(|&cell| goal(Some(cell.into()))));
        } else if self.cells.is_some() {
            goals.iter_mut().for_each(|own| own.target = target.or(own.target));
        } else if target.is_some() {
            goals.extend(
                shown
                    .cells
                    .iter()
                    .filter(|own| !is_in(&self.remove, own.cell))
                    .map(|own| goal(own.cell)),
            );
        }
        let request = v1::EditRequest {
            id,
            wall_limit_seconds: self.time,
            cpu_limit_seconds: self.cpu_time,
            priority: self.priority,
            goals,
            removed: self.remove.into_iter().map(Into::into).collect(),
            replace: self.cells.is_some(),
        };
        site.write(async |client| Ok(client.campaigns().edit(request).await?.into_inner())).await
    }
}
