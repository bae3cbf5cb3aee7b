//! Searches for the colourings that make a cell's product largest.
//!
//! A step takes the most promising split, one side of one of its terms, and one try at colouring
//! that side better for its partner. Most tries anneal briefly under a small random group.

use std::collections::BTreeMap;

use cwc_codes::Word;

use super::colouring::{Colouring, Key};
use super::palette::{Palette, Split, light};
use crate::algebra::symmetry::{Orders, Symmetry, fresh};
use crate::base::Step;
use crate::base::bits::binomial;
use crate::base::space::Space;
use crate::engines::colour::{Cooling, FULL, Graph};
use crate::work::Work;

/// An untried split may gain this part, and less as ticks go by: half as much after `PATIENCE`.
const OPTIMISM: f64 = 0.2;
const PATIENCE: f64 = 6e7;
/// Annealing beats the checksums up to about this many words. Past it, it gets few tries.
const EASY_WORDS: f64 = 1500.0;
/// The most words that are coloured from nothing, and that are polished.
const MOST_GROWN: u64 = 7000;
const MOST_WORDS: u64 = 36_000;
/// A group is drawn to leave from this many orbits to that many.
const ORBITS: (usize, usize) = (60, 500);
/// The share of the words that may lie in orbits with a conflict.
const LOST_SHARE: f64 = 1.0 / 7.0;
const DRAWS: usize = 12;
/// Colours crystallise between these temperatures. Polishing stays below, so as to melt nothing.
const GROWING: Cooling = Cooling { hot: 190, cold: 85, sweeps: 400 };
const POLISHING: Cooling = Cooling { hot: 100, cold: 20, sweeps: 60 };
/// By how much, in 1024ths, the last colour's worth is lowered, so that the first grow first.
const SLOPES: [i32; 4] = [100, 300, 500, 700];
/// A new colouring within this part of the best is polished, and its group kept for longer tries.
const NEAR: f64 = 0.93;
const LONGER: i32 = 5;

const SHORT_LENGTHS: [u32; 5] = [6, 7, 8, 9, 10];
const FIRST_TRIES: usize = 10;

#[derive(Clone, Copy)]
enum Try {
    /// Polish the best colouring.
    Polish,
    /// Polish one of a neighbouring length.
    Borrow,
    /// Anneal under a new group.
    Grow,
    /// Anneal for longer under the favourite group.
    Again,
}

/// Each try as often as it is drawn. Past `EASY_WORDS`, only the first `HARD_LOTS` are.
const LOTS: [Try; 12] = {
    use Try::{Again, Borrow, Grow, Polish};
    [Borrow, Borrow, Borrow, Polish, Grow, Grow, Again, Grow, Grow, Grow, Grow, Grow]
};
const HARD_LOTS: usize = 5;

#[derive(Default)]
pub(crate) struct Tuner {
    palette: Palette,
    /// The ticks spent on each split, and on each key.
    splits: BTreeMap<(u32, u32), f64>,
    keys: BTreeMap<Key, Tries>,
}

#[derive(Default)]
struct Tries {
    ticks: f64,
    /// The conflicts between single words.
    plain: Option<Graph>,
    /// The group that came nearest to the best of its time, and how near.
    favourite: Option<(f64, Graph)>,
}

impl Tuner {
    /// Colours the short lengths first. That is quick, and the longer ones are made from them.
    pub fn new(work: &mut Work) -> Step<Self> {
        let (mut tuner, heaviest) = (Self::default(), work.space.w);
        for length in SHORT_LENGTHS {
            for key in (3..=heaviest.min(length / 2)).map(|weight| (length, weight)) {
                for _ in 0..FIRST_TRIES {
                    let Some(latest) = tuner.palette.of(work, key)?.pop() else { break };
                    tuner.improve(work, key, &latest.sizes)?;
                }
            }
        }
        Ok(tuner)
    }

    /// The size of the best code so far.
    pub fn size(&mut self, work: &mut Work) -> Step<f64> {
        Ok(self.best(work)?.map_or(0.0, |split| split.size()))
    }

    /// The best code so far, and its construction in words.
    pub fn code(&mut self, work: &mut Work) -> Step<(Vec<Word>, String)> {
        let Some(split) = self.best(work)? else { return Ok(Default::default()) };
        Ok((split.list(work)?, split.describe()))
    }

    /// The cell of the best split's words that lie in one part alone, if they are too many to
    /// anneal, and how many it has. They need only be a code.
    pub fn lone_part(&mut self, work: &mut Work) -> Step<Option<(Space, f64)>> {
        let terms = self.best(work)?.map_or_else(Vec::new, |split| split.terms);
        let lone = terms.iter().filter_map(|term| {
            let (n, w) = term.keys.into_iter().find(|key| key.1 == work.space.w)?;
            (binomial(n, w) > MOST_GROWN).then_some((Space { n, w, ..work.space }, term.size))
        });
        Ok(lone.max_by(|a, b| a.1.total_cmp(&b.1)))
    }

    /// Offers a code of such a cell.
    pub fn add_code(&mut self, Space { n, w, .. }: Space, code: Vec<Word>) {
        let (colouring, key) = (Colouring::listed(vec![code]), light((n, w)));
        self.palette.add(key, if key.1 == w { colouring } else { colouring.complement(n) });
    }

    fn best(&mut self, work: &mut Work) -> Step<Option<Split>> {
        self.palette.best_split(work, (work.space.n, work.space.w))
    }

    pub fn step(&mut self, work: &mut Work) -> Step {
        let (cell, began) = ((work.space.n, work.space.w), work.ticks());
        let mut promises = Vec::new();
        for shape in Palette::shapes(cell.0) {
            let split = self.palette.split(work, cell, shape.0, shape.1)?;
            let spent = self.splits.get(&shape).unwrap_or(&0.0);
            promises.push((
                split.size() * (1.0 + OPTIMISM / (1.0 + spent / PATIENCE)),
                shape,
                split,
            ));
        }
        let Some((_, shape, split)) = promises.into_iter().max_by(|a, b| a.0.total_cmp(&b.0))
        else {
            return Ok(());
        };
        self.improve_a_side(work, &split)?;
        *self.splits.entry(shape).or_default() += (work.ticks() - began) as f64;
        Ok(())
    }

    /// Sides get time by the size of their terms, and by how much annealing can do for them.
    fn improve_a_side(&mut self, work: &mut Work, split: &Split) -> Step {
        let sides: Vec<_> = split.terms.iter().flat_map(|term| [(term, 0), (term, 1)]).collect();
        let promises = sides.iter().map(|&(term, side)| {
            let key = light(term.keys[side]);
            let spent = self.keys.get(&key).map_or(0.0, |tries| tries.ticks);
            let ease = (EASY_WORDS / binomial(key.0, key.1) as f64).min(1.0);
            let ease = if key.1 == 3 { 1.0 } else { ease };
            if key.1 < 3 { 0.0 } else { term.size * ease / (PATIENCE + spent) }
        });
        let promises: Vec<f64> = promises.collect();
        let Some(&(term, side)) = sides.get(work.dice.weighted(&promises)) else { return Ok(()) };
        let (key, began) = (light(term.keys[side]), work.ticks());
        if key.1 >= 3 {
            self.improve(work, key, &term.colourings[1 - side].sizes)?;
        }
        self.keys.entry(key).or_default().ticks += (work.ticks() - began) as f64;
        Ok(())
    }

    fn improve(&mut self, work: &mut Work, key: Key, partner: &[f64]) -> Step {
        let words = binomial(key.0, key.1);
        if words > MOST_WORDS || (words as f64 > EASY_WORDS && work.dice.one_in(3)) {
            if let Some(split) = self.palette.best_split(work, key)? {
                self.improve_a_side(work, &split)?;
            }
            return self.palette.add_product(work, key);
        }
        let Some(best) = self.palette.best(key, partner).cloned() else { return Ok(()) };
        let lots = if words as f64 > EASY_WORDS { &LOTS[..HARD_LOTS] } else { &LOTS };
        let (tries, bar) = (self.keys.entry(key).or_default(), best.product(partner));
        let start = match work.dice.pick(lots).unwrap_or(Try::Polish) {
            Try::Polish => Some(best),
            Try::Borrow if SHORT_LENGTHS.contains(&key.0) => None,
            Try::Borrow => self.palette.borrow(work, key)?,
            _ if words > MOST_GROWN => None,
            Try::Again => tries.grow(work, key, partner, bar, true)?,
            Try::Grow => tries.grow(work, key, partner, bar, false)?,
        };
        if let Some(start) = start {
            let polished = tries.polish(work, key, partner, &start)?;
            self.palette.add(key, start);
            self.palette.add(key, polished);
        }
        Ok(())
    }
}

impl Tries {
    /// A new colouring, if it comes near `bar`: under a new group, or `again` under the favourite.
    fn grow(
        &mut self,
        work: &mut Work,
        key: Key,
        partner: &[f64],
        bar: f64,
        again: bool,
    ) -> Step<Option<Colouring>> {
        let slope = work.dice.pick(&SLOPES).unwrap_or(0);
        let worth = worth(partner, key, slope);
        if let Some((_, graph)) = self.favourite.as_ref().filter(|_| again) {
            let cooling = Cooling { sweeps: LONGER * GROWING.sweeps, ..GROWING };
            return Ok(Some(Colouring::listed(graph.anneal(work, &worth, &[], cooling)?)));
        }
        let Some(graph) = symmetric_graph(work, key)? else { return Ok(None) };
        let colouring = Colouring::listed(graph.anneal(work, &worth, &[], GROWING)?);
        let nearness = colouring.product(partner) / bar;
        if self.favourite.as_ref().is_none_or(|(best, _)| nearness >= best.min(0.995)) {
            self.favourite = Some((nearness, graph));
        }
        Ok((nearness >= NEAR).then_some(colouring))
    }

    fn polish(
        &mut self,
        work: &mut Work,
        key: Key,
        partner: &[f64],
        start: &Colouring,
    ) -> Step<Colouring> {
        if self.plain.is_none() {
            self.plain = Graph::new(work, &Symmetry::trivial(key.0), key.1, 0)?;
        }
        let Some(graph) = &self.plain else { return Ok(start.clone()) };
        let start = start.list_all(work)?;
        Ok(Colouring::listed(graph.anneal(work, &worth(partner, key, 0), &start, POLISHING)?))
    }
}

/// A colour is worth the size of the partner's, less a slope.
fn worth(partner: &[f64], key: Key, slope: i32) -> Vec<i32> {
    let colours = partner.len().min(key.0 as usize + 1) as i32;
    let one = |(colour, size): (i32, &f64)| {
        (size / partner[0] * f64::from(FULL - slope * colour * colour / (colours * colours))) as i32
    };
    (0..colours).zip(partner).map(one).collect()
}

fn symmetric_graph(work: &mut Work, (length, weight): Key) -> Step<Option<Graph>> {
    let words = binomial(length, weight) as usize;
    for _ in 0..DRAWS {
        let least = work.dice.between(words / ORBITS.1, words / ORBITS.0 / 2).max(2);
        let groups = fresh(work, length as usize, Orders { least, most: 2 * least + 2 }, 2);
        work.poll()?;
        for group in groups {
            if let Some(graph) =
                Graph::new(work, &group, weight, (words as f64 * LOST_SHARE) as usize)?
            {
                return Ok(Some(graph));
            }
        }
    }
    Graph::new(work, &Symmetry::trivial(length), weight, 0)
}
