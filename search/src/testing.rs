//! Plain definitions and generators that the tests share.

use cwc_codes::{Cell, Word};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::dice::Dice;
use crate::search::Search;
use crate::space::Space;
use crate::symmetry::{Orders, Symmetry, fresh};
use crate::{Backend, Find, Job, Monitor};

pub fn config(cases: u32) -> ProptestConfig {
    let rng_seed = RngSeed::Fixed(1);
    ProptestConfig { cases, rng_seed, failure_persistence: None, ..ProptestConfig::default() }
}

pub fn spaces(most_n: u32) -> impl Strategy<Value = Space> {
    (4..=most_n, any::<u32>(), 1..6u32).prop_map(|(n, w, half)| {
        let w = 1 + w % (n / 2);
        Space { n, w, lambda: w.saturating_sub(half.max(w / 2)) }
    })
}

pub fn excess(space: Space, words: &[Word], word: Word) -> u32 {
    words.iter().map(|other| (other & word).count_ones().saturating_sub(space.lambda)).sum()
}

pub fn all_words(space: Space) -> impl Iterator<Item = Word> {
    (0..=space.mask()).filter(move |word| word.count_ones() == space.w)
}

/// The words that fit, of `tries` random ones.
pub fn random_code(space: Space, tries: usize, seed: u64) -> Vec<Word> {
    let (mut dice, mut code) = (Dice::new(seed), Vec::new());
    for _ in 0..tries {
        let word = dice.word(space);
        if excess(space, &code, word) == 0 {
            code.push(word);
        }
    }
    code
}

pub fn some_group(space: Space, dice: &mut Dice) -> Symmetry {
    let orders = Orders { least: dice.between(2, 12), most: 60 };
    fresh(space.n as usize, orders, 1, dice, &mut 0)
        .pop()
        .unwrap_or_else(|| Symmetry::trivial(space.n))
}

struct Deaf;

impl Monitor for Deaf {
    fn found(&mut self, _: Find) {}

    fn proceed(&mut self, _: u64) -> bool {
        true
    }
}

/// Gives `test` a search with no end.
pub fn on_backend(space: Space, backend: Backend, test: impl FnOnce(&mut Search)) {
    let job = Job {
        cell: Cell::new(space.n, 2 * (space.w - space.lambda), space.w).unwrap(),
        strategy: "direct".parse().unwrap(),
        seeds: Vec::new(),
        seed: 1,
        budget: 1 << 60,
        best: 0,
        floor: 0,
        target: None,
        memory: 1 << 30,
    };
    test(&mut Search::new(space, &job, backend, &mut Deaf));
}

pub fn on_every_backend(space: Space, test: impl Fn(&mut Search)) {
    Backend::available().into_iter().for_each(|backend| on_backend(space, backend, &test));
}
