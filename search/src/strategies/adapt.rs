//! `adapt`: cut a neighbouring cell's code to fit, and pack what room that leaves.

use super::finish::finish;
use crate::design::{Design, cut};
use crate::role::{Role, Start};
use crate::search::{Search, Step};
use crate::strategy::Method;

pub(super) const METHOD: Method = Method { name: "adapt", role: Role::Adapt, settings: &[], run };

fn run(search: &mut Search, start: Start) -> Step {
    let Some(lambda) = start.cell.lambda() else { return Ok(()) };
    let design = Design { points: start.cell.n(), lambda, blocks: start.words };
    // Now and then one point too many is cut, so that it is filled anew.
    let mut extra = 0;
    loop {
        search.spend(1000 + design.blocks.len() as u64)?;
        let code = cut(search, design.clone(), search.space.n.min(design.points + 1) - extra)?;
        finish(search, code)?;
        extra = search.dice.below(4) as u32 / 3;
    }
}
