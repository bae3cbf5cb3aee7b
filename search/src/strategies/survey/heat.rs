//! One race of one group, with dice of its own, so that it replays without the rest of its job.

use cwc_codes::Word;

use crate::algebra::symmetry::{Symmetry, mix};
use crate::base::Step;
use crate::base::dice::Dice;
use crate::catalogue::{Coverage, Heat, Standing, heat_ticks};
use crate::engines::orbits::{self, Limits, Orbit};
use crate::engines::pack::Packer;
use crate::engines::stabilised::Stabilised;
use crate::strategies::race::GREEDY_STEPS;
use crate::work::Work;

/// The orbits that a race of depth 0 may list.
const ORBITS: usize = 800;
/// A group that is too large to list needs this many times the ticks.
const UNLISTED: u64 = 4;

pub(super) enum Packed {
    Orbits(Symmetry, Vec<Orbit>),
    /// Those of a group that is too large to list.
    Words(Vec<Word>),
}

/// `seed` is the job's, and `bar` the size to beat as the job began.
pub(super) fn run(work: &mut Work, heat: &Heat, seed: u64, bar: usize) -> Step<(Standing, Packed)> {
    let own = Dice::new(mix(mix(seed, heat.group.name), heat.depth.into()));
    let dice = std::mem::replace(&mut work.dice, own);
    let raced = match heat.group.is_listed().then(|| heat.group.symmetry(work)).flatten() {
        Some(group) => listed(work, group, heat.depth, bar),
        None => unlisted(work, heat),
    };
    work.dice = dice;
    raced
}

fn listed(work: &mut Work, group: Symmetry, depth: u32, bar: usize) -> Step<(Standing, Packed)> {
    let (options, scale) = (work.options, 2 * depth);
    let most = (ORBITS << scale).min(options.race_orbits_max).min(work.most_words());
    // Listing takes a pass over the group for each word.
    let effort = (options.heat_ticks << scale) * (1000 + group.order() as u64) / 1000;
    let began = work.ticks();
    let sample = orbits::all(work, &group, Limits { orbits: most, effort })?;
    // What a finished listing leaves goes to the packing.
    let left = effort / 2 + effort.saturating_sub(work.ticks() - began);
    let mut packer = Packer::new(work, &group, &sample.orbits, 0)?;
    packer.run(work, GREEDY_STEPS, u64::MAX)?;
    // Even a good group is far behind after a shallow race.
    let hopeless = options.race_hopeless * options.race_target * (1.0 - 0.5 / f64::from(1 + depth));
    if packer.best_size as f64 >= hopeless * bar as f64 || sample.exact {
        packer.run(work, sample.orbits.len() << scale.saturating_sub(2), left)?;
    }
    let coverage = match (sample.exact, packer.is_optimal()) {
        (true, true) => Coverage::Proved,
        (true, false) => Coverage::Listed,
        (false, _) => Coverage::Sampled,
    };
    let chosen = packer.best();
    let size = chosen.iter().map(|orbit| orbit.size).sum();
    Ok((Standing { depth, size, coverage }, Packed::Orbits(group, chosen)))
}

fn unlisted(work: &mut Work, heat: &Heat) -> Step<(Standing, Packed)> {
    let mut words = Vec::new();
    if let Some(group) = heat.group.on(work.space.n) {
        let mut orbits = Stabilised::new(work, group.generators())?;
        orbits.explore(work, UNLISTED * heat_ticks(work.options, heat.depth))?;
        words = orbits.pack(work)?;
    }
    let standing = Standing { depth: heat.depth, size: words.len() as u32, ..Standing::default() };
    Ok((standing, Packed::Words(words)))
}
