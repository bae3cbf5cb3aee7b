//! Searches for the colourings that make a cell's product largest.
//!
//! A step takes the most promising split, one side of one of its terms, and one try at colouring
//! that side better for its partner. Most tries anneal briefly in a random frame.

use std::collections::BTreeMap;

use cwc_codes::Word;

use super::colouring::{Colouring, Key};
use super::frame::Frame;
use super::palette::{Palette, Split, light};
use super::tries::Tries;
use crate::base::Step;
use crate::base::bits::binomial;
use crate::base::space::Space;
use crate::work::Work;

/// An untried split may gain this part, and less as ticks go by: half as much after `PATIENCE`.
const OPTIMISM: f64 = 0.3;
const PATIENCE: f64 = 6e7;
/// Annealing beats the checksums up to about this many words. Past it, it gets few tries.
const EASY_WORDS: f64 = 1500.0;
/// The most words that are coloured from nothing, and that are polished.
const MOST_GROWN: u64 = 7000;
const MOST_WORDS: u64 = 36_000;
/// A side whose words are nearly all in the best colours gets less time, down to these shares:
/// for triples, and for heavier words, which may still gain by growing uneven.
const LEAST_ROOM: (f64, f64) = (0.02, 0.2);
/// The share of its term that it must be able to gain, to get its full time.
const FULL_ROOM: f64 = 0.05;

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
    /// Anneal one colour, whose shifts are the others.
    Turn,
    /// Keep a few colours of the best, and add copies of the largest code.
    Copy,
    /// Anneal for longer in a frame that has done well.
    Again,
}

/// Each try as often as it is drawn. Past `EASY_WORDS`, only the first `HARD_LOTS` are.
const LOTS: [Try; 13] = {
    use Try::{Again, Borrow, Copy, Grow, Polish, Turn};
    [Borrow, Borrow, Polish, Turn, Turn, Turn, Turn, Copy, Again, Grow, Grow, Grow, Grow]
};
const HARD_LOTS: usize = 10;

#[derive(Default)]
pub(crate) struct Tuner {
    palette: Palette,
    /// The ticks spent on each split, and on each key.
    splits: BTreeMap<(u32, u32), f64>,
    keys: BTreeMap<Key, Tries>,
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
    pub fn add_code(
        &mut self,
        work: &mut Work,
        Space { n, w, .. }: Space,
        code: Vec<Word>,
    ) -> Step {
        // The formulas' colourings come first, or they would never come.
        self.palette.of(work, (n, w))?;
        let (colouring, key) = (Colouring::listed(vec![code]), light((n, w)));
        self.palette.add(key, if key.1 == w { colouring } else { colouring.complement(n) });
        Ok(())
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
            let richest = term.colourings[1 - side].sizes.first().copied().unwrap_or(1.0);
            let room = 1.0 - term.size / (binomial(key.0, key.1) as f64 * richest);
            let least = if key.1 == 3 { LEAST_ROOM.0 } else { LEAST_ROOM.1 };
            let hope = ease * (room / FULL_ROOM).clamp(least, 1.0);
            if key.1 < 3 { 0.0 } else { term.size * hope / (PATIENCE + spent) }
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
            Try::Copy => tries.copy(work, key, &best)?,
            Try::Again => tries.again(work, key, partner)?,
            Try::Grow if words > MOST_GROWN => None,
            Try::Grow => {
                let frame = Frame::keeping(work, key)?;
                tries.grow(work, frame, key, partner, bar)?
            }
            Try::Turn => {
                let frame = Frame::turning(work, key, partner.len())?;
                tries.grow(work, frame, key, partner, bar)?
            }
        };
        if let Some(start) = start {
            let polished = tries.polish(work, key, partner, &start, bar)?;
            self.palette.add(key, start);
            self.palette.add(key, polished);
        }
        Ok(())
    }
}
