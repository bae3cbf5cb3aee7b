//! The recent moves, from which each word's tabu points follow.

use crate::kernel::Row;

/// Longer than any tenure.
const KEPT: u64 = 256;

#[derive(Clone, Copy)]
struct Move<R> {
    clear: R,
    set: R,
    until: u64,
    /// The step of the same word's move before this one.
    previous: u64,
}

pub(super) struct History<R> {
    step: u64,
    moves: Box<[Move<R>; KEPT as usize]>,
    /// The step of each word's last move.
    last: Vec<u64>,
}

impl<R: Row> History<R> {
    pub fn new(words: usize) -> Self {
        let none = Move { clear: R::ZERO, set: R::ZERO, until: 0, previous: 0 };
        Self { step: KEPT, moves: Box::new([none; KEPT as usize]), last: vec![0; words] }
    }

    /// Records this step's move, and begins the next step.
    #[inline(always)]
    pub fn record(&mut self, word: usize, clear: R, set: R, tenure: u64) {
        let previous = std::mem::replace(&mut self.last[word], self.step);
        self.moves[(self.step % KEPT) as usize] =
            Move { clear, set, until: self.step + tenure, previous };
        self.step += 1;
    }

    /// The points that `word` may not clear, and may not set. A point's latest tenure counts.
    #[inline(always)]
    pub fn tabu(&self, word: usize, longest: u64) -> (R, R) {
        let (mut tabu, mut seen) = ((R::ZERO, R::ZERO), (R::ZERO, R::ZERO));
        let mut step = self.last[word];
        while step + longest > self.step {
            let past = &self.moves[(step % KEPT) as usize];
            let live = R::narrow(u128::from(past.until > self.step).wrapping_neg());
            tabu = (tabu.0 | (past.clear & !seen.0 & live), tabu.1 | (past.set & !seen.1 & live));
            seen = (seen.0 | past.clear, seen.1 | past.set);
            step = past.previous;
        }
        tabu
    }
}
