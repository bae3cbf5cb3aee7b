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
    appetite: |_, size| Some(seeded_tabu(SHARE, size)),
    signature: 0x5f6c_0681_e24b_29a2,
    run,
};

/// It gains about a third as much a second as `plateau`.
const SHARE: f64 = 0.6;

fn run(search: &mut Search, start: Start) -> Step {
    let code = starting(search, start)?;
    climb(search, rules(search), code)
}
