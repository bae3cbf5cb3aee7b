//! One round on a plateau: list the words that conflict least with a code, and pack them with it.

use cwc_codes::Word;

use super::near::Near;
use super::repack::{Patience, repack};
use crate::algebra::symmetry::Symmetry;
use crate::base::Step;
use crate::strategies::frame::Search;

/// The orbits to list. More make each step slower, and seldom help.
const ORBITS: usize = 5000;
/// Packing goes on without a gain for as long as listing took, and at least this many ticks.
const LEAST_PACKING: u64 = 1_000_000;

pub(crate) struct Plateau<'a> {
    group: &'a Symmetry,
    near: Near,
}

impl<'a> Plateau<'a> {
    pub fn under(group: &'a Symmetry) -> Self {
        Self { group, near: Near::under(group) }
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
        let (words, listing) = self.near.list(search, code, ORBITS)?;
        let ticks = listing.max(LEAST_PACKING);
        repack(search, self.group, code, 0, &words, Patience { steps: usize::MAX, ticks })
    }
}
