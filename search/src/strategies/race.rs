//! Packs a group's orbits for a moment, and for longer each time that it does well.

use cwc_codes::Word;

use super::frame::Search;
use crate::algebra::symmetry::Symmetry;
use crate::base::{Set, Step};
use crate::engines::orbits::{self, Limits, Orbit, Sample};
use crate::engines::pack::Packer;

/// The idle steps that end a greedy packing, in which most groups show that they are hopeless.
pub(super) const GREEDY_STEPS: usize = 3;

/// Orbits that fit together, chosen from those that fit beside a frozen core.
pub(super) struct Packing<'a> {
    pub group: &'a Symmetry,
    pub core: &'a [Word],
    pub sample: Sample,
    pub chosen: Vec<Orbit>,
}

impl<'a> Packing<'a> {
    /// Without `candidates` it lists the group's orbits, so the core must then be empty.
    pub fn new(group: &'a Symmetry, core: &'a [Word], candidates: Option<Vec<Orbit>>) -> Self {
        debug_assert!(core.is_empty() || candidates.is_some());
        let given = candidates.map(|orbits| Sample { total: orbits.len(), orbits, exact: true });
        Self { group, core, sample: given.unwrap_or_default(), chosen: Vec::new() }
    }

    /// The words that it adds to the core.
    pub fn added(&self) -> usize {
        self.chosen.iter().map(|orbit| orbit.size as usize).sum()
    }

    pub fn code(&self) -> Vec<Word> {
        [self.core, &orbits::words(self.group, &self.chosen)].concat()
    }

    /// Draws a new sample, unless it has all the orbits.
    pub fn list(&mut self, search: &mut Search, limits: Limits) -> Step {
        if !self.sample.exact {
            let orbits = limits.orbits.min(search.options.race_orbits_max).min(search.most_words());
            self.sample = orbits::all(search, self.group, Limits { orbits, ..limits })?;
        }
        Ok(())
    }

    /// Goes on from the chosen orbits until so many steps or ticks bring no gain, unless a greedy
    /// packing adds fewer than `least` words. It never shrinks, and reports even if the job ends.
    pub fn pack(&mut self, search: &mut Search, steps: usize, ticks: u64, least: usize) -> Step {
        let taken = Set::from_iter(&self.chosen);
        let others = self.sample.orbits.iter().filter(|orbit| !taken.contains(orbit));
        let candidates = Vec::from_iter(self.chosen.iter().chain(others).copied());
        let mut packer = Packer::new(search, self.group, &candidates, self.chosen.len())?;
        let mut ended = if least > 0 { packer.run(search, GREEDY_STEPS, u64::MAX) } else { Ok(()) };
        if ended.is_ok() && packer.best_size >= least {
            ended = packer.run(search, steps, ticks);
        }
        self.chosen = packer.best();
        if search.wants(self.core.len() + self.added()) {
            search.hold_with(&self.code(), self.group)?;
        }
        ended
    }
}

/// For each round, the sizes that groups reached from a mere sample of their orbits.
#[derive(Default)]
pub(super) struct Race(Vec<Vec<usize>>);

impl Race {
    /// Packs for up to `rounds`, while the words added come ever nearer to `leader`. The first
    /// round has `effort` times the usual ticks.
    pub fn run(
        &mut self,
        search: &mut Search,
        packing: &mut Packing,
        (leader, effort, rounds): (usize, f64, usize),
    ) -> Step {
        let (options, leader) = (search.options, leader as f64);
        let (mut scale, mut gap) = (1.0, options.race_gap);
        self.0.resize(options.race_rounds, Vec::new());
        for (round, results) in self.0.iter_mut().enumerate().take(rounds) {
            let orbits = (scale * options.race_orbits as f64) as usize;
            let effort = (scale * effort * options.race_ticks as f64) as u64;
            packing.list(search, Limits { orbits, effort })?;
            let steps = (packing.sample.orbits.len() + packing.chosen.len()) << round;
            packing.pack(search, steps, effort / 2, (leader * options.race_hopeless) as usize)?;
            // A sample says little of a group's worth, except beside other samples: the best
            // quarter goes on. But with too many orbits, a group packs hardly better than none.
            let (size, Sample { exact, total, .. }) = (packing.added(), &packing.sample);
            let ahead = results.iter().filter(|&&other| other > size).count();
            let ranked = !exact && *total <= options.race_orbits_max;
            results.extend(ranked.then_some(size));
            let promising = ranked && 4 * (ahead + 1) <= results.len();
            if !promising && (size as f64) < leader * (1.0 - gap) {
                break;
            }
            (scale, gap) = (scale * options.race_growth, gap / 2.0);
        }
        Ok(())
    }

    /// The largest code that a whole race finds for the group.
    pub fn code(
        &mut self,
        search: &mut Search,
        group: &Symmetry,
        leader: usize,
        effort: f64,
    ) -> Step<Vec<Word>> {
        let mut packing = Packing::new(group, &[], None);
        self.run(search, &mut packing, (leader, effort, usize::MAX)).map(|()| packing.code())
    }
}
