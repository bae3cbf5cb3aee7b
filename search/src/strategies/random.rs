//! `random` (Rosin, arXiv:2603.00174): tabu from random words, with restarts.

use cwc_codes::{Cell, Word};

use super::frame::{Appetite, Method, Role, Search, Start};
use super::steps::pad::wanted;
use super::steps::paper::{TABU, rules};
use crate::base::Step;
use crate::engines::tabu::repair;

pub(super) const METHOD: Method = Method {
    name: "random",
    role: Role::Fresh,
    settings: TABU,
    appetite,
    signature: 0xe0ae_c7f4_4942_68d7,
    run,
};

/// It wins only where codes have up to a few dozen words. There it soon wins or never does.
const SHARE: f64 = 0.3;
const FEW_WORDS: usize = 40;
const FEW_SHARE: f64 = 3.0;
const FEW_SECONDS: f64 = 0.04;

fn appetite(_: Cell, size: usize) -> Option<Appetite> {
    Some(match size {
        ..=FEW_WORDS => Appetite::steady(FEW_SHARE, FEW_SECONDS),
        _ => Appetite::building(SHARE, size),
    })
}

fn run(search: &mut Search, _: Start) -> Step {
    let (space, rules) = (search.space, rules(search));
    loop {
        let size = wanted(search).max(search.size() + 1);
        let words: Vec<Word> = (0..size).map(|_| search.dice.word(space)).collect();
        if let Some(code) = repair(search, rules, &[], &words)? {
            search.hold(&code)?;
        }
    }
}
