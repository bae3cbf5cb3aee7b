//! `lengthen` (Echols, arXiv:2608.13906): a shorter code, plus words through the new point, padded.

use super::pad::{pad, wanted};
use super::{TABU, effort};
use crate::list::{Query, add_fitting, list};
use crate::role::{Role, Start};
use crate::search::{Search, Step};
use crate::strategy::Method;

pub(super) const METHOD: Method =
    Method { name: "lengthen", role: Role::Lengthen, settings: TABU, run };

fn run(search: &mut Search, start: Start) -> Step {
    let (mut code, size) = (start.words, wanted(search));
    let query = Query { through: 1 << start.cell.n(), ..Query::free(1 << 17, effort(search)) };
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
