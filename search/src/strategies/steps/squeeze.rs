//! One round of squeezing: add the words that conflict least with a code to those that did before,
//! and give them all to the squeezer.

use cwc_codes::Word;

use super::near::Near;
use super::plateau::Plateau;
use crate::algebra::symmetry::Symmetry;
use crate::base::{Set, Step};
use crate::engines::list::cheapest;
use crate::engines::orbits::{self, Orbit};
use crate::engines::pack::Squeezer;
use crate::strategies::frame::Search;

/// The orbits to choose from. For each `IDLE_ROUNDS` rounds with no gain, a round may double that.
const ORBITS: usize = 8000;
const IDLE_ROUNDS: usize = 2;
const MOST_DOUBLINGS: usize = 2;
/// Squeezing goes on without a gain for this many times as long as listing took, and at least that
/// many ticks. A short list is exhausted sooner.
const LISTINGS: u64 = 2;
const LEAST_TICKS: u64 = 10_000_000;
const STEPS_A_CANDIDATE: usize = 100;
/// The percentage of the size to beat from which settling goes on to squeeze.
const NEAR: usize = 96;

pub(crate) struct Squeeze<'a> {
    group: &'a Symmetry,
    near: Near,
    /// The last round's candidates. In a large cell one listing sees only a part of the words.
    known: Vec<Orbit>,
    /// The rounds since the last gain.
    idle: usize,
}

impl<'a> Squeeze<'a> {
    pub fn under(group: &'a Symmetry) -> Self {
        Self { group, near: Near::under(group), known: Vec::new(), idle: 0 }
    }

    /// Lets the next round choose these words too.
    pub fn offer(&mut self, search: &mut Search, words: &[Word]) -> Step {
        self.known.extend(orbits::of(search, self.group, words)?);
        Ok(())
    }

    /// Lists once and squeezes once. The code must be a union of orbits, and never shrinks.
    pub fn round(&mut self, search: &mut Search, code: &mut Vec<Word>) -> Step {
        let doublings = search.dice.between(0, (self.idle / IDLE_ROUNDS).min(MOST_DOUBLINGS));
        let most = (ORBITS << doublings).min(search.most_words());
        let (words, listing) = self.near.list(search, code, most)?;
        let mut all = Set::from_iter(orbits::of(search, self.group, code)?);
        let start = all.len();
        all.extend(orbits::of(search, self.group, &words)?);
        all.extend(self.known.drain(..));
        self.known = Vec::from_iter(all);
        let others = self.known.split_off(start);
        self.known.extend(cheapest(search, code, others, most)?);
        let mut squeezer = Squeezer::new(search, self.group, &self.known, start)?;
        let steps = STEPS_A_CANDIDATE * self.known.len();
        let ended = squeezer.run(search, steps, (LISTINGS * listing).max(LEAST_TICKS));
        self.idle = if squeezer.best_size() > code.len() { 0 } else { self.idle + 1 };
        *code = orbits::words(self.group, &squeezer.best());
        search.hold_with(code, self.group)?;
        ended
    }
}

/// Polishes under the group until that gains nothing: on the plateau, which is quick, and then by
/// squeezing if the code has come near the size to beat.
pub(crate) fn settle(search: &mut Search, group: &Symmetry, code: &mut Vec<Word>) -> Step {
    Plateau::under(group).settle(search, code)?;
    let mut squeeze = Squeeze::under(group);
    while squeeze.idle == 0 && code.len() * 100 >= search.bar() * NEAR {
        squeeze.round(search, code)?;
    }
    Ok(())
}
