//! `graft`: build a root, and fill and polish it under subgroups of its own group.

use cwc_codes::Cell;

use super::frame::{Appetite, Method, Role, Search, Start};
use super::steps::rooted::Rooted;
use super::steps::symmetric::{SIZES, exploit};
use crate::base::Step;
use crate::engines::cores::MOST_WORDS;
use crate::roots::planner::plan;

pub(super) const METHOD: Method = Method {
    name: "graft",
    role: Role::Fresh,
    settings: &[],
    appetite,
    signature: 0x1585_a7a7_87c1_9a9d,
    run,
};

/// Few roots gain, but those by much, and the first turn shows which.
const SHARE: f64 = 7.0;
const WANING: f64 = 1.0;
/// A root that promises this part of the best may yet win.
const NEAR: f64 = 0.6;
/// The percentage of the size to beat from which a filling is polished, and its root tried again.
const LEADING: usize = 90;
/// A root gets one part in this many of the job under subgroups, and one in that many with none.
const SYMMETRIC: u64 = 3;
const PLAIN: u64 = 8;

fn appetite(_: Cell, size: usize) -> Option<Appetite> {
    let appetite = Appetite { wanes: Some(WANING), ..Appetite::building(SHARE, size) };
    SIZES.contains(&size).then_some(appetite)
}

fn run(search: &mut Search, _: Start) -> Step {
    let (bar, budget) = (search.bar(), search.budget());
    let mut offers = plan(search, bar, NEAR)?;
    offers.retain(|offer| offer.promise() <= MOST_WORDS as f64);
    // The roots take turns, for as long as each stays near the leader.
    while !offers.is_empty() {
        let mut offer = offers.remove(0);
        let words = offer.recipe.list(search)?;
        let mut rooted = Rooted::cut(search, offer.space, words, &offer.recipe.describe())?;
        rooted.announce_filling(search);
        let Some(code) = exploit(search, &rooted.code, budget / SYMMETRIC)? else { continue };
        if code.len() * 100 >= search.bar() * LEADING {
            rooted.code = code;
            rooted.polish(search, budget / PLAIN)?;
            offers.push(offer);
        }
    }
    Ok(())
}
