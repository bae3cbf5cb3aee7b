//! Every group that a job has met, once.

use std::collections::{BTreeMap, BTreeSet};

use cwc_search::{Entry, Traits};
use foldhash::fast::RandomState;
use indexmap::IndexMap;
use rand::distr::weighted::WeightedIndex;
use rand::seq::IndexedRandom;
use rand::{Rng, RngExt};

/// Past this many groups of one degree, or of one kind, jobs race their new ones unrecorded.
const MOST_OF_A_DEGREE: usize = 100_000;
const MOST_OF_A_KIND: usize = 5000;
/// The groups of a kind that are looked at for slow starters.
const FIRSTS: usize = 32;

#[derive(Default)]
pub struct Catalogue {
    groups: IndexMap<u64, Entry, RandomState>,
    /// The places of each kind's groups. Those that are met early are the ones met often, and win more.
    /// Shelves keep offsets into these lists, so a group that gains the M24 mark stays in its old
    /// kind too.
    kinds: BTreeMap<Traits, Vec<u32>>,
    degrees: BTreeMap<u32, usize>,
}

impl Catalogue {
    pub fn get(&self, name: u64) -> Option<&Entry> {
        self.groups.get(&name)
    }

    pub fn at(&self, place: u32) -> &Entry {
        &self.groups[place as usize]
    }

    pub fn is_full(&self, degree: u32) -> bool {
        self.degrees.get(&degree).is_some_and(|&count| count >= MOST_OF_A_DEGREE)
    }

    /// Whether the group is within the limits, and new or newly known as a subgroup of M24.
    pub fn has_room_for(&self, group: &Entry) -> bool {
        let known = self.get(group.name).map(|known| known.traits.is_mathieu);
        !self.is_full(group.traits.degree)
            && known.is_none_or(|is_mathieu| group.traits.is_mathieu && !is_mathieu)
            && self.kinds.get(&group.traits.kind()).is_none_or(|kind| kind.len() < MOST_OF_A_KIND)
    }

    /// Returns whether it had room for the group.
    pub fn insert(&mut self, group: Entry) -> bool {
        let has_room = self.has_room_for(&group);
        if has_room {
            let is_new = self.get(group.name).is_none();
            let (entry, is_mathieu) = (self.groups.entry(group.name), group.traits.is_mathieu);
            // Only the mark is news of a known group, so no worker can put another in its place.
            let (place, traits) = (entry.index() as u32, &mut entry.or_insert(group).traits);
            traits.is_mathieu = is_mathieu;
            self.kinds.entry(traits.kind()).or_default().push(place);
            *self.degrees.entry(traits.degree).or_default() += usize::from(is_new);
        }
        has_room
    }

    /// Enters a user's group, whatever room there is or a worker has entered under its name.
    pub fn insist(&mut self, group: Entry) -> u64 {
        let name = group.name;
        if !self.insert(group.clone()) {
            self.groups.insert(name, group);
        }
        name
    }

    /// Up to `count` groups at random, mostly of the likeliest kinds. A kind counts for the root of
    /// its number of groups, so that a large one does not crowd out the rest.
    pub fn sample(
        &self,
        n: u32,
        likelihood: impl Fn(Traits) -> f64,
        count: usize,
        rng: &mut impl Rng,
    ) -> Vec<Entry> {
        let kinds = Vec::from_iter(self.kinds(n));
        let weight = |&(kind, places): &(Traits, &[u32])| {
            likelihood(kind) * (likelihood(kind) * places.len() as f64).sqrt()
        };
        let Ok(lots) = WeightedIndex::new(kinds.iter().map(weight)) else { return Vec::new() };
        let places = (0..count).filter_map(|_| kinds[rng.sample(&lots)].1.choose(rng).copied());
        BTreeSet::from_iter(places).into_iter().map(|place| self.at(place).clone()).collect()
    }

    /// The first groups of each kind that start slowly, each with its weight among them.
    pub fn slow_starters(&self, n: u32, likelihood: impl Fn(Traits) -> f64) -> Vec<(f64, &Entry)> {
        let firsts = self.kinds(n).flat_map(|(kind, places)| {
            let groups = places.iter().take(FIRSTS).map(|&place| self.at(place));
            let groups = groups.filter(move |group| group.traits.is_mathieu == kind.is_mathieu);
            groups.filter(|group| group.traits.starts_slowly()).zip(1..)
        });
        let weighed = firsts.map(|(group, rank)| {
            let Traits { most_fixed, orbits, is_mathieu, .. } = group.traits;
            let fixed = if is_mathieu { 2.0 } else { f64::from(most_fixed) };
            let spread = (3.0 + fixed) * (f64::from(orbits) + f64::from(rank));
            (likelihood(group.traits) / spread, group)
        });
        weighed.filter(|&(weight, _)| weight > 0.0).collect()
    }

    /// The kinds that may serve a length, with their groups' places.
    pub fn kinds(&self, n: u32) -> impl Iterator<Item = (Traits, &[u32])> {
        let least = |degree| Traits { degree, ..Traits::default() };
        let kinds = self.kinds.range(least(*Traits::degrees(n).start())..least(n + 1));
        kinds.map(|(&kind, places)| (kind, &places[..]))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_group_that_gains_the_m24_mark_counts_once_towards_the_limit() {
        let mut catalogue = Catalogue::default();
        for is_mathieu in [false, true] {
            let traits = Traits { degree: 2, order: 2, orbits: 1, most_fixed: 0, is_mathieu };
            assert!(catalogue.insert(Entry { name: 1, traits, generators: [1, 0].into() }));
        }
        assert_eq!(catalogue.degrees[&2], 1);
    }
}
