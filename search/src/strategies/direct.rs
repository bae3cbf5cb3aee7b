//! `direct` (Echols, arXiv:2608.13906): tabu from the code plus one word of E.

use cwc_codes::Word;

use super::{TABU, effort, rules, starting};
use crate::list::{add_fitting, nearest};
use crate::role::Role;
use crate::search::{Search, Step};
use crate::strategy::Method;
use crate::tabu::{Rules, repair};

pub(super) const METHOD: Method = Method {
    name: "direct",
    role: Role::Polish,
    settings: TABU,
    run: |search, start| {
        let code = starting(search, start)?;
        climb(search, rules(search), code)
    },
};

/// Re-seeds with each success, until 4|E| runs in a row have failed.
pub(super) fn climb(search: &mut Search, rules: Rules, mut code: Vec<Word>) -> Step {
    search.hold(&code)?;
    while grow(search, rules, &mut code)? {
        search.hold(&code)?;
    }
    Ok(())
}

fn grow(search: &mut Search, rules: Rules, code: &mut Vec<Word>) -> Step<bool> {
    let mut near = nearest(search, code, effort(search))?;
    if near.cost == 0 && !near.words.is_empty() {
        // The next E is whatever of this one still fits, so it need not be found again.
        search.dice.shuffle(&mut near.words);
        let added = add_fitting(search, code, &near.words, search.most_words());
        search.hold(code)?;
        return added.map(|()| true);
    }
    for _ in 0..4 * near.words.len() {
        let extra = search.dice.pick(&near.words);
        if let Some(larger) = repair(search, rules, code, extra.as_slice())? {
            *code = larger;
            return Ok(true);
        }
    }
    Ok(false)
}
