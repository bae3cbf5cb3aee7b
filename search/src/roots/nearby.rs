//! Codes made for a slightly larger cell, which may be luckier than the job's own.

use cwc_codes::Word;

use super::Design;
use crate::algebra::symmetry::{self, MOST, Orders};
use crate::base::Step;
use crate::base::space::Space;
use crate::engines::Work;
use crate::engines::list::greedy;
use crate::engines::orbits::{self, Limits};
use crate::engines::pack::Packer;

/// The most ticks for one lexicode.
const LEXICODE: u64 = 100_000_000;

/// Runs `make` in a cell with up to four more points, some of them in every word.
fn within(
    work: &mut Work,
    make: impl FnOnce(&mut Work) -> Step<Vec<Word>>,
) -> Step<Option<Design>> {
    let home = work.space;
    let more = work.dice.between(0, 4.min(128 - home.n as usize));
    let heavier = work.dice.below(more + 1).min(work.dice.below(more + 1)) as u32;
    let (points, lambda) = (home.n + more as u32, home.lambda + heavier);
    let blocks = work.within(Space { n: points, w: home.w + heavier, lambda }, make)?;
    Ok(Some(Design { points, lambda, blocks }))
}

pub(super) fn lexicode(work: &mut Work, _: usize) -> Step<Option<Design>> {
    within(work, |work| {
        let mut code = Vec::new();
        greedy(work, &mut code, LEXICODE.min(work.budget() / 16)).map(|()| code)
    })
}

/// Orbits of a group so large that few fit, which makes it quick to try.
pub(super) fn symmetric(work: &mut Work, bar: usize) -> Step<Option<Design>> {
    within(work, |work| {
        let least = (bar << work.dice.below(5) >> 3).clamp(8, MOST / 4);
        let (orders, mut ticks) = (Orders { least, most: 4 * least }, 0);
        let group =
            symmetry::fresh(work.space.n as usize, orders, 1, &mut work.dice, &mut ticks).pop();
        work.spend(ticks)?;
        let Some(group) = group else { return Ok(Vec::new()) };
        let list = orbits::all(work, &group, Limits { orbits: 2000, effort: 8_000_000 })?.orbits;
        let mut packer = Packer::new(work, &group, &list, 0)?;
        packer.run(work, list.len(), 500_000)?;
        Ok(orbits::words(&group, &packer.best()))
    })
}
