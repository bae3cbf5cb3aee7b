//! Tries at colouring the words of one length and weight, and what they learn for the next.

use cwc_codes::Word;

use super::colouring::{Colouring, Key};
use super::copies;
use super::frame::Frame;
use crate::algebra::symmetry::Symmetry;
use crate::base::Step;
use crate::engines::colour::{Cooling, FULL, Graph};
use crate::work::Work;

/// The sweeps of a frame's first try, and of a longer one.
const GROWING: i32 = 400;
const REGROWING: i32 = 2000;
/// Polishing stays below the temperatures at which colours crystallise, so as to melt nothing.
const POLISHING: Cooling = Cooling { hot: 100, cold: 20, sweeps: 60 };
const FINISHING: Cooling = Cooling { sweeps: 600, ..POLISHING };
/// By how much, in 1024ths, the last colour's worth is lowered, so that the first grow first.
const SLOPES: [i32; 4] = [100, 300, 500, 700];
/// Beside an even partner only a slope makes colours uneven, after which the partner's follow.
const POLISHING_SLOPES: [i32; 4] = [0, 0, 40, 150];
/// A new colouring within the first part of the best is polished, and within the second finished.
const NEAR: (f64, f64) = (0.93, 0.99);
const MOST_FAVOURITES: usize = 12;
/// The part that a longer try may gain on a frame's first. It falls with each.
const HOPE: f64 = 0.08;
/// The groups that are tried for a larger single code, each time that one is copied.
const CODE_TRIES: usize = 3;

#[derive(Default)]
pub(super) struct Tries {
    pub ticks: f64,
    /// The conflicts between single words.
    plain: Option<Graph>,
    favourites: Vec<Favourite>,
    /// The largest single code.
    largest: Vec<Word>,
}

/// A frame with its best colouring, and the longer tries that it has had.
struct Favourite {
    frame: Frame,
    colouring: Colouring,
    turns: u32,
}

impl Tries {
    /// A colouring in a new frame, if it comes near `bar`.
    pub fn grow(
        &mut self,
        work: &mut Work,
        frame: Option<Frame>,
        key: Key,
        partner: &[f64],
        bar: f64,
    ) -> Step<Option<Colouring>> {
        let Some(frame) = frame else { return Ok(None) };
        let worth = worth(partner, key, work.dice.pick(&SLOPES).unwrap_or(0));
        let colouring = frame.anneal(work, &worth, GROWING)?;
        let size = colouring.product(partner);
        let near = (size >= NEAR.0 * bar).then(|| colouring.clone());
        match self.favourites.iter_mut().find(|known| known.frame.is_like(&frame)) {
            Some(known) if known.colouring.product(partner) >= size => {}
            Some(known) => (known.frame, known.colouring) = (frame, colouring),
            None => self.favourites.push(Favourite { frame, colouring, turns: 0 }),
        }
        Ok(near)
    }

    /// A longer try in the frame that promises most.
    pub fn again(&mut self, work: &mut Work, key: Key, partner: &[f64]) -> Step<Option<Colouring>> {
        let promise = |known: &Favourite| {
            known.colouring.product(partner) * (1.0 + HOPE / f64::from(1 + known.turns).sqrt())
        };
        self.favourites.sort_by(|a, b| promise(b).total_cmp(&promise(a)));
        self.favourites.truncate(MOST_FAVOURITES);
        let Some(known) = self.favourites.first_mut() else { return Ok(None) };
        known.turns += 1;
        let worth = worth(partner, key, work.dice.pick(&SLOPES).unwrap_or(0));
        let colouring = known.frame.anneal(work, &worth, REGROWING)?;
        if colouring.product(partner) > known.colouring.product(partner) {
            known.colouring = colouring.clone();
        }
        Ok(Some(colouring))
    }

    /// A few of the first colours of `best`, and then copies of the largest code.
    pub fn copy(&mut self, work: &mut Work, key: Key, best: &Colouring) -> Step<Option<Colouring>> {
        if key.0 > copies::MOST_POINTS {
            return Ok(None);
        }
        let mut colours = best.list_all(work)?;
        let mut codes = vec![std::mem::take(&mut self.largest)];
        codes.extend(colours.first().cloned());
        for _ in 0..CODE_TRIES {
            if let Some(frame) = Frame::keeping(work, key)? {
                codes.extend(frame.anneal(work, &[FULL], GROWING)?.list_all(work)?);
            }
        }
        self.largest = codes.into_iter().max_by_key(Vec::len).unwrap_or_default();
        let count = work.dice.between(2, colours.len().max(2));
        colours.truncate(work.dice.low(count));
        copies::add(work, key.0, &self.largest, &mut colours, count)?;
        Ok(Some(Colouring::listed(colours)))
    }

    /// Anneals with no group, and for longer if that comes near `bar`.
    pub fn polish(
        &mut self,
        work: &mut Work,
        key: Key,
        partner: &[f64],
        start: &Colouring,
        bar: f64,
    ) -> Step<Colouring> {
        if self.plain.is_none() {
            self.plain = Graph::new(work, &Symmetry::trivial(key.0), &[], key.1, 0)?;
        }
        let Some(graph) = &self.plain else { return Ok(start.clone()) };
        let worth = worth(partner, key, work.dice.pick(&POLISHING_SLOPES).unwrap_or(0));
        let mut anneal = |start: &Colouring, cooling| {
            let start = start.list_all(work)?;
            graph.anneal(work, &worth, &start, cooling).map(Colouring::listed)
        };
        let polished = anneal(start, POLISHING)?;
        match polished.product(partner) >= NEAR.1 * bar {
            true => anneal(&polished, FINISHING),
            false => Ok(polished),
        }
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
