//! `refill`: remove the words through a few points, or near one word, and pack all that then fit.

use cwc_codes::Word;

use super::repack::{LIST, Patience, repack};
use super::{effort, starting};
use crate::list::{Query, list};
use crate::role::{Role, Start};
use crate::search::{Search, Step};
use crate::strategy::Method;
use crate::symmetry::{Set, Symmetry};

pub(super) const METHOD: Method = Method { name: "refill", role: Role::Polish, settings: &[], run };

/// The most ticks for one listing.
const EFFORT: u64 = 100_000_000;

fn run(search: &mut Search, start: Start) -> Step {
    let (mut code, none) = (starting(search, start)?, Symmetry::trivial(search.space.n));
    loop {
        let (began, hole) = (search.ticks(), Hole::draw(search, &code));
        let removed: Set<Word> = code.extract_if(.., |word| hole.takes(*word)).collect();
        search.spend(1000 + 10 * code.len() as u64)?;
        let query =
            Query { through: hole.through, ..Query::free(LIST, effort(search).min(EFFORT)) };
        let mut free = list(search, &code, query)?.words;
        free.retain(|word| !removed.contains(word));
        let (kept, ticks) = (code.len(), (2 * (search.ticks() - began)).max(500_000));
        code.extend(removed);
        repack(search, &none, &mut code, kept, &free, Patience { steps: usize::MAX, ticks })?;
    }
}

/// The words that have `shared` points of `centre`.
struct Hole {
    centre: Word,
    shared: u32,
    /// Points that the new words must have, which makes them far quicker to list.
    through: Word,
}

impl Hole {
    fn draw(search: &mut Search, code: &[Word]) -> Self {
        let (space, dice) = (search.space, &mut search.dice);
        let own = dice.pick(code).filter(|_| dice.below(2) == 0);
        let mut centre = own.unwrap_or_else(|| dice.word(space));
        let kind = dice.below(6);
        if kind == 0 {
            return Self { centre, shared: space.lambda, through: 0 };
        }
        let shared = dice.between(1, space.lambda as usize) as u32;
        while centre.count_ones() > shared {
            centre ^= dice.point(centre);
        }
        Self { centre, shared, through: if kind > 2 { centre } else { 0 } }
    }

    fn takes(&self, word: Word) -> bool {
        (word & self.centre).count_ones() >= self.shared
    }
}
