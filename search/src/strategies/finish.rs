//! The first polish of a new code, cut short once it is plainly going nowhere.

use cwc_codes::Word;

use super::effort;
use super::plateau::Plateau;
use super::repack::complete;
use crate::search::{Search, Step};
use crate::symmetry::Symmetry;

pub(super) fn finish(search: &mut Search, mut code: Vec<Word>) -> Step {
    let (none, bar, raw, began) =
        (Symmetry::trivial(search.space.n), search.bar(), code.len(), search.ticks());
    search.hold(&code)?;
    complete(search, &none, &mut code, effort(search) / 8)?;
    let completed = code.len();
    let mut plateau = Plateau::under(&none);
    while code.len() * 100 >= bar * crate::knob("FIN", 92) {
        let before = code.len();
        plateau.round(search, &mut code)?;
        if code.len() == before || code.len() + 4 * (code.len() - before) < bar {
            break;
        }
    }
    crate::trace(|| {
        format!("polish {raw} {completed} {} {}us", code.len(), (search.ticks() - began) / 1000)
    });
    Ok(())
}
