//! Holds more orbits than fit, and makes each conflict dearer for as long as it lasts.
//!
//! A step drops one orbit of a conflict, and takes the best ones until the set again outweighs the
//! best packing. Dear conflicts drive it through states that the tabu packer never climbs to. The
//! idea is NuMVC's.

use fearless_simd::Simd;

use super::fines::Fines;
use super::neighbours::{Chosen, Neighbours};
use super::patience::Patience;
use super::scores::Scores;
use super::{has, members};
use crate::algebra::symmetry::Symmetry;
use crate::base::Step;
use crate::engines::orbits::Orbit;
use crate::kernel::{Tile, dispatch};
use crate::work::Work;

/// The score of the largest orbit. A conflict is fined one for each step that it lasts.
const UNIT: u32 = 64;
/// The ticks for setting up, and for each orbit.
const SETUP_TICKS: u64 = 2000;
const ORBIT_TICKS: u64 = 40;
/// The ticks for a step, for each conflict in it, and for reading a run of scores.
const STEP_TICKS: usize = 100;
const CONFLICT_TICKS: usize = 12;
const RUN_TICKS: usize = 8;

pub(crate) struct Squeezer<'a> {
    orbits: &'a [Orbit],
    neighbours: Neighbours<'a>,
    pub(super) scores: Scores,
    pub(super) weights: Vec<i16>,
    pub(super) fines: Fines,
    pub(super) chosen: Chosen,
    size: usize,
    /// Every pair of chosen orbits that conflict.
    pub(super) conflicts: Vec<[usize; 2]>,
    /// The orbit that was taken last, which may not be dropped next.
    newest: usize,
    /// The latest of the largest packings that was noticed.
    best: Vec<Tile>,
    /// Its words.
    pub best_size: usize,
    most_words: usize,
}

impl<'a> Squeezer<'a> {
    /// Starts from the first `start` orbits, which must not conflict.
    pub fn new(
        work: &mut Work,
        group: &'a Symmetry,
        orbits: &'a [Orbit],
        start: usize,
    ) -> Step<Self> {
        #[cfg(feature = "lists")]
        super::tap::show(work.space, group, orbits, start);
        let largest = orbits.iter().map(|orbit| orbit.size).max().unwrap_or(1);
        let weight = |orbit: &Orbit| (orbit.size * UNIT).div_ceil(largest) as i16;
        let weights: Vec<i16> = orbits.iter().map(weight).collect();
        let chosen = Chosen::new(orbits.len());
        let mut squeezer = Self {
            orbits,
            neighbours: Neighbours::new(work, group, orbits),
            scores: Scores::new(&weights),
            weights,
            fines: Fines::new(orbits.len(), work.options.squeeze_memory),
            best: chosen.tiles.clone(),
            chosen,
            size: 0,
            conflicts: Vec::new(),
            newest: 0,
            best_size: 0,
            most_words: work.most_words(),
        };
        work.spend(SETUP_TICKS + ORBIT_TICKS * orbits.len() as u64)?;
        squeezer.neighbours.rows.prepare(work, start, u64::MAX)?;
        dispatch!(work.backend, simd => {
            for index in 0..start {
                squeezer.take(simd, work, index)?;
            }
            Ok(())
        })?;
        debug_assert!(squeezer.conflicts.is_empty(), "the start has a conflict");
        Ok(squeezer)
    }

    /// The best packing's orbits, or just enough of them to reach the most words that the job may hold.
    pub fn best(&self) -> Vec<Orbit> {
        members(self.orbits, &self.best, self.most_words)
    }

    /// Steps until `idle` steps or `effort` ticks bring no larger packing.
    pub fn run(&mut self, work: &mut Work, idle: usize, effort: u64) -> Step {
        self.neighbours.rows.prepare(work, idle, effort)?;
        let mut patience = Patience::new(work, idle, effort, self.best_size);
        dispatch!(work.backend, simd => {
            while patience.lasts(work) {
                self.step(simd, work)?;
                patience.count(work, self.best_size);
            }
            Ok(())
        })
    }

    #[inline(always)]
    fn step<S: Simd>(&mut self, simd: S, work: &mut Work) -> Step {
        let dropped = work.dice.pick(&self.conflicts).map(|pair| self.worse(pair));
        if let Some(index) = dropped {
            self.drop(simd, work, index)?;
        }
        while self.size <= self.best_size {
            self.scores.rank(simd);
            work.charge((RUN_TICKS * self.best.len()) as u64);
            // A score that has wrapped round may name any place.
            let open = |&at: &usize| at < self.orbits.len() && !has(&self.chosen.tiles, at);
            let best = self.scores.best(simd, &mut work.dice).filter(open);
            let Some(index) = best.or(Some(work.dice.below(self.orbits.len())).filter(open)) else {
                break;
            };
            self.take(simd, work, index)?;
        }
        // It was banned as a chosen orbit, and so could not come straight back.
        if let Some(index) = dropped {
            self.scores.release(index);
        }
        let mut ticks = self.fines.raise(&self.conflicts, &mut self.scores);
        if self.fines.are_due() {
            ticks += self.fines.halve(&self.chosen.tiles, &mut self.scores, &mut work.dice);
        }
        work.spend((STEP_TICKS + CONFLICT_TICKS * self.conflicts.len() + ticks) as u64)
    }

    /// The one of the pair that is worth less where it is.
    #[inline(always)]
    fn worse(&mut self, [a, b]: [usize; 2]) -> usize {
        let mut worth = |at: usize| i32::from(*self.scores.at(at)) + i32::from(self.weights[at]);
        let first = b == self.newest || (a != self.newest && worth(a) < worth(b));
        if first { a } else { b }
    }

    #[inline(always)]
    fn take<S: Simd>(&mut self, simd: S, work: &mut Work, index: usize) -> Step {
        debug_assert!(!has(&self.chosen.tiles, index));
        let row = self.neighbours.of(simd, work, index)?;
        let change = (&mut self.scores, -self.weights[index]);
        work.charge(row.add(simd, change, &self.chosen, |at| self.conflicts.push([at, index])));
        work.charge(self.fines.apply(index, -1, &mut self.scores));
        self.scores.ban(index);
        self.chosen.flip(index);
        (self.size, self.newest) = (self.size + self.orbits[index].size as usize, index);
        self.notice();
        Ok(())
    }

    #[inline(always)]
    fn drop<S: Simd>(&mut self, simd: S, work: &mut Work, index: usize) -> Step {
        debug_assert!(has(&self.chosen.tiles, index));
        let row = self.neighbours.of(simd, work, index)?;
        work.charge(row.add(simd, (&mut self.scores, self.weights[index]), &self.chosen, |_| ()));
        work.charge(self.fines.apply(index, 1, &mut self.scores));
        self.conflicts.retain(|&[a, b]| a != index && b != index);
        self.chosen.flip(index);
        self.size -= self.orbits[index].size as usize;
        self.notice();
        Ok(())
    }

    #[inline(always)]
    fn notice(&mut self) {
        if self.conflicts.is_empty() && self.size >= self.best_size {
            self.best.copy_from_slice(&self.chosen.tiles);
            self.best_size = self.size;
        }
    }
}
