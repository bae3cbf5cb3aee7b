//! A user's groups, and the strategies that search under them.

use std::collections::BTreeSet;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use cwc_codes::Cell;
use cwc_proto::v1;
use cwc_search::Strategy;

use crate::files;

/// A file in Brouwer's form may hold a whole code after its group.
const MAX_BYTES: u64 = 16 << 20;
/// A list has up to this many bytes, and one request has room for that many images of points.
const MAX_LIST_BYTES: u64 = 64 << 20;
const MAX_IMAGES: usize = 10_000_000;
/// The strategy that races a list.
const LISTED: &str = "orbit";

/// Whether a strategy's text holds a group.
pub fn is_given(strategy: &str) -> bool {
    strategy.starts_with("group:")
}

/// Has `orbit` race just the groups of this list. It runs alone unless other strategies are named.
pub fn add_list(plan: &mut v1::Plan, path: &Path) -> Result<()> {
    let bytes = files::read(path, MAX_LIST_BYTES)?;
    let n = plan
        .goals
        .iter()
        .flat_map(|goal| goal.cell)
        .map(|cell| cell.n)
        .max()
        .unwrap_or(Cell::MAX_N);
    let groups = cwc_codes::read_groups(&bytes, n).with_context(|| files::name(path))?;
    plan.groups = groups.iter().map(Into::into).collect();
    let images: usize = plan.groups.iter().flat_map(|group| &group.generators).map(Vec::len).sum();
    ensure!(
        images <= MAX_IMAGES,
        "{}: n times the number of generators is at most {MAX_IMAGES}; split the list",
        files::name(path)
    );
    if !plan.strategies.iter().any(|strategy| strategy.split(':').next() == Some(LISTED)) {
        plan.strategies.push(LISTED.to_owned());
    }
    Ok(())
}

/// Gives the plan one strategy for each length among its cells, in place of any earlier group's.
pub fn add(plan: &mut v1::Plan, path: &Path) -> Result<()> {
    let bytes = files::read(path, MAX_BYTES)?;
    let lengths: BTreeSet<u32> =
        plan.goals.iter().flat_map(|goal| goal.cell).map(|cell| cell.n).collect();
    plan.strategies.retain(|strategy| !is_given(strategy));
    for n in lengths {
        let strategy = || anyhow::Ok(Strategy::under(&cwc_codes::read_group(&bytes, n)?)?);
        plan.strategies.push(strategy().with_context(|| files::name(path))?.to_string());
    }
    Ok(())
}
