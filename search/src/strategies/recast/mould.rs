//! A frozen core with all the words that fit beside it, and the ways to anneal those.

use cwc_codes::Word;

use super::leaning::{Taste, Traits};
use crate::algebra::symmetry::{Symmetry, subgroup_near};
use crate::base::bits::points;
use crate::base::{Set, Step};
use crate::engines::anneal::{Annealer, Heat, MOST_POINTS};
use crate::engines::cores::find;
use crate::engines::list::{Query, list};
use crate::engines::orbits::{self, Orbit};
use crate::engines::room::Room;
use crate::strategies::frame::Search;
use crate::strategies::steps::filling::stand_in;

/// The partial words that measure the room.
const CROWD: usize = 500;
/// The job must have this many ticks for each free word, and may list them for one part in that many.
const TICKS_A_WORD: u64 = 1500;
const LISTING: u64 = 3;
/// A subgroup is drawn for a filling of this many orbits, or down to a sixteenth as many.
const MOST_ORBITS: usize = 100;
const DRAWS: usize = 8;
const DRAW_TICKS: u64 = 1000;
/// A casting cools between these heats, with so many ticks for each orbit,
const CASTING: [Heat; 2] = [Heat::new(0.33, 1.0), Heat::new(0.11, 1.0)];
const TICKS_AN_ORBIT: u64 = 8000;
/// and at most one part in this many of the job.
const CASTING_PARTS: u64 = 10;
/// A release ends between these heats, for one part in that many of its time.
const SETTING: [Heat; 2] = [Heat::new(0.105, 0.0), Heat::new(0.085, 0.0)];
const SETTING_PARTS: u64 = 5;

pub(super) struct Mould {
    core: Vec<Word>,
    group: Symmetry,
    free: Vec<Word>,
    traits: Traits,
    /// The free words of the code that it was found in.
    pub filling: Vec<Word>,
}

impl Mould {
    /// `None` if the code has no core, or the job is too short to list the words beside it.
    pub fn of(search: &mut Search, code: &[Word]) -> Step<Option<Self>> {
        let core = if search.space.n <= MOST_POINTS { find(search, code)? } else { None };
        let (Some(core), mut ticks) = (core, DRAW_TICKS) else { return Ok(None) };
        let group = Symmetry::within(&core.group, &mut search.dice, &mut ticks);
        search.spend(ticks)?;
        let (core, budget) = (core.words, search.budget());
        let most = search.most_words().min((budget / TICKS_A_WORD) as usize);
        let room = Room::beside(search, &core, CROWD)?;
        let Some(group) = group.filter(|_| room.free < most as f64) else { return Ok(None) };
        let free = list(search, &core, Query::free(most, budget / LISTING))?;
        let own = Set::from_iter(code.iter().copied());
        let filling = Vec::from_iter(free.words.iter().copied().filter(|word| own.contains(word)));
        if !free.exact || filling.is_empty() {
            return Ok(None);
        }
        let traits = Traits::new(search, &core, &filling);
        Ok(Some(Self { core, group, free: free.words, traits, filling }))
    }

    /// How many words fit beside the core.
    pub fn room(&self) -> u64 {
        self.free.len() as u64
    }

    /// Anneals a filling from nothing under the group. Returns it with its worth to this taste.
    pub fn cast(
        &self,
        search: &mut Search,
        group: &Symmetry,
        taste: Taste,
    ) -> Step<(Vec<Word>, i64)> {
        let orbits = orbits::within(search, group, &self.free)?;
        let ticks = (TICKS_AN_ORBIT * orbits.len() as u64).min(search.budget() / CASTING_PARTS);
        let leaning = |word| self.traits.leaning(taste, word);
        let mut annealer = Annealer::new(search, group, &[], orbits.into_iter(), leaning)?;
        let ended = annealer.cool(search, CASTING[0], CASTING[1], ticks);
        search.hold_with(&[&self.core[..], &annealer.best()].concat(), group)?;
        ended.map(|()| (annealer.words(), annealer.worth()))
    }

    /// Anneals a filling with no group, while the taste fades. Returns the largest on the way.
    pub fn release(
        &self,
        search: &mut Search,
        filling: &[Word],
        taste: Taste,
        heat: Heat,
        ticks: u64,
    ) -> Step<Vec<Word>> {
        let (none, end) = (Symmetry::trivial(search.space.n), search.ticks().saturating_add(ticks));
        let words = self.free.iter().copied().map(Orbit::single);
        let leaning = |word| self.traits.leaning(taste, word);
        let mut annealer = Annealer::new(search, &none, filling, words, leaning)?;
        let ticks = end.saturating_sub(search.ticks());
        let setting = ticks / SETTING_PARTS;
        let ended = annealer.cool(search, heat, SETTING[0], ticks - setting);
        let ended = ended.and_then(|()| annealer.cool(search, SETTING[0], SETTING[1], setting));
        let best = annealer.best();
        search.hold(&[&self.core[..], &best].concat()).and(ended).map(|()| best)
    }

    pub fn subgroup(&self, search: &mut Search) -> Step<Symmetry> {
        let used = self.core.iter().fold(0, |used, word| used | word);
        // An element that moves only the empty points would bar most words through them.
        let moves = |images: &Vec<u8>| points(used).any(|at| usize::from(images[at]) != at);
        for _ in 0..DRAWS {
            let (dice, mut ticks) = (&mut search.dice, DRAW_TICKS);
            let low = (self.filling.len() / MOST_ORBITS).max(2) << dice.below(2);
            let least = dice.between(low, 2 * low - 1).min(self.group.order() / 2);
            let part = subgroup_near(&self.group, least, dice, &mut ticks);
            search.spend(ticks)?;
            if let Some(part) = part.filter(|part| part.elements().iter().skip(1).all(moves)) {
                return Ok(part);
            }
        }
        Ok(stand_in(&self.group))
    }
}
