//! A frozen core, and the search for the subgroup of its group under which it fills best.

use cwc_codes::Word;

use super::begin::effort;
use crate::algebra::permutation::image;
use crate::algebra::symmetry::{Symmetry, subgroup_near};
use crate::base::{Set, Step};
use crate::engines::cross::cross;
use crate::engines::list::{Query, list};
use crate::engines::orbits;
use crate::engines::pack::Packer;
use crate::engines::room::Room;
use crate::strategies::frame::Search;

/// The free words are listed if the job has this many ticks for each, since every try reads them all.
const TICKS_A_WORD: u64 = 4000;
/// Listing them may take one part in this many of a listing's effort.
const LISTING: u64 = 4;
/// Otherwise a sample of this many stands in for them.
const SAMPLE: usize = 12_000;
/// The packer chooses among at most this many orbits.
const MOST_ORBITS: usize = 24_000;
/// It copes with fillings of up to about this many orbits, which sets the least order to try.
const MOST_CHOSEN: usize = 120;
/// The ticks without a gain that end the first packing. Each later one gets `GROWTH` times as many,
const FIRST_TICKS: u64 = 500_000;
const GROWTH: u64 = 4;
/// if the one before has reached this percentage of the best filling.
const NEAR: [usize; 3] = [90, 95, 98];
/// A good filling is taken to reach this percentage of the size to beat, which has been polished.
const UNPOLISHED: usize = 90;
/// A subgroup of a kind that has been tried gets another try once in this many draws.
const AGAIN: usize = 4;
/// A kind of subgroup is worth the root of the number of free words in tries, over this.
const PATIENCE: usize = 16;
/// What further tries may add, as a part of the filling. It fades as they fail.
const UPSIDE: f64 = 0.3;
/// Where no subgroup can be drawn, a group of up to this order stands in for it.
const OWN_ORDER: usize = 64;
/// The images of a filling that are crossed with the mixture.
const IMAGES: usize = 3;
const DRAW_TICKS: u64 = 1000;

pub(crate) struct Filling {
    core: Vec<Word>,
    group: Symmetry,
    free: Vec<Word>,
    /// Whether `free` has all the words that fit.
    exact: bool,
    /// The most words that have been added, or before any try the number expected.
    added: usize,
    tries: usize,
    tried: Set<u64>,
    /// The largest mixture of its fillings.
    mixture: Vec<Word>,
}

/// A union of the group's orbits.
pub(crate) struct Symmetric {
    pub group: Symmetry,
    pub code: Vec<Word>,
}

impl Symmetric {
    /// Its size and the order of its group.
    pub fn kind(&self) -> (usize, usize) {
        (self.code.len(), self.group.order())
    }
}

impl Filling {
    /// `group` must preserve the core. About `free` words fit beside it, and `added` of them together.
    pub fn new(
        search: &mut Search,
        Symmetric { group, code: core }: Symmetric,
        free: f64,
        added: usize,
    ) -> Step<Self> {
        let most = (search.budget() / TICKS_A_WORD).min(search.most_words() as u64) as usize;
        let query = Query::free(most, effort(search) / LISTING);
        let listed = (free < most as f64).then(|| list(search, &core, query)).transpose()?;
        let (free, exact) = match listed.filter(|listed| listed.exact) {
            Some(listed) => (listed.words, true),
            None => {
                let crowd = SAMPLE.min(search.most_words());
                (Room::beside(search, &core, crowd)?.sample, false)
            }
        };
        Ok(Self {
            core,
            group,
            free,
            exact,
            added,
            tries: 0,
            tried: Set::default(),
            mixture: Vec::new(),
        })
    }

    /// The size that more tries might reach.
    pub fn hope(&self) -> f64 {
        let upside = UPSIDE / (1.0 + self.tries as f64).sqrt();
        self.core.len() as f64 + self.added as f64 * (1.0 + upside)
    }

    /// Whether it has had about as many tries as it has ways to be filled.
    pub fn is_spent(&self) -> bool {
        self.tries > self.free.len().isqrt() * self.tried.len() / PATIENCE
    }

    /// Packs the free words under one subgroup.
    pub fn attempt(&mut self, search: &mut Search) -> Step<Symmetric> {
        let group = self.subgroup(search)?;
        let mut orbits = match self.exact {
            true => orbits::within(search, &group, &self.free)?,
            false => orbits::of(search, &group, &self.free)?,
        };
        if orbits.len() > MOST_ORBITS {
            // The short orbits are few, and often the best.
            search.dice.shuffle(&mut orbits);
            orbits.sort_by_key(|orbit| orbit.size);
            orbits.truncate(MOST_ORBITS);
        }
        let leader = if self.tries == 0 { 0 } else { self.added };
        let mut packer = Packer::new(search, &group, &orbits, 0)?;
        let (mut ticks, mut steps) = (FIRST_TICKS, orbits.len());
        let mut ended = packer.run(search, steps, ticks);
        let rival = leader.max((search.bar() * UNPOLISHED / 100).saturating_sub(self.core.len()));
        for near in NEAR.into_iter().take(self.tries / 2) {
            if ended.is_ok() && packer.best_size() * 100 >= rival * near {
                (ticks, steps) = (ticks * GROWTH, steps * GROWTH as usize);
                ended = packer.run(search, steps, ticks);
            }
        }
        let added = packer.best_size();
        (self.added, self.tries) = (leader.max(added), self.tries + 1);
        let mut code = self.core.clone();
        code.extend(orbits::words(&group, &packer.best()));
        search.hold_with(&code, &group)?;
        ended.map(|()| Symmetric { group, code })
    }

    /// Crosses the mixture with some images of `code`. They all share the core, so where a filling
    /// falls into parts that seldom conflict, the best of each part adds up.
    pub fn cross(&mut self, search: &mut Search, code: &[Word]) -> Step {
        let beyond = |code: &[Word]| code.len().saturating_sub(self.core.len());
        if beyond(code) == 0 || beyond(code) * 100 < beyond(&self.mixture) * NEAR[1] {
            return Ok(());
        }
        for _ in 0..IMAGES {
            let element = &self.group.elements()[search.dice.below(self.group.order())];
            let moved: Vec<Word> = code.iter().map(|&word| image(element, word)).collect();
            self.mixture = cross(search, &self.mixture, &moved)?;
            search.hold(&self.mixture)?;
        }
        Ok(())
    }

    /// Its order is drawn evenly in the logarithm. The first is small, since that never fails badly.
    fn subgroup(&mut self, search: &mut Search) -> Step<Symmetry> {
        // Where nothing is added, the subgroup serves only to polish the core.
        let words = if self.free.is_empty() { self.core.len() } else { self.added };
        let (low, high) = (words / MOST_CHOSEN, words.min(self.group.order()) / 2);
        loop {
            let (dice, mut ticks) = (&mut search.dice, DRAW_TICKS);
            let doublings = (high / low.max(2)).max(1).ilog2() as usize;
            let floor = low.max(2) << dice.between(0, doublings * self.tries.min(1));
            let least = dice.between(floor, 2 * floor - 1).min(self.group.order() / 2);
            let part = subgroup_near(&self.group, least, dice, &mut ticks);
            let part = part.unwrap_or_else(|| stand_in(&self.group));
            search.spend(ticks + part.fingerprint_ticks())?;
            if self.tried.insert(part.fingerprint()) || search.dice.one_in(AGAIN) {
                return Ok(part);
            }
        }
    }
}

/// What a core with this group is filled under, where no subgroup can be drawn.
pub(crate) fn stand_in(group: &Symmetry) -> Symmetry {
    match group.order() <= OWN_ORDER {
        true => group.clone(),
        false => Symmetry::trivial(group.degree() as u32),
    }
}
