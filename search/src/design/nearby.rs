//! Codes made for a slightly larger cell, which may be luckier than the job's own.

use super::Design;
use crate::list::lexicode as fill;
use crate::orbits::{self, Limits};
use crate::pack::Packer;
use crate::search::{Search, Step};
use crate::space::Space;
use crate::symmetry::{self, MOST, Orders};

/// The most ticks for one lexicode.
const LEXICODE: u64 = 100_000_000;

/// Runs `make` in a cell with up to four more points, some of them in every word.
fn within(
    search: &mut Search,
    make: fn(&mut Search) -> Step<Vec<cwc_codes::Word>>,
) -> Step<Option<Design>> {
    let home = search.space;
    let more = search.dice.between(0, 4.min(128 - home.n as usize));
    let heavier = search.dice.below(more + 1).min(search.dice.below(more + 1)) as u32;
    let (points, lambda) = (home.n + more as u32, home.lambda + heavier);
    search.space = Space { n: points, w: home.w + heavier, lambda };
    let blocks = make(search);
    search.space = home;
    Ok(Some(Design { points, lambda, blocks: blocks? }))
}

pub(super) fn lexicode(search: &mut Search) -> Step<Option<Design>> {
    within(search, |search| fill(search, LEXICODE.min(search.job.budget / 16)))
}

/// Orbits of a group so large that few fit, which makes it quick to try.
pub(super) fn symmetric(search: &mut Search) -> Step<Option<Design>> {
    within(search, |search| {
        let size = search.bar();
        let least = (size << search.dice.below(5) >> 3).clamp(8, MOST / 4);
        let (orders, mut ticks) = (Orders { least, most: 4 * least }, 0);
        let group =
            symmetry::fresh(search.space.n as usize, orders, 1, &mut search.dice, &mut ticks).pop();
        search.spend(ticks)?;
        let Some(group) = group else { return Ok(Vec::new()) };
        let list = orbits::all(search, &group, Limits { orbits: 2000, effort: 8_000_000 })?.orbits;
        let mut packer = Packer::new(search, &group, &list, 0)?;
        packer.run(search, list.len(), 500_000)?;
        Ok(orbits::words(&group, &packer.best()))
    })
}
