//! `root`: build the best classical construction for the cell, however far off it lies.

use super::frame::{Appetite, Method, Role, Search, Start};
use super::steps::rooted::take_home;
use crate::base::Step;
use crate::roots::planner::plan;

pub(super) const METHOD: Method = Method {
    name: "root",
    role: Role::Fresh,
    settings: &[],
    appetite: |_, _| Some(Appetite { opens: true, ..Appetite::steady(SHARE, SECONDS) }),
    signature: 0,
    run,
};

/// After its first turn, only the random choices of a root are left to try.
const SHARE: f64 = 0.4;
/// Enough to count and list two million words. Most jobs end within a tenth of it.
const SECONDS: f64 = 2.5;
/// A root that promises this part of the best may yet win, once it is cut with care and filled.
const NEAR: f64 = 0.65;
/// The roots that are built, if they are that near.
const ROOTS: usize = 3;

fn run(search: &mut Search, _: Start) -> Step {
    let bar = search.bar();
    for mut offer in plan(search, bar, NEAR)?.into_iter().take(ROOTS) {
        let words = offer.recipe.list(search)?;
        take_home(search, offer.space, words, &offer.recipe.describe())?;
    }
    Ok(())
}
