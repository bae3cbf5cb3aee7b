//! `random` (Rosin, arXiv:2603.00174): tabu from random words, with restarts.

use cwc_codes::Word;

use super::pad::wanted;
use super::{TABU, rules};
use crate::role::{Role, Start};
use crate::search::{Search, Step};
use crate::strategy::Method;
use crate::tabu::repair;

pub(super) const METHOD: Method = Method { name: "random", role: Role::Fresh, settings: TABU, run };

fn run(search: &mut Search, _: Start) -> Step {
    loop {
        let size = wanted(search).max(search.size() + 1);
        let words: Vec<Word> = (0..size).map(|_| search.dice.word(search.space)).collect();
        if let Some(code) = repair(search, rules(search), &[], &words)? {
            search.hold(&code)?;
        }
    }
}
