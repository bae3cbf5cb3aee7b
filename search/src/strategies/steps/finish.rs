//! The first polish of a new code, cut short once it is plainly going nowhere.

use cwc_codes::Word;

use super::begin::effort;
use super::plateau::Plateau;
use super::repack::{LIST, Patience, repack};
use crate::algebra::symmetry::Symmetry;
use crate::base::Step;
use crate::engines::list::{Query, list};
use crate::strategies::frame::Search;

/// The percentage of the size to beat from which a filled code is worth polishing.
const NEAR: usize = 92;
/// Polishing ends if this many more rounds like the last would not reach the size to beat.
const ROUNDS: usize = 4;
/// Words that conflict with nothing are quick to list, so they get one part in this many.
const FILLING: u64 = 8;
/// The steps without a gain after which such words count as packed.
const FILLING_STEPS: usize = 2000;

pub(crate) fn finish(search: &mut Search, mut code: Vec<Word>) -> Step {
    let (none, bar) = (Symmetry::trivial(search.space.n), search.bar());
    search.hold(&code)?;
    complete(search, &mut code)?;
    let mut plateau = Plateau::under(&none);
    while code.len() * 100 >= bar * NEAR {
        let before = code.len();
        plateau.round(search, &mut code)?;
        if code.len() == before || code.len() + ROUNDS * (code.len() - before) < bar {
            break;
        }
    }
    Ok(())
}

/// Packs words that conflict with nothing, until no more are found.
fn complete(search: &mut Search, code: &mut Vec<Word>) -> Step {
    let (none, effort) = (Symmetry::trivial(search.space.n), effort(search) / FILLING);
    loop {
        let (size, began) = (code.len(), search.ticks());
        let free = list(search, code, Query::free(LIST, effort))?;
        let patience = Patience { steps: FILLING_STEPS, ticks: search.ticks() - began };
        repack(search, &none, code, size, &free.words, patience)?;
        if code.len() == size || free.exact {
            return Ok(());
        }
    }
}
