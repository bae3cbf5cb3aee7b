//! `lengthen` (Echols, arXiv:2608.13906): a shorter code, plus words through the new point, padded.

use super::frame::{Appetite, Method, Role, Search, Start};
use super::steps::begin::effort;
use super::steps::pad::{pad, wanted};
use super::steps::paper::{TABU, seeded_tabu};
use crate::base::Step;
use crate::engines::list::{Query, add_fitting, list};

pub(super) const METHOD: Method = Method {
    name: "lengthen",
    role: Role::Lengthen,
    settings: TABU,
    appetite: |_, size| Some(Appetite { eagerness: EAGERNESS, ..seeded_tabu(SHARE, size) }),
    signature: 0xff99_b51c_8549_11ea,
    run,
};

/// `adapt` packs the same room with more care.
const SHARE: f64 = 0.3;
/// A derived code leaves its new point empty, and the first moment fills it.
const EAGERNESS: f64 = 20.0;
/// The most words through the new point that are listed at once.
const LIST: usize = 1 << 17;

fn run(search: &mut Search, start: Start) -> Step {
    let (mut code, size) = (start.words, wanted(search));
    let query = Query { through: 1 << start.cell.n(), ..Query::free(LIST, effort(search)) };
    while code.len() < size {
        let mut free = list(search, &code, query)?;
        search.dice.shuffle(&mut free.words);
        add_fitting(search, &mut code, &free.words, size)?;
        if free.exact || free.words.is_empty() {
            break;
        }
    }
    pad(search, code)
}
