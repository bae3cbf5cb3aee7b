//! The tabu step as its definition reads, which every back end must follow move for move.

use proptest::prelude::*;

use super::*;
use crate::base::bits::points;
use crate::testing::{config, excess, spaces};

struct Naive {
    space: Space,
    rules: Rules,
    words: Vec<Word>,
    /// For each word and point, the first steps at which it may be cleared and set again.
    free_at: Vec<[(u64, u64); 128]>,
    step: u64,
    best: u32,
    idle: u64,
}

impl Naive {
    fn new(space: Space, rules: Rules, words: Vec<Word>) -> Self {
        let free_at = vec![[(0, 0); 128]; words.len()];
        let mut naive = Self { space, rules, words, free_at, step: 0, best: 0, idle: 0 };
        naive.best = naive.penalty();
        naive
    }

    fn penalty(&self) -> u32 {
        let words = &self.words;
        (0..words.len()).map(|i| excess(self.space, &words[..i], words[i])).sum()
    }

    fn share(&self, index: usize, word: Word) -> u32 {
        let words = &self.words;
        excess(self.space, &words[..index], word) + excess(self.space, &words[index + 1..], word)
    }

    fn step(&mut self, dice: &mut Dice) -> State {
        let size = self.words.len();
        let pairs: Vec<_> = (0..size)
            .flat_map(|a| (0..size).map(move |b| (a, b)))
            .filter(|&(a, b)| a != b && self.space.conflict(self.words[a], self.words[b]))
            .collect();
        let Some((a, b)) = dice.pick(&pairs) else { return State::Solved };
        let (now, mut moves) = (self.penalty(), Vec::new());
        for c in [a, b] {
            let others = now - self.share(c, self.words[c]);
            for p in points(self.words[a] & self.words[b]) {
                for q in points(self.space.mask() & !(self.words[a] | self.words[b])) {
                    let penalty = others + self.share(c, self.words[c] ^ 1 << p ^ 1 << q);
                    let tabu = self.free_at[c][p].0 > self.step || self.free_at[c][q].1 > self.step;
                    if !tabu || penalty < self.best {
                        moves.push((penalty, c, p, q));
                    }
                }
            }
        }
        let Some(&(penalty, c, p, q)) = moves.iter().min() else { return State::Stuck };
        self.words[c] ^= 1 << p | 1 << q;
        let tenure = dice.between(self.rules.tenure.0.into(), self.rules.tenure.1.into());
        self.free_at[c][p].0 = self.step + tenure as u64;
        self.free_at[c][q].1 = self.step + tenure as u64;
        self.step += 1;
        self.idle = if penalty < self.best { 0 } else { self.idle + 1 };
        self.best = self.best.min(penalty);
        match penalty {
            0 => State::Solved,
            _ if self.idle >= self.rules.idle => State::Stuck,
            _ => State::Running,
        }
    }
}

/// Returns how many steps were compared.
fn compare(space: Space, rules: Rules, size: usize, steps: usize, seed: u64) -> usize {
    let mut dice = Dice::new(seed);
    let words: Vec<Word> = (0..size).map(|_| dice.word(space)).collect();
    let mut runs = Vec::new();
    for backend in Backend::available() {
        let mut run = start(space, backend, rules, &[], size);
        words.iter().for_each(|&word| run.push(word));
        runs.push((backend.name(), run, dice.clone()));
    }
    let mut naive = Naive::new(space, rules, words);
    for step in 0..steps {
        let state = naive.step(&mut dice);
        for (name, run, dice) in &mut runs {
            assert_eq!(run.advance(dice, 1, u64::MAX).0, state, "{name}, step {step}");
            assert_eq!(run.words(), naive.words, "{name}, step {step}");
        }
        if state != State::Running {
            return step;
        }
    }
    steps
}

proptest! {
    #![proptest_config(config(60))]

    #[test]
    fn back_ends_make_the_naive_moves(
        space in spaces(128), size in 2..40usize, low in 0..8u8, spread in 0..12u8, seed: u64,
    ) {
        compare(space, Rules { tenure: (low, low + spread), idle: 30 }, size, 60, seed);
    }
}

#[test]
fn long_runs_and_large_boards_make_the_naive_moves() {
    let cases = [
        (24, 8, 3, 42, 600),
        (28, 6, 2, 140, 200),
        (26, 7, 3, 280, 60),
        (40, 7, 2, 600, 20),
        (20, 4, 1, 4200, 2),
    ];
    for (n, w, lambda, size, steps) in cases {
        assert_eq!(compare(Space { n, w, lambda }, Rules::PUBLISHED, size, steps, 1), steps);
    }
}
