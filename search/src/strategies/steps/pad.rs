//! Brings a code cut from a neighbouring cell up to the size wanted, and repairs it.

use cwc_codes::Word;

use super::begin::effort;
use super::climb::climb;
use super::paper::rules;
use crate::base::Step;
use crate::engines::list::nearest;
use crate::engines::tabu::repair;
use crate::strategies::frame::Search;

/// The size that would be an improvement.
pub(crate) fn wanted(search: &Search) -> usize {
    search.brief.floor.saturating_add(1).min(search.most_words())
}

/// Appends members of E, drawn with replacement, and runs tabu. A success is climbed from.
pub(crate) fn pad(search: &mut Search, code: Vec<Word>) -> Step {
    let (rules, missing) = (rules(search), wanted(search).saturating_sub(code.len()));
    if missing == 0 {
        return climb(search, rules, code);
    }
    search.hold(&code)?;
    let effort = effort(search);
    let near = nearest(search, &code, effort)?.words;
    while !near.is_empty() {
        let extra: Vec<Word> = (0..missing).filter_map(|_| search.dice.pick(&near)).collect();
        if let Some(repaired) = repair(search, rules, &code, &extra)? {
            return climb(search, rules, repaired);
        }
    }
    Ok(())
}
