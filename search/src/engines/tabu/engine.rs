//! The tabu step.

use cwc_codes::Word;
use fearless_simd::prelude::*;

use super::degrees::Degrees;
use super::history::History;
use super::{Rules, State, Steps};
use crate::base::dice::Dice;
use crate::base::space::Space;
use crate::kernel::{Backend, Board, Choices, Row, Survey, Swap, Tile, dispatch};

/// Past this the 32-bit conflict counts could overflow, and repair is hopeless anyway.
const MOST_EXCESS: i64 = 1 << 29;

/// The ticks for a step: two surveys of all the words, and a tally of the tight ones.
#[inline(always)]
fn step_ticks(words: usize, tight: usize) -> u64 {
    (250 + words / 4 + 3 * tight) as u64
}

pub(super) struct Engine<R> {
    backend: Backend,
    rules: Rules,
    board: Board<R>,
    degrees: Degrees,
    history: History<R>,
    surveys: [Survey<R>; 2],
    /// Half the penalty.
    excess: i64,
    best: i64,
    idle: u64,
}

impl<R: Row> Engine<R> {
    pub fn new(space: Space, backend: Backend, rules: Rules, code: &[Word], size: usize) -> Self {
        Self {
            backend,
            rules,
            board: Board::new(space, code),
            degrees: Degrees::new(size),
            history: History::new(size),
            surveys: [Survey::new(), Survey::new()],
            excess: 0,
            best: 0,
            idle: 0,
        }
    }

    fn state(&self) -> State {
        if self.excess == 0 {
            State::Solved
        } else if self.idle >= self.rules.idle || self.excess >= MOST_EXCESS {
            State::Stuck
        } else {
            State::Running
        }
    }

    #[inline(always)]
    fn add<S: Simd>(&mut self, simd: S, word: Word) {
        let (index, row, survey) =
            (self.board.columns.len(), R::narrow(word), &mut self.surveys[0]);
        survey.take(simd, &self.board, row, index);
        for &other in &survey.conflicts {
            self.excess += i64::from(self.board.excess(row, self.board.rows[other as usize]));
            self.degrees.add(simd, other as usize, 1);
        }
        self.degrees.add(simd, index, survey.conflicts.len() as i32);
        self.board.push(word);
        self.best = self.excess;
    }

    /// Makes one step, and returns its cost in ticks.
    #[inline(always)]
    fn step<S: Simd>(&mut self, simd: S, dice: &mut Dice) -> u64 {
        // 1. Draw a conflicting pair. Surveying its first word lists the second.
        let (first, place) = self.degrees.find(simd, dice.below(self.degrees.total()));
        let mut pair = [first; 2];
        for side in 0..2 {
            self.surveys[side].take(simd, &self.board, self.board.rows[pair[side]], pair[side]);
            pair[1] = self.surveys[0].conflicts[place] as usize;
        }

        // 2. Find each word's best admissible swap.
        let (one, other) = (self.board.rows[pair[0]], self.board.rows[pair[1]]);
        let mut swaps = [Swap::NONE; 2];
        for side in 0..2 {
            let (tabu_clear, tabu_set) = self.history.tabu(pair[side], self.rules.tenure.1 as u64);
            let (clear, set) = (one & other, self.board.mask & !(one | other));
            let aspiration = self.best - self.excess;
            let choices = Choices { clear, set, tabu_clear, tabu_set, aspiration };
            swaps[side] = self.surveys[side].best_swap(simd, &self.board, choices);
        }

        // 3. Make the better one; the earlier word wins a tie.
        let side = usize::from((swaps[1].change, pair[1]) < (swaps[0].change, pair[0]));
        let swap = swaps[side];
        if swap.exists() {
            self.make(simd, side, pair[side], swap);
            let tenure = dice.between(self.rules.tenure.0.into(), self.rules.tenure.1.into());
            self.history.record(pair[side], swap.clear, swap.set, tenure as u64);
            self.idle = if self.excess < self.best { 0 } else { self.idle + 1 };
            self.best = self.best.min(self.excess);
        } else {
            self.idle = u64::MAX;
        }
        let near = self.surveys[0].found + self.surveys[1].found;
        step_ticks(self.board.rows.len(), near)
    }

    #[inline(always)]
    fn make<S: Simd>(&mut self, simd: S, side: usize, word: usize, swap: Swap<R>) {
        let Self { board, degrees, surveys, .. } = self;
        let (survey, row) = (&surveys[side], board.rows[word] ^ swap.clear ^ swap.set);
        let (cleared, set) = (swap.clear.first(), swap.set.first());
        let mut change = 0;
        for &other in &survey.conflicts {
            if board.excess(row, board.rows[other as usize]) == 0 {
                degrees.add(simd, other as usize, -1);
                change -= 1;
            }
        }
        for (run, tight) in survey.tight.iter().enumerate() {
            let columns = board.columns.run(run);
            Tile::each(
                tight.load(simd) & !columns[cleared].load(simd) & columns[set].load(simd),
                #[inline(always)]
                |index| {
                    degrees.add(simd, run * Tile::WORDS + index, 1);
                    change += 1;
                },
            );
        }
        degrees.add(simd, word, change);
        board.rows[word] = row;
        board.columns.flip(word, cleared);
        board.columns.flip(word, set);
        self.excess += swap.change;
    }
}

impl<R: Row> Steps for Engine<R> {
    fn push(&mut self, word: Word) {
        if self.excess < MOST_EXCESS {
            dispatch!(self.backend, simd => self.add(simd, word));
        }
    }

    fn advance(&mut self, dice: &mut Dice, most_steps: u64, most_ticks: u64) -> (State, u64, u64) {
        let (mut steps, mut ticks) = (0, 0);
        dispatch!(self.backend, simd => {
            while steps < most_steps && ticks < most_ticks && self.state() == State::Running {
                ticks += self.step(simd, dice);
                steps += 1;
            }
        });
        (self.state(), steps, ticks)
    }

    fn words(&self) -> Vec<Word> {
        self.board.words()
    }
}
