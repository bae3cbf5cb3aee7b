//! A fixed tabu workload, to measure speed.

use cwc_codes::Cell;

use super::run::JobError;
use super::signature::digest;
use crate::base::dice::Dice;
use crate::base::space::Space;
use crate::engines::tabu::{Rules, State, Steps, start};
use crate::kernel::Backend;

/// The (n, d, w, size) on which speeds are compared.
pub const BENCH_CELLS: [(u32, u32, u32, usize); 9] = [
    (24, 10, 8, 40),
    (35, 12, 8, 45),
    (28, 8, 6, 133),
    (40, 10, 7, 190),
    (26, 8, 7, 265),
    (27, 8, 8, 776),
    (32, 8, 8, 1668),
    (25, 8, 11, 1723),
    (55, 8, 7, 4387),
];

const MOST_WORDS: usize = 100_000;

/// Tabu from random words with the published settings, starting again whenever a run ends.
pub struct Bench {
    space: Space,
    backend: Backend,
    size: usize,
    dice: Dice,
    run: Box<dyn Steps>,
}

impl Bench {
    pub fn new(cell: Cell, size: usize, seed: u64, backend: Backend) -> Result<Self, JobError> {
        let space = Space::of(cell).ok_or(JobError::Trivial(cell))?;
        if !(2..=MOST_WORDS).contains(&size) {
            return Err(JobError::Size { size, most: MOST_WORDS });
        }
        let mut dice = Dice::new(seed);
        let run = random_run(space, backend, size, &mut dice);
        Ok(Self { space, backend, size, dice, run })
    }

    /// Makes this many steps. A start that needs no step counts as one.
    pub fn run(&mut self, mut steps: u64) {
        while steps > 0 {
            let (state, made, _) = self.run.advance(&mut self.dice, steps, u64::MAX);
            steps -= made.max(1);
            if state != State::Running {
                self.run = random_run(self.space, self.backend, self.size, &mut self.dice);
            }
        }
    }

    /// A hash of the words as they stand.
    pub fn signature(&self) -> u64 {
        digest(0, &self.run.words())
    }
}

fn random_run(space: Space, backend: Backend, size: usize, dice: &mut Dice) -> Box<dyn Steps> {
    let mut run = start(space, backend, Rules::PUBLISHED, &[], size);
    (0..size).for_each(|_| run.push(dice.word(space)));
    run
}
