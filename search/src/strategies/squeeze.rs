//! `squeeze`: hold one word more than fits, and fine each conflict until the words have made room.

use cwc_codes::Cell;

use super::frame::{Appetite, Method, Role, Search, Start};
use super::steps::begin::starting;
use super::steps::squeeze::Squeeze;
use crate::algebra::symmetry::Symmetry;
use crate::base::Step;

pub(super) const METHOD: Method = Method {
    name: "squeeze",
    role: Role::Polish,
    settings: &[],
    appetite,
    signature: 0x718d_bab2_f644_4d04,
    run,
};

/// The polisher that goes on gaining longest.
const SHARE: f64 = 2.0;
const EAGERNESS: f64 = 6.0;
/// Its list of candidates fills over several rounds, so a turn has room for this many.
const TURNS: f64 = 3.0;

fn appetite(_: Cell, size: usize) -> Option<Appetite> {
    let polishing = Appetite::polishing(SHARE, size);
    Some(Appetite { shortest: TURNS * polishing.shortest, eagerness: EAGERNESS, ..polishing })
}

fn run(search: &mut Search, start: Start) -> Step {
    let (mut code, none) = (starting(search, start)?, Symmetry::trivial(search.space.n));
    let mut squeeze = Squeeze::under(&none);
    loop {
        squeeze.round(search, &mut code)?;
    }
}
