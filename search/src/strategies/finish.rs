//! The first polish of a new code, cut short once it is plainly going nowhere.

use cwc_codes::Word;

use super::effort;
use super::plateau::Plateau;
use super::repack::complete;
use crate::search::{Search, Step};
use crate::symmetry::Symmetry;

/// The percentage of the size to beat from which a filled code is worth polishing.
const NEAR: usize = 92;

pub(super) fn finish(search: &mut Search, mut code: Vec<Word>) -> Step {
    let (none, bar) = (Symmetry::trivial(search.space.n), search.bar());
    search.hold(&code)?;
    complete(search, &none, &mut code, effort(search) / 8)?;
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
