//! `shorten` (Echols, arXiv:2608.13906): the largest zero-slice of a longer code, padded.

use super::frame::{Method, Role, Search, Start};
use super::steps::pad::pad;
use super::steps::paper::{TABU, seeded_tabu};
use crate::base::Step;
use crate::base::bits::{delete, loads};

pub(super) const METHOD: Method = Method {
    name: "shorten",
    role: Role::Shorten,
    settings: TABU,
    appetite: |_, size| Some(seeded_tabu(SHARE, size)),
    signature: 0x677b_5caf_9fa0_d094,
    run,
};

/// Derivations already pass the plain slice on, so only the repair can gain.
const SHARE: f64 = 0.3;

fn run(search: &mut Search, start: Start) -> Step {
    let loads = loads(start.cell.n(), &start.words);
    let least = loads.iter().min();
    let lightest: Vec<usize> = (0..loads.len()).filter(|&p| Some(&loads[p]) == least).collect();
    let point = search.dice.pick(&lightest).unwrap_or(0);
    let slice = start.words.iter().filter(|&word| word >> point & 1 == 0);
    pad(search, slice.map(|&word| delete(word, point)).collect())
}
