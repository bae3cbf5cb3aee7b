//! One round on a plateau: list the words that conflict least with a code, and pack them with it.

use cwc_codes::Word;

use super::begin::effort;
use super::repack::{Patience, repack};
use crate::algebra::symmetry::Symmetry;
use crate::base::Step;
use crate::engines::list::{Measure, Query, list};
use crate::strategies::frame::Search;

/// The orbits to list. More make each step slower, and seldom help.
const ORBITS: usize = 5000;
/// Under a group the list is of words, several of which fall into one orbit: allow for this many.
const WORDS_AN_ORBIT: usize = 6;
/// The most ticks for one listing.
const EFFORT: u64 = 200_000_000;
/// Packing goes on without a gain for as long as listing took, and at least this many ticks.
const LEAST_PACKING: u64 = 1_000_000;
/// The least and the most conflicts that the limit allows a listed word.
const CONFLICTS: (u32, u32) = (2, 64);
/// The first limit under a group, where one evicted orbit clears several conflicts.
const SYMMETRIC_CONFLICTS: u32 = 4;
/// A listing that used less than one part in this many of its room and effort can afford more.
const SLACK: usize = 4;

pub(crate) struct Plateau<'a> {
    group: &'a Symmetry,
    /// The conflicts that a listed word may have. It follows the length of the last list.
    limit: u32,
}

impl<'a> Plateau<'a> {
    pub fn under(group: &'a Symmetry) -> Self {
        Self { group, limit: if group.order() > 1 { SYMMETRIC_CONFLICTS } else { CONFLICTS.0 } }
    }

    /// Goes round until a round gains nothing.
    pub fn settle(mut self, search: &mut Search, code: &mut Vec<Word>) -> Step {
        loop {
            let size = code.len();
            self.round(search, code)?;
            if code.len() == size {
                return Ok(());
            }
        }
    }

    /// Lists once and packs once. The code must be a union of orbits.
    pub fn round(&mut self, search: &mut Search, code: &mut Vec<Word>) -> Step {
        let (began, effort) = (search.ticks(), effort(search).min(EFFORT));
        let most = ORBITS * self.group.order().min(WORDS_AN_ORBIT);
        let query =
            Query { measure: Measure::Conflicts, limit: self.limit, ..Query::free(most, effort) };
        let near = list(search, code, query)?;
        let listing = search.ticks() - began;
        if near.words.len() < most / SLACK && listing < effort / SLACK as u64 {
            self.limit = (self.limit + 1).min(CONFLICTS.1);
        } else if near.words.len() == most {
            self.limit = near.cost.max(CONFLICTS.0);
        }
        let ticks = listing.max(LEAST_PACKING);
        repack(search, self.group, code, 0, &near.words, Patience { steps: usize::MAX, ticks })
    }
}
