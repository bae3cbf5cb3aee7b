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

fn run(search: &mut Search, _: Start) -> Step {
    let mut accounts = [Account::default(); SOURCES.len()];
    let (mut waiting, mut polishing): (Vec<Word>, u64) = (Vec::new(), 0);
    loop {
        let (began, top) = (search.ticks(), accounts.iter().map(|a| a.size).max().unwrap_or(0));
        // Half the time goes to polishing, once there has been a choice.
        if 2 * polishing < began && began > search.job.budget / 8 && !waiting.is_empty() {
            finish(search, std::mem::take(&mut waiting))?;
            polishing += search.ticks() - began;
            continue;
        }
        let due =
            |account: &Account| account.ticks * if account.size * 20 >= top * 19 { 1 } else { 4 };
        let source = (0..SOURCES.len()).min_by_key(|&source| due(&accounts[source])).unwrap_or(0);
        search.spend(300)?;
        if let Some(design) =
            SOURCES[source](search)?.filter(|design| design.blocks.len() * 2 > top)
        {
            let empty = search.dice.below(6).saturating_sub(3) as u32;
            let (v, b) = (design.points, design.blocks.len());
            let code = cut(search, design, search.space.n - empty)?;
            if code.len() > accounts[source].size {
                crate::trace(|| format!("cut {} source {source} v {v} b {b}", code.len()));
            }
            search.hold(&code)?;
            accounts[source].size = accounts[source].size.max(code.len());
            let lucky = code.len() * (100 + search.dice.below(20)) / 100;
            if lucky > waiting.len() && code.len() * 10 >= search.bar() * 6 {
                waiting = code;
            }
        } else {
            // A source that seldom has anything must not take its whole share to say so.
            accounts[source].ticks += 1000;
        }
        accounts[source].ticks += search.ticks() - began;
    }
}
