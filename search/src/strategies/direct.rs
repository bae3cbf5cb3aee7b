//! `direct` (Echols, arXiv:2608.13906): tabu from the code plus one word of E.

use super::frame::{Method, Role, Search, Start};
use super::steps::begin::starting;
use super::steps::climb::climb;
use super::steps::paper::{TABU, rules, seeded_tabu};
use crate::base::Step;

pub(super) const METHOD: Method = Method {
    name: "direct",
    role: Role::Polish,
    settings: TABU,
    appetite: |_, size| Some(seeded_tabu(if size <= SMALL { SHARES.0 } else { SHARES.1 }, size)),
    signature: 0x5f6c_0681_e24b_29a2,
    run,
};

/// Its share for a code of up to `SMALL` words, and for a larger one, where `squeeze` gains far more.
const SHARES: (f64, f64) = (0.6, 0.12);
const SMALL: usize = 150;

fn run(search: &mut Search, start: Start) -> Step {
    let code = starting(search, start)?;
    climb(search, rules(search), code)
}
