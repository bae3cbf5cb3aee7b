//! A frozen core, and the search for the subgroup of its group under which it fills best.

use cwc_codes::Word;

use super::elites::Elite;
use super::frame::Search;
use super::race::{Packing, Race};
use crate::algebra::permutation::image;
use crate::algebra::symmetry::{Symmetry, subgroup_near};
use crate::base::{Set, Step};
use crate::catalogue::Traits;
use crate::engines::cores::{LEAST_SHARE, group_of};
use crate::engines::cross::cross;
use crate::engines::list::{Query, list};
use crate::engines::orbits;
use crate::engines::room::Room;

/// The partial words that measure the room: first roughly, and again for a core that seems good.
pub(super) const CROWDS: [usize; 2] = [96, 768];
/// The free words are listed if the job has this many ticks for each, since every try reads them all.
const TICKS_A_WORD: u64 = 4000;
/// A core of up to this many orbits is also tried without each: its room may be worth more.
const FEW_ORBITS: usize = 10;
/// Where no subgroup can be drawn, a group of up to this order stands in for it.
const OWN_ORDER: usize = 64;
/// The images of a filling that are crossed with the mixture, if it is this near that in size.
const CROSSING: (usize, f64) = (3, 0.95);

pub(super) struct Filling {
    pub core: Elite,
    /// About how many words fit beside the core.
    room: f64,
    /// Those words, or a sample of them unless `exact`.
    free: Vec<Word>,
    exact: bool,
    /// The most words that have been added, or before any try the number expected.
    added: f64,
    tries: usize,
    tried: Set<u64>,
    /// The largest mixture of its fillings.
    mixture: Vec<Word>,
}

impl Filling {
    fn measure(search: &mut Search, core: Elite, crowd: usize) -> Step<Self> {
        let room = Room::beside(search, &core.code, crowd)?;
        let (added, room) = (room.filling(search, &core.group)?, room.free);
        let (free, exact, tries, tried, mixture) = Default::default();
        Ok(Self { core, room, free, exact, added, tries, tried, mixture })
    }

    /// For a core of the code `whole`, which shows how much fits beside it at least.
    pub fn within(search: &mut Search, core: Elite, whole: &[Word]) -> Step<Self> {
        let known = whole.len().saturating_sub(core.code.len()) as f64;
        Self::measure(search, core, CROWDS[1])
            .map(|new| Self { added: new.added.max(known), ..new })
    }

    /// `None` if the core is too small, or leaves too little room.
    pub fn weigh(search: &mut Search, core: Elite) -> Step<Option<Self>> {
        let (size, least) = (core.code.len() as f64, search.near(search.options.polish_near));
        // Beside a small core the estimate runs high.
        let trust = (0.55 + 0.7 * size / search.bar() as f64).min(1.0);
        let measure = |search: &mut Search, core, crowd| {
            let new = Self::measure(search, core, crowd)?;
            Ok(Some(Self { added: trust * new.added, ..new }).filter(|new| new.promise() >= least))
        };
        if size < search.near(LEAST_SHARE) {
            return Ok(None);
        }
        measure(search, core, CROWDS[0])?
            .map_or(Ok(None), |new| measure(search, new.core, CROWDS[1]))
    }

    /// Takes the core's whole group, often larger than the one that made it. Returns its order.
    pub fn find_group(&mut self, search: &mut Search) -> Step<u128> {
        let effort = search.budget() / 50;
        let Some(whole) = group_of(search, &self.core.code, effort)? else { return Ok(0) };
        let is_larger = whole.order() > self.core.group.order() as u128;
        if let Some(group) = is_larger.then(|| Symmetry::within(search, &whole)).flatten() {
            self.core.group = group;
        }
        Ok(whole.order())
    }

    pub fn smaller_cores(&self, search: &mut Search) -> Step<Vec<Elite>> {
        let group = &self.core.group;
        let parts = orbits::within(search, group, &self.core.code)?;
        let without = |at| orbits::words(group, &[&parts[..at], &parts[at + 1..]].concat());
        let places = (0..parts.len()).filter(|_| (2..=FEW_ORBITS).contains(&parts.len()));
        Ok(places.map(|at| self.core.child(group.clone(), without(at))).collect())
    }

    /// Lists the free words, or else samples them.
    pub fn open(&mut self, search: &mut Search) -> Step {
        let most = (search.budget() / TICKS_A_WORD).min(search.most_words() as u64) as usize;
        if self.room < most as f64 {
            let query = Query::free(most, search.effort() / 4);
            let listed = list(search, &self.core.code, query)?;
            (self.free, self.exact) = (listed.words, listed.exact);
        }
        if !self.exact {
            let crowd = (search.options.fill_orbits / 2).min(search.most_words());
            self.free = Room::beside(search, &self.core.code, crowd)?.sample;
        }
        Ok(())
    }

    pub fn is_open(&self) -> bool {
        self.tries > 0
    }

    /// The size that it may reach. What further tries may add fades as they fail.
    pub fn promise(&self) -> f64 {
        let upside = if self.is_open() { 0.3 / (1.0 + self.tries as f64).sqrt() } else { 0.0 };
        self.core.code.len() as f64 + self.added * (1.0 + upside)
    }

    /// Whether it has had about as many tries as it has ways to be filled.
    pub fn is_spent(&self) -> bool {
        self.tries > self.free.len().isqrt() * self.tried.len() / 16
    }

    /// Races one subgroup on the free words.
    pub fn attempt(&mut self, search: &mut Search) -> Step<Elite> {
        self.core.announce(search);
        let (group, most) = (self.subgroup(search)?, search.options.fill_orbits);
        let sort = if self.exact { orbits::within } else { orbits::of };
        let mut orbits = sort(search, &group, &self.free)?;
        if orbits.len() > most {
            // The short orbits are few, and often the best.
            search.dice.shuffle(&mut orbits);
            orbits.sort_by_key(|orbit| orbit.size);
            orbits.truncate(most);
        }
        let (core, best) = (&self.core.code, if self.is_open() { self.added as usize } else { 0 });
        let leader = search.leader(0).saturating_sub(core.len()).max(best);
        let mut packing = Packing::new(&group, core, Some(orbits));
        // The first tries are brief, since they have none to beat.
        Race::default().run(search, &mut packing, (leader, 2.0, 1 + self.tries / 2))?;
        let code = packing.code();
        (self.added, self.tries) = (best.max(packing.added()) as f64, self.tries + 1);
        self.cross(search, &code).map(|()| self.core.child(group, code))
    }

    /// Crosses the mixture with some images of `code`. They all share the core, so where a filling
    /// falls into parts that seldom conflict, the best of each part adds up.
    pub fn cross(&mut self, search: &mut Search, code: &[Word]) -> Step {
        let beyond = |code: &[Word]| code.len().saturating_sub(self.core.code.len()) as f64;
        let (is_near, group) =
            (beyond(code) > CROSSING.1 * beyond(&self.mixture), &self.core.group);
        for _ in (0..CROSSING.0).filter(|_| is_near) {
            let element = &group.elements()[search.dice.below(group.order())];
            let moved: Vec<Word> = code.iter().map(|&word| image(element, word)).collect();
            self.mixture = cross(search, &self.mixture, &moved)?;
            search.hold(&self.mixture)?;
        }
        Ok(())
    }

    /// The likeliest of a few, as the catalogue judges them. The first is small, since that never
    /// fails badly. One of a known name is mostly drawn again, though it may lie otherwise in the group.
    fn subgroup(&mut self, search: &mut Search) -> Step<Symmetry> {
        // Where nothing is added, the subgroup serves only to polish the core.
        let words = if self.free.is_empty() { self.core.code.len() } else { self.added as usize };
        let (n, options) = (search.space.n, search.options);
        let (group, low) = (&self.core.group, (words / options.code_orbits).max(2));
        let doublings = (words.min(group.order()) / 2 / low).max(1).ilog2() as usize;
        let rivals = if self.is_open() { options.fill_rivals } else { 1 };
        loop {
            let parts = (0..rivals)
                .filter_map(|_| subgroup_for(search, group, words, doublings * self.tries.min(1)));
            let parts = parts.map(|part| (Traits::of(&part).likelihood(n, words, options), part));
            let part = parts.max_by(|a, b| a.0.total_cmp(&b.0));
            let part = part.map_or_else(|| stand_in(group), |(_, part)| part);
            if self.tried.insert(part.name(search)) || search.dice.one_in(4) {
                return search.poll().map(|()| part);
            }
        }
    }
}

/// A subgroup under which so many words make few enough orbits, or one with up to `doublings`
/// doublings of that order.
pub(super) fn subgroup_for(
    search: &mut Search,
    group: &Symmetry,
    words: usize,
    doublings: usize,
) -> Option<Symmetry> {
    let low = (words / search.options.code_orbits).max(2) << search.dice.between(0, doublings);
    let least = search.dice.between(low, 2 * low - 1).min(group.order() / 2);
    subgroup_near(search, group, least)
}

/// What a core with this group is filled under, where no subgroup can be drawn.
pub(super) fn stand_in(group: &Symmetry) -> Symmetry {
    if group.order() <= OWN_ORDER {
        group.clone()
    } else {
        Symmetry::trivial(group.degree() as u32)
    }
}
