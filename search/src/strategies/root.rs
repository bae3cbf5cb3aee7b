//! `root`: build the best classical construction for the cell, however far off it lies.

use super::frame::{Appetite, Method, Role, Search, Start};
use super::steps::rooted::Rooted;
use crate::base::Step;
use crate::roots::planner::plan;

pub(super) const METHOD: Method = Method {
    name: "root",
    role: Role::Fresh,
    settings: &[],
    appetite: |_, _| Some(Appetite { opens: true, ..Appetite::steady(SHARE, SECONDS) }),
    signature: 0xcab0_b519_c8c0_6ec5,
    run,
};

/// After its first turn, only the random choices of a root are left to try.
const SHARE: f64 = 0.4;
/// Enough to count and list two million words. Most jobs end within a tenth of it.
const SECONDS: f64 = 2.5;
/// A root that promises this part of the best may yet win, once it is cut with care and filled.
const NEAR: f64 = 0.65;
/// A polish shows what a root is worth, and leaves the rest to other strategies. It takes so many
/// ticks, more for each word, and at most so many.
const POLISH_TICKS: (u64, u64, u64) = (20_000_000, 20_000, 200_000_000);

fn run(search: &mut Search, _: Start) -> Step {
    let bar = search.bar();
    for mut offer in plan(search, bar, NEAR)? {
        if offer.promise() < NEAR * search.bar() as f64 {
            break;
        }
        let words = offer.recipe.list(search)?;
        let rooted = Rooted::cut(search, offer.space, words, &offer.recipe.describe())?;
        if rooted.code.len() as f64 >= NEAR * search.bar() as f64 {
            let effort = POLISH_TICKS.0 + POLISH_TICKS.1 * rooted.code.len() as u64;
            rooted.polish(search, effort.min(POLISH_TICKS.2))?;
        }
    }
    Ok(())
}
