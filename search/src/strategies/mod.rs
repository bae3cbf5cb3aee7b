//! The strategies, one to a file.

mod adapt;
mod construct;
mod direct;
mod finish;
mod lengthen;
mod orbit;
mod pad;
mod plateau;
mod random;
mod refill;
mod repack;
mod shorten;

use cwc_codes::Word;

use crate::list::greedy;
use crate::role::Start;
use crate::search::{Search, Step};
use crate::strategy::{Method, Setting};
use crate::tabu::Rules;

pub(crate) const ALL: &[Method] = &[
    direct::METHOD,
    shorten::METHOD,
    lengthen::METHOD,
    random::METHOD,
    plateau::METHOD,
    refill::METHOD,
    orbit::METHOD,
    construct::METHOD,
    adapt::METHOD,
];

/// The ticks that finding E exactly may take, if the job's budget is at least twice that.
pub(crate) const E_EFFORT: u64 = 2_000_000_000;

const TENURE_MIN: Setting = Setting {
    name: "tenure-min",
    default: Rules::PUBLISHED.tenure.0 as u64,
    range: (0, 255),
    help: "the fewest steps that a move stays tabu",
};
const TENURE_MAX: Setting = Setting {
    name: "tenure-max",
    default: Rules::PUBLISHED.tenure.1 as u64,
    range: (0, 255),
    help: "the most steps that a move stays tabu",
};
const IDLE: Setting = Setting {
    name: "idle",
    default: Rules::PUBLISHED.idle,
    range: (1, 1_000_000_000_000),
    help: "the steps with no new best after which a run ends",
};
const TABU: &[Setting] = &[TENURE_MIN, TENURE_MAX, IDLE];

fn rules(search: &Search) -> Rules {
    let get = |setting| search.job.strategy.get(setting);
    let tenure = (get(TENURE_MIN) as u8, get(TENURE_MAX).max(get(TENURE_MIN)) as u8);
    Rules { tenure, idle: get(IDLE) }
}

/// The effort for one listing: it must leave the job time to use the list.
fn effort(search: &Search) -> u64 {
    E_EFFORT.min(search.job.budget / 2)
}

/// The code that a polisher starts from: its seed, or else a greedy one.
fn starting(search: &mut Search, start: Start) -> Step<Vec<Word>> {
    let mut code = start.words;
    if code.is_empty() {
        greedy(search, &mut code, effort(search))?;
    }
    search.hold(&code)?;
    Ok(code)
}
