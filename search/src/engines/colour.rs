//! Colours the words of one weight so that each colour has distance 4, and the first are large.
//!
//! It is simulated annealing on the orbits of a group. A move gives an orbit a colour, and takes
//! that colour from the orbits that it conflicts with.

use std::collections::HashMap;

use cwc_codes::Word;
use foldhash::fast::FixedState;

use crate::algebra::permutation::{Permutation, image};
use crate::algebra::symmetry::Symmetry;
use crate::base::Step;
use crate::base::bits::{first, points, subsets};
use crate::base::dice::Dice;
use crate::work::Work;

/// What a word of the most valuable colour is worth.
pub(crate) const FULL: i32 = 1024;
/// A move that evicts more than this many full orbits is never worth a draw.
const MOST_EVICTED: u16 = 2;
/// The ticks for one word's images, for one neighbour's look-up, and for weighing one move.
const IMAGE_TICKS: usize = 12;
const LOOK_TICKS: usize = 12;
const MOVE_TICKS: usize = 6;

/// The orbits that have distance 4 in themselves, and the conflicts between them.
pub(crate) struct Graph {
    orbits: Vec<Vec<Word>>,
    sizes: Vec<u16>,
    neighbours: Vec<Vec<u32>>,
    place: HashMap<Word, u32, FixedState>,
}

/// Temperatures are in the units of [`FULL`], for each word of a longest orbit.
#[derive(Clone, Copy)]
pub(crate) struct Cooling {
    pub hot: i32,
    pub cold: i32,
    pub sweeps: i32,
}

impl Graph {
    /// A word also conflicts with its images under `shifts`, which the group must normalise.
    /// `None` if more than `most_lost` words lie in orbits that have a conflict.
    pub fn new(
        work: &mut Work,
        group: &Symmetry,
        shifts: &[Permutation],
        weight: u32,
        most_lost: usize,
    ) -> Step<Option<Self>> {
        const LOST: u32 = u32::MAX;
        let (all, mut lost) = (first(group.degree() as u32), 0);
        let (mut orbits, mut place) = (Vec::new(), HashMap::with_hasher(FixedState::default()));
        let shifted = |word| shifts.iter().map(move |shift| image(shift, word));
        for word in subsets(all, weight) {
            if place.contains_key(&word) {
                continue;
            }
            let orbit = group.orbit(word);
            let fits = orbit.iter().all(|other| (other ^ word).count_ones() != 2)
                && shifted(word).all(|other| !orbit.contains(&other));
            place.extend(
                orbit.iter().map(|&word| (word, if fits { orbits.len() as u32 } else { LOST })),
            );
            let images = group.order() + 2 * shifts.len();
            work.spend((50 + images * IMAGE_TICKS + orbit.len() * 4 * LOOK_TICKS) as u64)?;
            match fits {
                true => orbits.push(orbit),
                false if lost + orbit.len() > most_lost => return Ok(None),
                false => lost += orbit.len(),
            }
        }
        place.retain(|_, place| *place != LOST);
        let mut neighbours = Vec::new();
        for word in orbits.iter().map(|orbit| orbit[0]) {
            let swaps =
                points(word).flat_map(|p| points(all & !word).map(move |q| word ^ 1 << p ^ 1 << q));
            let rivals = swaps.chain(shifted(word));
            let mut near: Vec<u32> =
                rivals.filter_map(|other| place.get(&other).copied()).collect();
            work.spend((2 * LOOK_TICKS * near.len()) as u64)?;
            near.sort_unstable();
            near.dedup();
            neighbours.push(near);
        }
        let sizes = orbits.iter().map(|orbit| orbit.len() as u16).collect();
        Ok(Some(Self { orbits, sizes, neighbours, place }))
    }

    pub fn len(&self) -> usize {
        self.orbits.len()
    }

    /// Seeks the colours with the greatest worth, where a word of colour c has `worth[c]`. It starts
    /// from `start`, whose colours must be unions of orbits, and gives the best that it saw.
    pub fn anneal(
        &self,
        work: &mut Work,
        worth: &[i32],
        start: &[Vec<Word>],
        cooling: Cooling,
    ) -> Step<Vec<Vec<Word>>> {
        let none = worth.len();
        let worth = [worth, &[0]].concat();
        let mut state = State {
            graph: self,
            colours: vec![none; self.len()],
            rivals: vec![0; (none + 1) * self.len()],
            ticks: 0,
        };
        for (colour, words) in start.iter().enumerate().take(none) {
            words
                .iter()
                .filter_map(|word| self.place.get(word))
                .for_each(|&at| state.paint(at as usize, colour));
        }
        let longest = self.sizes.iter().copied().max().unwrap_or(1);
        let mut best = (state.value(&worth), state.colours.clone());
        for sweep in 0..cooling.sweeps {
            let heat = cooling.hot + (cooling.cold - cooling.hot) * sweep / cooling.sweeps;
            for colour in 0..none {
                state.sweep(
                    &mut work.dice,
                    colour,
                    &worth,
                    heat * i32::from(longest),
                    MOST_EVICTED * longest,
                );
            }
            let value = state.value(&worth);
            if value >= best.0 {
                best = (value, state.colours.clone());
            }
            work.spend((std::mem::take(&mut state.ticks) + (none + 1) * self.len()) as u64)?;
        }
        let mut classes = vec![Vec::new(); none + 1];
        best.1.iter().zip(&self.orbits).for_each(|(&colour, orbit)| classes[colour].extend(orbit));
        classes.truncate(none);
        Ok(classes)
    }
}

struct State<'a> {
    graph: &'a Graph,
    /// The last colour stands for none.
    colours: Vec<usize>,
    /// By colour, then orbit: the words of that colour in the orbits that it conflicts with.
    rivals: Vec<u16>,
    ticks: usize,
}

impl State<'_> {
    fn value(&self, worth: &[i32]) -> i64 {
        let each = self.colours.iter().zip(&self.graph.sizes);
        each.map(|(&colour, &size)| i64::from(worth[colour]) * i64::from(size)).sum()
    }

    fn paint(&mut self, orbit: usize, colour: usize) {
        let (len, size, near) =
            (self.graph.len(), self.graph.sizes[orbit], &self.graph.neighbours[orbit]);
        let old = std::mem::replace(&mut self.colours[orbit], colour);
        for (colour, change) in [(old, size.wrapping_neg()), (colour, size)] {
            // The row for no colour is never read.
            if (colour + 1) * len < self.rivals.len() {
                let row = &mut self.rivals[colour * len..][..len];
                near.iter().for_each(|&other| {
                    row[other as usize] = row[other as usize].wrapping_add(change)
                });
                self.ticks += near.len();
            }
        }
    }

    /// Offers the colour to each orbit.
    fn sweep(
        &mut self,
        dice: &mut Dice,
        colour: usize,
        worth: &[i32],
        heat: i32,
        most_evicted: u16,
    ) {
        let (graph, none) = (self.graph, worth.len() - 1);
        for orbit in 0..graph.len() {
            let (evicted, own) = (self.rivals[colour * graph.len() + orbit], self.colours[orbit]);
            if evicted > most_evicted || own == colour {
                continue;
            }
            self.ticks += MOVE_TICKS;
            let size = i32::from(graph.sizes[orbit]);
            let loss = size * worth[own] + (i32::from(evicted) - size) * worth[colour];
            if loss <= dice.exponential(heat) {
                for &other in graph.neighbours[orbit].iter().filter(|_| evicted > 0) {
                    if self.colours[other as usize] == colour {
                        self.paint(other as usize, none);
                    }
                }
                self.ticks += graph.neighbours[orbit].len();
                self.paint(orbit, colour);
            }
        }
    }
}
