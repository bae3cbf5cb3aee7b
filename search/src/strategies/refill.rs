//! `refill`: remove the words through a few points, or near one word, and pack all that then fit.

use cwc_codes::Word;

use super::frame::{Appetite, Method, Role, Search, Start};
use super::steps::begin::{effort, starting};
use super::steps::repack::{LIST, Patience, repack};
use crate::algebra::symmetry::Symmetry;
use crate::base::{Set, Step};
use crate::engines::list::{Query, list};

pub(super) const METHOD: Method = Method {
    name: "refill",
    role: Role::Polish,
    settings: &[],
    appetite: |_, size| Some(Appetite::polishing(SHARE, size)),
    signature: 0x153e_4655_26f8_143d,
    run,
};

/// In a polished code the removed words are themselves the best filling of a hole, so a campaign
/// that has other strategies next to never chooses this one.
const SHARE: f64 = 0.001;
/// The most ticks for one listing.
const EFFORT: u64 = 100_000_000;
/// Packing goes on without a gain for twice as long as listing took, and at least this many ticks.
const LEAST_PACKING: u64 = 500_000;
/// The ticks for making a hole, and for each word that is looked at.
const HOLE_TICKS: u64 = 1000;
const WORD_TICKS: u64 = 10;

/// The kinds of hole, each as often as it is drawn.
const KINDS: [Kind; 6] = {
    use Kind::{NearWord, Through, ThroughAndBack};
    [NearWord, Through, Through, ThroughAndBack, ThroughAndBack, ThroughAndBack]
};

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    /// The words that meet one word in λ points.
    NearWord,
    /// The words through a few points.
    Through,
    /// The same, and the new words must have those points too.
    ThroughAndBack,
}

fn run(search: &mut Search, start: Start) -> Step {
    let (mut code, none) = (starting(search, start)?, Symmetry::trivial(search.space.n));
    loop {
        let (began, hole) = (search.ticks(), Hole::draw(search, &code));
        let removed: Set<Word> = code.extract_if(.., |word| hole.takes(*word)).collect();
        search.spend(HOLE_TICKS + WORD_TICKS * code.len() as u64)?;
        let query =
            Query { through: hole.through, ..Query::free(LIST, effort(search).min(EFFORT)) };
        let mut free = list(search, &code, query)?.words;
        free.retain(|word| !removed.contains(word));
        let (kept, ticks) = (code.len(), (2 * (search.ticks() - began)).max(LEAST_PACKING));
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
        let own = dice.pick(code).filter(|_| dice.one_in(2));
        let mut centre = own.unwrap_or_else(|| dice.word(space));
        let kind = KINDS[dice.below(KINDS.len())];
        if kind == Kind::NearWord {
            return Self { centre, shared: space.lambda, through: 0 };
        }
        let shared = dice.between(1, space.lambda as usize) as u32;
        while centre.count_ones() > shared {
            centre ^= dice.point(centre);
        }
        Self { centre, shared, through: if kind == Kind::ThroughAndBack { centre } else { 0 } }
    }

    fn takes(&self, word: Word) -> bool {
        (word & self.centre).count_ones() >= self.shared
    }
}
