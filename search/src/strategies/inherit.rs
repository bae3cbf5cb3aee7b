//! `inherit`: cut a symmetric code of the cell or a neighbour to fit, and work under what group is left.

use cwc_codes::Cell;

use super::frame::{Appetite, Method, Role, Search, Start};
use super::steps::finish::finish;
use super::steps::symmetric::{SIZES, exploit};
use crate::base::Step;
use crate::base::space::Space;
use crate::roots::planner::fit;

pub(super) const METHOD: Method = Method {
    name: "inherit",
    role: Role::Adapt,
    settings: &[],
    appetite,
    signature: 0x51b0_84d6_a2a9_9835,
    run,
};

/// For each of the several codes that it may start from. One turn shows whether it is of any use.
const SHARE: f64 = 0.6;
const EAGERNESS: f64 = 5.0;
/// A turn has room for this many listings.
const TURNS: f64 = 2.0;
/// The percentage of the job that goes to subgroups. The rest polishes with no group.
const SYMMETRIC: u64 = 70;

fn appetite(_: Cell, size: usize) -> Option<Appetite> {
    let polishing = Appetite::polishing(SHARE, size);
    let appetite = Appetite {
        shortest: TURNS * polishing.shortest,
        eagerness: EAGERNESS,
        hinted: true,
        ..polishing
    };
    SIZES.contains(&size).then_some(appetite)
}

fn run(search: &mut Search, start: Start) -> Step {
    let Some(from) = Space::of(start.cell) else { return Ok(()) };
    let core = fit(search, from, start.words)?;
    search.hold(&core)?;
    let effort = search.budget() / 100 * SYMMETRIC;
    let code = exploit(search, &core, effort)?;
    finish(search, code.unwrap_or(core))
}
