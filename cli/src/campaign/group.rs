//! A user's group, as the strategies that search under it.

use std::collections::BTreeSet;
use std::path::Path;

use anyhow::{Context, Result};
use cwc_proto::v1;
use cwc_search::Strategy;

use crate::files;

/// A file in Brouwer's form may hold a whole code after its group.
const MAX_BYTES: u64 = 16 << 20;

/// Whether a strategy's text holds a group.
pub fn is_given(strategy: &str) -> bool {
    strategy.starts_with("group:")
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
