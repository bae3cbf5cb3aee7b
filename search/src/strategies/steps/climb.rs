//! Grows a code word by word: tabu search from the code plus one word of the paper's set E.

use cwc_codes::Word;

use super::begin::effort;
use crate::base::Step;
use crate::engines::list::{add_fitting, nearest};
use crate::engines::tabu::{Rules, repair};
use crate::strategies::frame::Search;

/// The paper's number of runs for each word of E.
const RUNS_A_WORD: usize = 4;

/// Re-seeds with each success, until 4|E| runs in a row have failed.
pub(crate) fn climb(search: &mut Search, rules: Rules, mut code: Vec<Word>) -> Step {
    search.hold(&code)?;
    while grow(search, rules, &mut code)? {
        search.hold(&code)?;
    }
    Ok(())
}

fn grow(search: &mut Search, rules: Rules, code: &mut Vec<Word>) -> Step<bool> {
    let (effort, most) = (effort(search), search.most_words());
    let mut near = nearest(search, code, effort)?;
    if near.cost == 0 && !near.words.is_empty() {
        // The next E is whatever of this one still fits, so it need not be found again.
        search.dice.shuffle(&mut near.words);
        let added = add_fitting(search, code, &near.words, most);
        search.hold(code)?;
        return added.map(|()| true);
    }
    for _ in 0..RUNS_A_WORD * near.words.len() {
        let extra = search.dice.pick(&near.words);
        if let Some(larger) = repair(search, rules, code, extra.as_slice())? {
            *code = larger;
            return Ok(true);
        }
    }
    Ok(false)
}
