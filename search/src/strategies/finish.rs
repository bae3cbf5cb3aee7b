//! The first polish of a new code, cut short once it is plainly going nowhere.

use cwc_codes::Word;

use super::effort;
use super::plateau::Plateau;
use super::repack::{LIST, Patience, repack};
use crate::list::{Query, list};
use crate::search::{Search, Step};
use crate::symmetry::Symmetry;

/// The percentage of the size to beat from which a filled code is worth polishing.
const NEAR: usize = 92;

pub(super) fn finish(search: &mut Search, mut code: Vec<Word>) -> Step {
    let (none, bar) = (Symmetry::trivial(search.space.n), search.bar());
    search.hold(&code)?;
    complete(search, &mut code)?;
    let mut plateau = Plateau::under(&none);
    while code.len() * 100 >= bar * NEAR {
        let before = code.len();
        plateau.round(search, &mut code)?;
        if code.len() == before || code.len() + 4 * (code.len() - before) < bar {
            break;
        }
    }
    Ok(())
}

/// Packs words that conflict with nothing, until no more are found.
fn complete(search: &mut Search, code: &mut Vec<Word>) -> Step {
    let (none, effort) = (Symmetry::trivial(search.space.n), effort(search) / 8);
    loop {
        let (size, began) = (code.len(), search.ticks());
        let free = list(search, code, Query::free(LIST, effort))?;
        let patience = Patience { steps: 2000, ticks: search.ticks() - began };
        repack(search, &none, code, size, &free.words, patience)?;
        if code.len() == size || free.exact {
            return Ok(());
        }
    }
}
