//! `construct`: cut codes out of classical designs, and polish the largest.

use cwc_codes::Word;

use super::frame::{Appetite, Method, Role, Search, Start};
use super::steps::finish::finish;
use crate::base::Step;
use crate::roots::{SOURCES, cut};

pub(super) const METHOD: Method = Method {
    name: "construct",
    role: Role::Fresh,
    settings: &[],
    appetite: |_, size| Some(Appetite { eagerness: EAGERNESS, ..Appetite::building(SHARE, size) }),
    signature: 0xc5ce_5b74_044f_e29a,
    run,
};

/// It wins few cells, but by much.
const SHARE: f64 = 2.5;
/// Its first turn does most of that.
const EAGERNESS: f64 = 3.5;
/// Nothing is polished in the first of this many parts of the job, so that there is a choice.
const OPENING: u64 = 8;
/// A source leads if it has reached this percentage of the best source's size.
const LEADING: usize = 95;
/// The leading sources get this many times the effort of the others.
const FAVOUR: u64 = 4;
/// The percentage of the size to beat from which a cut is worth polishing.
const NEAR: usize = 60;
/// How many of the cell's points a cut leaves empty. That makes a smaller code, with more room.
const EMPTY: [usize; 6] = [0, 0, 0, 0, 1, 2];
/// A cut's promise is its size plus up to this many percent, and more for each empty point.
const LUCK: usize = 5;
const LUCK_AN_EMPTY_POINT: usize = 18;
/// The ticks for choosing a source.
const CHOICE_TICKS: u64 = 300;
/// Keeps a source that has nothing to offer from taking its whole share to say so.
const FEE: u64 = 1000;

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
        let began = search.ticks();
        let top = accounts.iter().map(|account| account.size).max().unwrap_or(0);
        // Half the time goes to polishing.
        if 2 * polishing < began && began > search.budget() / OPENING && waiting.promise > 0 {
            finish(search, std::mem::take(&mut waiting).code)?;
            polishing += search.ticks() - began;
            continue;
        }
        let due = |account: &Account| {
            account.ticks * if account.size * 100 >= top * LEADING { 1 } else { FAVOUR }
        };
        let source = (0..SOURCES.len()).min_by_key(|&source| due(&accounts[source])).unwrap_or(0);
        search.spend(CHOICE_TICKS)?;
        let bar = search.bar();
        if let Some(design) =
            SOURCES[source](search, bar)?.filter(|design| design.blocks.len() * 2 > top)
        {
            let empty = search.dice.pick(&EMPTY).unwrap_or(0);
            let points = search.space.n.saturating_sub(empty as u32);
            let code = cut(search, design, points)?;
            search.hold(&code)?;
            accounts[source].size = accounts[source].size.max(code.len());
            let promise =
                code.len() * (100 + search.dice.below(LUCK + LUCK_AN_EMPTY_POINT * empty));
            if promise > waiting.promise && code.len() * 100 >= search.bar() * NEAR {
                waiting = Waiting { code, promise };
            }
        }
        accounts[source].ticks += FEE + search.ticks() - began;
    }
}
