//! `stroll`: replace one word at a time, and take two for one where they fit. For codes of any size.

use cwc_codes::Cell;

use super::frame::{Appetite, Method, Role, Search, Start};
use super::steps::stroll::stroll;
use crate::base::Step;
use crate::base::bits::choose;
use crate::base::space::Space;
use crate::engines::links;

pub(super) const METHOD: Method = Method {
    name: "stroll",
    role: Role::Polish,
    settings: &[],
    appetite,
    signature: 0xc623_d169_bfd2_e07a,
    run,
};

/// On a large code it is the only polisher that gets anywhere.
const SHARE: f64 = 2.5;
/// A new code is either frozen or gains at once.
const EAGERNESS: f64 = 5.0;
/// On a smaller code than this, `plateau` sees more moves in the same time.
const LEAST_WORDS: usize = 2500;
/// A turn takes this long, and a second more for each so many words and entries of the table.
const SECONDS: f64 = 0.1;
const WORDS_A_SECOND: f64 = 100_000.0;
const ENTRIES_A_SECOND: f64 = 4_000_000.0;
/// The percentage of the job after which it makes its last report.
const LAST_REPORT: u64 = 98;

fn appetite(cell: Cell, size: usize) -> Option<Appetite> {
    let space = Space::of(cell).filter(|&space| size >= LEAST_WORDS && links::suits(space))?;
    let entries = choose(space.n, space.lambda);
    let seconds = SECONDS + size as f64 / WORDS_A_SECOND + entries / ENTRIES_A_SECOND;
    Some(Appetite { eagerness: EAGERNESS, ..Appetite::steady(SHARE, seconds) })
}

fn run(search: &mut Search, start: Start) -> Step {
    let (mut code, deadline) = (start.words, search.budget() / 100 * LAST_REPORT);
    search.hold(&code)?;
    stroll(search, &mut code, u64::MAX, deadline).map(drop)
}
