//! Rosin's bit-swap tabu search (arXiv:2603.00174), which turns conflicting words into a code.

mod degrees;
mod engine;
mod history;
#[cfg(test)]
mod reference;

use cwc_codes::Word;

use crate::dice::Dice;
use crate::kernel::Backend;
use crate::search::{POLL, Search, Step};
use crate::space::Space;
use engine::Engine;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Rules {
    /// The least and greatest tenure.
    pub tenure: (u8, u8),
    /// A run ends after this many steps with no new best.
    pub idle: u64,
}

impl Rules {
    pub const PUBLISHED: Self = Self { tenure: (5, 15), idle: 1_000_000 };
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum State {
    Running,
    Solved,
    Stuck,
}

/// One run, whatever the width of its words.
pub(crate) trait Steps {
    /// Adds a word that may conflict. Only before the first step.
    fn push(&mut self, word: Word);
    /// Steps until the run ends or a limit is met. Returns the steps and ticks spent.
    fn advance(&mut self, dice: &mut Dice, most_steps: u64, most_ticks: u64) -> (State, u64, u64);
    fn words(&self) -> Vec<Word>;
}

/// A run that starts from a valid code, and has room for `size` words.
pub(crate) fn start(
    space: Space,
    backend: Backend,
    rules: Rules,
    code: &[Word],
    size: usize,
) -> Box<dyn Steps> {
    match space.n {
        0..=32 => Box::new(Engine::<u32>::new(space, backend, rules, code, size)),
        33..=64 => Box::new(Engine::<u64>::new(space, backend, rules, code, size)),
        _ => Box::new(Engine::<u128>::new(space, backend, rules, code, size)),
    }
}

/// Runs tabu from a valid code plus `extra` words. Gives the new code, or `None` if it gets stuck.
pub(crate) fn repair(
    search: &mut Search,
    rules: Rules,
    code: &[Word],
    extra: &[Word],
) -> Step<Option<Vec<Word>>> {
    let size = code.len() + extra.len();
    let mut run = start(search.space, search.backend, rules, code, size);
    search.spend(1000 + 25 * code.len() as u64)?;
    for &word in extra {
        run.push(word);
        search.spend(100 + size as u64 / 16)?;
    }
    loop {
        let (state, _, ticks) = run.advance(&mut search.dice, u64::MAX, POLL);
        search.charge(ticks);
        match state {
            State::Solved => return Ok(Some(run.words())),
            State::Stuck => return Ok(None),
            State::Running => search.spend(0)?,
        }
    }
}
