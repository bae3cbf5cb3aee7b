//! `plateau`: pack the code's words with those that conflict least, and list again around the result.

use super::frame::{Appetite, Method, Role, Search, Start};
use super::steps::begin::starting;
use super::steps::plateau::Plateau;
use crate::algebra::symmetry::Symmetry;
use crate::base::Step;

pub(super) const METHOD: Method = Method {
    name: "plateau",
    role: Role::Polish,
    settings: &[],
    appetite: |_, size| Some(Appetite { eagerness: EAGERNESS, ..Appetite::polishing(SHARE, size) }),
    signature: 0xe22c_0885_5ecb_5e59,
    run,
};

/// After the first turns, `squeeze` gains more.
const SHARE: f64 = 0.3;
/// A new code often gains some percent in its first turn, which no later turn does.
const EAGERNESS: f64 = 25.0;

fn run(search: &mut Search, start: Start) -> Step {
    let (mut code, none) = (starting(search, start)?, Symmetry::trivial(search.space.n));
    let mut plateau = Plateau::under(&none);
    loop {
        plateau.round(search, &mut code)?;
    }
}
