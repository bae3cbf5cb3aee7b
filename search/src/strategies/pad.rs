//! Brings a code cut from a neighbouring cell up to the size wanted, and repairs it.

use cwc_codes::Word;

use super::{direct, effort, rules};
use crate::list::nearest;
use crate::search::{Search, Step};
use crate::tabu::repair;

/// The size that would be an improvement.
pub(super) fn wanted(search: &Search) -> usize {
    search.job.floor.saturating_add(1).min(search.most_words())
}

/// Appends members of E, drawn with replacement, and runs tabu. A success is climbed from.
pub(super) fn pad(search: &mut Search, code: Vec<Word>) -> Step {
    let (rules, missing) = (rules(search), wanted(search).saturating_sub(code.len()));
    if missing == 0 {
        return direct::climb(search, rules, code);
    }
    search.hold(&code)?;
    let near = nearest(search, &code, effort(search))?.words;
    while !near.is_empty() {
        let extra: Vec<Word> = (0..missing).filter_map(|_| search.dice.pick(&near)).collect();
        if let Some(repaired) = repair(search, rules, &code, &extra)? {
            return direct::climb(search, rules, repaired);
        }
    }
    Ok(())
}
