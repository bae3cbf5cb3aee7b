//! `plateau`: pack the code's words with those that conflict least, and list again around the result.

use cwc_codes::Word;

use super::repack::{Patience, repack};
use super::{effort, starting};
use crate::list::{Measure, Query, list};
use crate::role::{Role, Start};
use crate::search::{Search, Step};
use crate::strategy::Method;
use crate::symmetry::Symmetry;

pub(super) const METHOD: Method =
    Method { name: "plateau", role: Role::Polish, settings: &[], run };

/// The orbits to list. More make each step slower, and seldom help.
const ORBITS: usize = 5000;
/// The most ticks for one listing.
const EFFORT: u64 = 200_000_000;

fn run(search: &mut Search, start: Start) -> Step {
    let (mut code, none) = (starting(search, start)?, Symmetry::trivial(search.space.n));
    let mut plateau = Plateau::under(&none);
    loop {
        plateau.round(search, &mut code)?;
    }
}

pub(super) struct Plateau<'a> {
    group: &'a Symmetry,
    /// The conflicts that a listed word may have. It follows the length of the last list.
    limit: u32,
}

impl<'a> Plateau<'a> {
    pub fn under(group: &'a Symmetry) -> Self {
        Self { group, limit: if group.order() > 1 { 4 } else { 2 } }
    }

    /// Lists once and packs once. The code must be a union of orbits.
    pub fn round(&mut self, search: &mut Search, code: &mut Vec<Word>) -> Step {
        let (began, effort) = (search.ticks(), effort(search).min(EFFORT));
        let most = ORBITS * self.group.order().min(6);
        let query =
            Query { measure: Measure::Conflicts, limit: self.limit, ..Query::free(most, effort) };
        let near = list(search, code, query)?;
        let listing = search.ticks() - began;
        if near.words.len() < most / 4 && listing < effort / 4 {
            self.limit = (self.limit + 1).min(64);
        } else if near.words.len() == most {
            self.limit = near.cost.max(2);
        }
        let ticks = listing.max(1_000_000);
        repack(search, self.group, code, 0, &near.words, Patience { steps: usize::MAX, ticks })
    }
}
