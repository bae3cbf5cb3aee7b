//! The code that a strategy begins with, and the effort that it gives a listing.

use cwc_codes::Word;

use crate::base::Step;
use crate::engines::list::{E_EFFORT, greedy};
use crate::strategies::frame::{Search, Start};

/// The effort for one listing: it must leave the job time to use the list.
pub(crate) fn effort(search: &Search) -> u64 {
    E_EFFORT.min(search.budget() / 2)
}

/// The code that a polisher starts from: its seed, or else a greedy one.
pub(crate) fn starting(search: &mut Search, start: Start) -> Step<Vec<Word>> {
    if start.words.is_empty() {
        return lexicode(search, effort(search));
    }
    search.hold(&start.words).map(|()| start.words)
}

/// A greedy code, which is reported even if the job ends before it is full.
pub(crate) fn lexicode(search: &mut Search, effort: u64) -> Step<Vec<Word>> {
    let mut code = Vec::new();
    let filled = greedy(search, &mut code, effort);
    search.hold(&code)?;
    filled.map(|()| code)
}

/// Gives a strategy that draws groups a size to choose them by, if the cell has no code yet.
pub(crate) fn estimate(search: &mut Search) -> Step {
    /// A rough size will do, so a greedy code gets one part in this many of a listing.
    const PARTS: u64 = 8;
    if search.brief.best == 0 {
        lexicode(search, effort(search) / PARTS)?;
    }
    Ok(())
}
