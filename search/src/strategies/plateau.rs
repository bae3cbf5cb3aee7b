//! `plateau`: pack the code's words with those that conflict least, and list again around the result.

use cwc_codes::Word;

use super::repack::{LIST, Patience, repack};
use super::{effort, starting};
use crate::list::{Measure, Query, list};
use crate::role::{Role, Start};
use crate::search::{Search, Step};
use crate::strategy::Method;
use crate::symmetry::Symmetry;

pub(super) const METHOD: Method =
    Method { name: "plateau", role: Role::Polish, settings: &[], run };

fn run(search: &mut Search, start: Start) -> Step {
    let (mut code, none) = (starting(search, start)?, Symmetry::trivial(search.space.n));
    let mut plateau = Plateau::new(search);
    loop {
        plateau.round(search, &none, &mut code)?;
    }
}

/// Remembers from round to round how many conflicts a listed word may have.
pub(super) struct Plateau {
    limit: u32,
    most: usize,
}

impl Plateau {
    pub fn new(_search: &mut Search) -> Self {
        Self { limit: 2, most: crate::knob("PMOST", LIST / 4) }
    }

    pub fn round(&mut self, search: &mut Search, group: &Symmetry, code: &mut Vec<Word>) -> Step {
        let began = search.ticks();
        let most = (self.most * group.order()).min(1 << 17);
        let effort = effort(search).min(crate::knob("PEFF", 200) as u64 * 1_000_000);
        let query =
            Query { measure: Measure::Conflicts, limit: self.limit, ..Query::free(most, effort) };
        let near = list(search, code, query)?;
        let listing = search.ticks() - began;
        crate::trace(|| {
            format!(
                "plateau size {} order {} limit {} listed {} cost {} exact {} {}us",
                code.len(),
                group.order(),
                self.limit,
                near.words.len(),
                near.cost,
                near.exact,
                listing / 1000
            )
        });
        if near.words.len() < most / 4 && listing < effort / 4 {
            self.limit = (self.limit + 1).min(64);
        } else if near.words.len() == most {
            self.limit = near.cost.max(2);
        }
        let ticks = (listing * crate::knob("PRATIO", 10) as u64 / 10).max(1_000_000);
        repack(search, group, code, 0, &near.words, Patience { steps: usize::MAX, ticks })
    }
}
