//! `adapt`: cut a neighbouring cell's code to fit, and pack what room that leaves.

use super::frame::{Appetite, Method, Role, Search, Start};
use super::steps::finish::finish;
use crate::base::Step;
use crate::roots::{Design, cut};

pub(super) const METHOD: Method = Method {
    name: "adapt",
    role: Role::Adapt,
    settings: &[],
    appetite: |_, size| Some(Appetite { eagerness: EAGERNESS, ..Appetite::polishing(SHARE, size) }),
    signature: 0xa21e_3840_186b_d29f,
    run,
};

/// For each of the several neighbours that it may start from.
const SHARE: f64 = 0.6;
/// One turn shows whether a neighbour's code is of any use.
const EAGERNESS: f64 = 5.0;
/// After the first try, how many points too many are cut, so that they are filled anew.
const EXTRA: [u32; 4] = [0, 0, 0, 1];
/// The ticks for a try, besides one for each word copied.
const TRY_TICKS: u64 = 1000;

fn run(search: &mut Search, start: Start) -> Step {
    let Some(lambda) = start.cell.lambda() else { return Ok(()) };
    let design = Design { points: start.cell.n(), lambda, blocks: start.words };
    let mut extra = 0;
    loop {
        search.spend(TRY_TICKS + design.blocks.len() as u64)?;
        let points = search.space.n.min(design.points + 1) - extra;
        let code = cut(search, design.clone(), points)?;
        finish(search, code)?;
        extra = search.dice.pick(&EXTRA).unwrap_or(0);
    }
}
