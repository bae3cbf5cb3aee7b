//! Takes a root home: cuts the job's cell out of it, names it, and gives it a first polish.

use cwc_codes::Word;

use super::finish::finish;
use super::stroll::stroll;
use crate::base::Step;
use crate::base::space::Space;
use crate::roots::planner::{fit, fitted};
use crate::strategies::frame::Search;

/// The first polish may take one part in this many of the job.
const POLISH_PARTS: u64 = 4;
/// It ends after so many ticks without a gain, and more for each word.
const PATIENCE: (u64, u64) = (3_000_000, 500);
/// Without a table of subsets, only a code of up to this many words is polished.
const MOST_LISTED: usize = 5000;
/// The percentage of the size to beat from which a cut is worth filling. A concatenation can
/// gain nearly half.
const NEAR: usize = 65;

/// `words` are a code of `root`, made by `construction`.
pub(crate) fn take_home(
    search: &mut Search,
    root: Space,
    words: Vec<Word>,
    construction: &str,
) -> Step {
    let mut code = fit(search, root, words)?;
    if code.is_empty() || code.len() * 100 < search.bar() * NEAR {
        return Ok(());
    }
    let construction = fitted(construction, root, search.space);
    search.construct(&construction);
    search.hold(&code)?;
    search.construct(&format!("{construction}, then filled and improved by local search"));
    let patience = PATIENCE.0 + PATIENCE.1 * code.len() as u64;
    let deadline = search.ticks() + search.budget() / POLISH_PARTS;
    if !stroll(search, &mut code, patience, deadline)? && code.len() <= MOST_LISTED {
        finish(search, code)?;
    }
    Ok(())
}
