//! `shorten` (Echols, arXiv:2608.13906): the largest zero-slice of a longer code, padded.

use super::TABU;
use super::pad::pad;
use crate::bits::{delete, loads};
use crate::role::{Role, Start};
use crate::search::{Search, Step};
use crate::strategy::Method;

pub(super) const METHOD: Method =
    Method { name: "shorten", role: Role::Shorten, settings: TABU, run };

fn run(search: &mut Search, start: Start) -> Step {
    let loads = loads(start.cell.n(), &start.words);
    let least = loads.iter().min();
    let lightest: Vec<usize> = (0..loads.len()).filter(|&p| Some(&loads[p]) == least).collect();
    let point = search.dice.pick(&lightest).unwrap_or(0);
    let slice = start.words.iter().filter(|&word| word >> point & 1 == 0);
    pad(search, slice.map(|&word| delete(word, point)).collect())
}
