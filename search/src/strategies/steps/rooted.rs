//! Takes a root home: cuts the job's cell out of it, names it, and gives it a first polish.

use cwc_codes::Word;

use super::finish::finish;
use super::stroll::stroll;
use crate::base::Step;
use crate::base::space::Space;
use crate::roots::planner::{fit, fitted};
use crate::strategies::frame::Search;

/// The first polish ends after so many ticks without a gain, and more for each word.
const PATIENCE: (u64, u64) = (2_000_000, 300);
/// Without a table of subsets, only a code of up to this many words is polished.
const MOST_LISTED: usize = 5000;

/// A code of the job's cell, with its construction in words.
pub(crate) struct Rooted {
    pub code: Vec<Word>,
    construction: String,
}

impl Rooted {
    /// Cuts and reports `words`, which are a code of `root`.
    pub fn cut(
        search: &mut Search,
        root: Space,
        words: Vec<Word>,
        construction: &str,
    ) -> Step<Self> {
        let construction = fitted(construction, root, search.space);
        let code = fit(search, root, words)?;
        search.construct(&construction);
        search.hold(&code).map(|()| Self { code, construction })
    }

    /// Says that the finds from now on are no longer the bare construction.
    pub fn announce_filling(&self, search: &mut Search) {
        search
            .construct(&format!("{}, then filled and improved by local search", self.construction));
    }

    /// Fills it, and improves it for about `effort` ticks at most.
    pub fn polish(mut self, search: &mut Search, effort: u64) -> Step {
        self.announce_filling(search);
        let patience = PATIENCE.0 + PATIENCE.1 * self.code.len() as u64;
        let deadline = search.ticks() + effort;
        if !stroll(search, &mut self.code, patience, deadline)? && self.code.len() <= MOST_LISTED {
            search.for_ticks(effort, |search| finish(search, self.code))?;
        }
        Ok(())
    }
}
