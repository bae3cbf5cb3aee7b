//! Finds a heavy set of orbits of which no two conflict. Without a group, an orbit is one word.
//!
//! Each step of the packer pushes in the orbit that gains most, and evicts what it hits for a few
//! steps. The squeezer starts more slowly, and goes further on the list around a polished code.

mod exact;
mod fines;
mod neighbours;
mod patience;
mod rows;
mod scores;
mod squeeze;
mod subsets;
#[cfg(feature = "lists")]
pub mod tap;
#[cfg(test)]
mod tests;

use fearless_simd::Simd;

use crate::algebra::symmetry::Symmetry;
use crate::base::Step;
use crate::engines::orbits::Orbit;
use crate::kernel::{Tile, dispatch};
use crate::work::Work;
use patience::Patience;
use rows::Rows;
use scores::Scores;
pub(crate) use squeeze::Squeezer;

/// No weight is greater, so that a sum of many still falls short of a ban.
const MOST_WEIGHT: u32 = 512;
/// Longer than any ban.
const CALENDAR: usize = 16;
/// The ticks for setting up a packer, and for each of its orbits.
const SETUP_TICKS: u64 = 2000;
const ORBIT_TICKS: u64 = 25;
/// The ticks for a step, for each run of scores, and within a run for each orbit that comes or goes.
const STEP_TICKS: usize = 70;
const RUN_TICKS: usize = 12;
const CHANGE_TICKS: usize = 14;

pub(crate) struct Packer<'a> {
    orbits: &'a [Orbit],
    rows: Rows<'a>,
    scores: Scores,
    weights: Vec<i16>,
    chosen: Vec<Tile>,
    size: usize,
    /// The last of the largest packings.
    best: Vec<Tile>,
    /// Its words.
    pub best_size: usize,
    /// The orbits whose ban ends at each step, modulo `CALENDAR`.
    banned: [Vec<usize>; CALENDAR],
    step: usize,
    optimal: bool,
    most_words: usize,
}

impl<'a> Packer<'a> {
    /// Starts from the first `start` orbits, which must not conflict.
    pub fn new(
        work: &mut Work,
        group: &'a Symmetry,
        orbits: &'a [Orbit],
        start: usize,
    ) -> Step<Self> {
        #[cfg(feature = "lists")]
        tap::show(work.space, group, orbits, start);
        let chosen = vec![Tile::default(); orbits.len().div_ceil(Tile::WORDS)];
        let scale = 1 + orbits.iter().map(|orbit| orbit.size).max().unwrap_or(0) / MOST_WEIGHT;
        let weights = Vec::from_iter(orbits.iter().map(|orbit| orbit.size.div_ceil(scale) as i16));
        let mut packer = Self {
            orbits,
            rows: Rows::new(work, group, orbits),
            scores: Scores::new(&weights),
            weights,
            best: chosen.clone(),
            chosen,
            size: 0,
            best_size: 0,
            banned: Default::default(),
            step: 0,
            optimal: orbits.is_empty(),
            most_words: work.most_words(),
        };
        work.spend(SETUP_TICKS + ORBIT_TICKS * orbits.len() as u64)?;
        packer.rows.prepare(work, start, u64::MAX)?;
        dispatch!(work.backend, simd => {
            packer.scores.update(simd, &[], &[]);
            for index in 0..start {
                packer.push(simd, work, index)?;
            }
            Ok(())
        })?;
        debug_assert!(
            (0..start).all(|index| has(&packer.chosen, index)),
            "the start has a conflict"
        );
        Ok(packer)
    }

    /// The best packing's orbits, or just enough of them to reach the most words that the job may hold.
    pub fn best(&self) -> Vec<Orbit> {
        members(self.orbits, &self.best, self.most_words)
    }

    /// Whether no packing is larger than the best.
    pub fn is_optimal(&self) -> bool {
        self.optimal
    }

    /// Steps until `idle` steps or `effort` ticks bring no larger packing. A list no longer than
    /// `idle` is solved exactly, if it is short.
    pub fn run(&mut self, work: &mut Work, idle: usize, effort: u64) -> Step {
        self.rows.prepare(work, idle, effort)?;
        let mut patience = Patience::new(work, idle, effort, self.best_size);
        dispatch!(work.backend, simd => {
            if !self.optimal && self.orbits.len() <= idle.min(exact::MOST) {
                self.solve(simd, work)?;
                patience.size = self.best_size;
            }
            while !self.optimal && patience.lasts(work) {
                let best = self.scores.best(simd, &mut work.dice);
                // A run that is still filling up has no use for a kick.
                let wild = patience.steps > 0 && work.dice.chance(work.options.packer_noise);
                let index = best.filter(|_| !wild);
                let index = index.unwrap_or_else(|| work.dice.below(self.orbits.len()));
                self.push(simd, work, index)?;
                patience.count(work, self.best_size);
            }
            Ok(())
        })
    }

    #[inline(always)]
    fn push<S: Simd>(&mut self, simd: S, work: &mut Work, index: usize) -> Step {
        self.step += 1;
        for released in self.banned[self.step % CALENDAR].drain(..) {
            self.scores.release(released);
        }
        let mut changes = std::mem::take(&mut self.scores.changes);
        if index < self.orbits.len() && !has(&self.chosen, index) {
            self.rows.make_room();
            let at = self.rows.find(simd, work, index)?;
            for (run, (chosen, row)) in self.chosen.iter().zip(&self.rows.tiles()[at..]).enumerate()
            {
                let hit = chosen.load(simd) & row.load(simd);
                Tile::each(hit, |place| changes.push((run * Tile::WORDS + place, 0)));
            }
            for (evicted, weight) in &mut changes {
                self.flip(*evicted);
                self.size -= self.orbits[*evicted].size as usize;
                // Bans vary, so that the search does not cycle.
                let tenure = work
                    .dice
                    .between(work.options.packer_tenure_min, work.options.packer_tenure_max);
                debug_assert!((1..CALENDAR).contains(&tenure));
                self.banned[(self.step + tenure) % CALENDAR].push(*evicted);
                *weight = self.weights[*evicted];
                *evicted = self.rows.find(simd, work, *evicted)?;
            }
            debug_assert!(self.rows.tiles()[at + index / Tile::WORDS].has(index));
            self.flip(index);
            self.size += self.orbits[index].size as usize;
            self.scores.ban(index);
            changes.push((at, -self.weights[index]));
        }
        self.scores.update(simd, self.rows.tiles(), &changes);
        if self.size >= self.best_size {
            self.best.copy_from_slice(&self.chosen);
            self.best_size = self.size;
        }
        let ticks = STEP_TICKS + self.chosen.len() * (RUN_TICKS + CHANGE_TICKS * changes.len());
        changes.clear();
        self.scores.changes = changes;
        work.spend(ticks as u64)
    }

    #[inline(always)]
    fn flip(&mut self, index: usize) {
        self.chosen[index / Tile::WORDS].flip(index);
    }

    #[inline(always)]
    fn solve<S: Simd>(&mut self, simd: S, work: &mut Work) -> Step {
        let mut rows = Vec::new();
        for index in 0..self.orbits.len() {
            let at = self.rows.find(simd, work, index)?;
            rows.push(self.rows.tiles()[at].0[0]);
        }
        let sizes: Vec<usize> = self.orbits.iter().map(|orbit| orbit.size as usize).collect();
        let found = exact::solve(work, &rows, &sizes)?;
        if found.size >= self.best_size {
            (self.best[0].0[0], self.best_size) = (found.set, found.size);
        }
        self.optimal = found.optimal;
        Ok(())
    }
}

#[inline(always)]
fn has(set: &[Tile], index: usize) -> bool {
    set[index / Tile::WORDS].has(index)
}

/// The orbits in the set, or just enough of them to reach `most_words`.
fn members(orbits: &[Orbit], set: &[Tile], most_words: usize) -> Vec<Orbit> {
    let members = orbits.iter().enumerate().filter(|&(index, _)| has(set, index));
    let mut words = 0;
    let fits = |orbit: &Orbit| {
        words += orbit.size as usize;
        words - (orbit.size as usize) < most_words
    };
    members.map(|(_, &orbit)| orbit).take_while(fits).collect()
}
