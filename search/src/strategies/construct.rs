//! `construct`: cut codes out of classical designs, and polish the largest.

use cwc_codes::Word;

use super::finish::finish;
use crate::design::{SOURCES, cut};
use crate::role::{Role, Start};
use crate::search::{Search, Step};
use crate::strategy::Method;

pub(super) const METHOD: Method =
    Method { name: "construct", role: Role::Fresh, settings: &[], run };

/// What a source has cost, and the largest code cut from it.
#[derive(Clone, Copy, Default)]
struct Account {
    ticks: u64,
    size: usize,
}

/// The most promising code that has not been polished.
#[derive(Default)]
struct Waiting {
    code: Vec<Word>,
    promise: usize,
}

fn run(search: &mut Search, _: Start) -> Step {
    let mut accounts = [Account::default(); SOURCES.len()];
    let (mut waiting, mut polishing) = (Waiting::default(), 0);
    loop {
        let (began, top) = (search.ticks(), accounts.iter().map(|a| a.size).max().unwrap_or(0));
        // Half the time goes to polishing, once there has been a choice.
        if 2 * polishing < began && began > search.job.budget / 8 && waiting.promise > 0 {
            finish(search, std::mem::take(&mut waiting).code)?;
            polishing += search.ticks() - began;
            continue;
        }
        // The leading sources get four times the effort of the others.
        let due = |a: &Account| a.ticks * if a.size * 20 >= top * 19 { 1 } else { 4 };
        let source = (0..SOURCES.len()).min_by_key(|&source| due(&accounts[source])).unwrap_or(0);
        search.spend(300)?;
        if let Some(design) = SOURCES[source](search)?.filter(|d| d.blocks.len() * 2 > top) {
            // Points left empty make a smaller code, but one with more room.
            let empty = search.dice.below(6).saturating_sub(3);
            let code = cut(search, design, search.space.n.saturating_sub(empty as u32))?;
            search.hold(&code)?;
            accounts[source].size = accounts[source].size.max(code.len());
            let promise = code.len() * (100 + search.dice.below(5 + 18 * empty));
            if promise > waiting.promise && code.len() * 10 >= search.bar() * 6 {
                waiting = Waiting { code, promise };
            }
        }
        // The fee keeps a source that has nothing to offer from taking its whole share to say so.
        accounts[source].ticks += 1000 + search.ticks() - began;
    }
}
