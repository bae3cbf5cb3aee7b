//! The groups that a cell has not tried, by kind, and which of them are the likeliest.

use std::collections::{BTreeMap, BinaryHeap, VecDeque};

use cwc_search::Traits;
use rand::{Rng, RngExt};

use super::catalogue::Catalogue;

/// Groups of one kind are much alike, so its weight has halved after three times this many.
const ALIKE: f64 = 20.0;
/// A kind's results count once it has this many.
const KNOWN: usize = 12;

#[derive(Default)]
pub struct Shelves(BTreeMap<Traits, Shelf>);

#[derive(Default)]
struct Shelf {
    /// How many of the kind's groups have been put on it.
    stocked: usize,
    untried: VecDeque<u32>,
    raced: usize,
    best: u32,
}

impl Shelf {
    fn taken(&self) -> usize {
        self.stocked - self.untried.len()
    }

    /// What becomes of the kind's likelihood, where some group has reached `leader`.
    fn weight(&self, likelihood: f64, leader: u32) -> f64 {
        let share = f64::from(self.best) / f64::from(leader.max(1));
        let trust = (self.raced as f64 / KNOWN as f64).min(1.0);
        let by_results = 1.0 + trust * (2.0 * share * share).clamp(0.15, 2.0) - trust;
        likelihood * by_results / (1.0 + self.taken() as f64 / ALIKE).sqrt()
    }
}

impl Shelves {
    pub fn note(&mut self, traits: Traits, size: u32, is_first: bool) {
        let shelf = self.0.entry(traits.kind()).or_default();
        (shelf.raced, shelf.best) = (shelf.raced + usize::from(is_first), shelf.best.max(size));
    }

    /// Offers groups to `take`, the likeliest first, until that has taken `count`. Returns the sum
    /// of the likelihoods of the groups that are left.
    pub fn deal(
        &mut self,
        catalogue: &Catalogue,
        (n, leader): (u32, u32),
        likelihood: impl Fn(Traits) -> f64,
        (mut count, rng): (usize, &mut impl Rng),
        mut take: impl FnMut(u32) -> bool,
    ) -> f64 {
        let (mut heap, mut stock, blank) = (BinaryHeap::new(), 0.0, Shelf::default());
        for (kind, places) in catalogue.kinds(n) {
            let (likelihood, shelf) = (likelihood(kind), self.0.get(&kind).unwrap_or(&blank));
            if likelihood > 0.0 && shelf.taken() < places.len() {
                stock += likelihood * (places.len() - shelf.taken()) as f64;
                // The bits of positive floats are in their order.
                heap.push((shelf.weight(likelihood, leader).to_bits(), kind, places));
            }
        }
        while count > 0
            && let Some((_, kind, places)) = heap.pop()
        {
            let (likelihood, shelf) = (likelihood(kind), self.0.entry(kind).or_default());
            shelf.untried.extend(&places[std::mem::replace(&mut shelf.stocked, places.len())..]);
            // The chance keeps coordinators from handing out the same groups at once.
            let mut next = || {
                let front = shelf.untried.len().min(4 + shelf.untried.len() / 4);
                shelf.untried.swap_remove_front(rng.random_range(0..front.max(1)))
            };
            if std::iter::from_fn(&mut next).any(&mut take) {
                (count, stock) = (count - 1, stock - likelihood);
                heap.push((shelf.weight(likelihood, leader).to_bits(), kind, places));
            }
        }
        stock.max(0.0)
    }
}
