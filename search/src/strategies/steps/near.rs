//! Lists the words that conflict least with a code, again and again as the code changes.

use cwc_codes::Word;

use super::begin::effort;
use crate::algebra::symmetry::Symmetry;
use crate::base::Step;
use crate::engines::list::{Measure, Query, list};
use crate::strategies::frame::Search;

/// Under a group the list is of words, several of which fall into one orbit: allow for this many.
const WORDS_AN_ORBIT: usize = 6;
/// The most ticks for one listing.
const EFFORT: u64 = 200_000_000;
/// The least and the most conflicts that the limit allows a listed word.
const CONFLICTS: (u32, u32) = (2, 64);
/// The first limit under a group, where one evicted orbit clears several conflicts.
const SYMMETRIC_CONFLICTS: u32 = 4;
/// A listing that used less than one part in this many of its room and effort can afford more.
const SLACK: usize = 4;

pub(super) struct Near {
    words_an_orbit: usize,
    /// The conflicts that a listed word may have. It follows the length of the last list.
    limit: u32,
}

impl Near {
    pub fn under(group: &Symmetry) -> Self {
        let limit = if group.order() > 1 { SYMMETRIC_CONFLICTS } else { CONFLICTS.0 };
        Self { words_an_orbit: group.order().min(WORDS_AN_ORBIT), limit }
    }

    /// Words for at most about this many orbits, and the ticks that they took.
    pub fn list(
        &mut self,
        search: &mut Search,
        code: &[Word],
        orbits: usize,
    ) -> Step<(Vec<Word>, u64)> {
        let (began, effort) = (search.ticks(), effort(search).min(EFFORT));
        let most = orbits * self.words_an_orbit;
        let query =
            Query { measure: Measure::Conflicts, limit: self.limit, ..Query::free(most, effort) };
        let near = list(search, code, query)?;
        let ticks = search.ticks() - began;
        if near.words.len() < most / SLACK && ticks < effort / SLACK as u64 {
            self.limit = (self.limit + 1).min(CONFLICTS.1);
        } else if near.words.len() == most {
            self.limit = near.cost.max(CONFLICTS.0);
        }
        Ok((near.words, ticks))
    }
}
