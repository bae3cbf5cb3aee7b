//! Shares time among cores: weighs them, fills the one that promises most, and polishes the result.

use cwc_codes::Word;

use super::filling::{Filling, Symmetric};
use super::finish::finish;
use super::symmetric::descend;
use crate::algebra::symmetry::Symmetry;
use crate::base::{Set, Step};
use crate::engines::cores::{LEAST_PART, group_of};
use crate::engines::orbits;
use crate::engines::room::Room;
use crate::strategies::frame::Search;

/// The part of the size to beat from which a core is filled, and a filled code polished.
const NEAR: f64 = 0.8;
/// The cores that wait, and those that are being filled.
const KEPT: usize = 6;
/// The partial words that measure the room: first roughly, and again for a core that seems good.
const CROWDS: [usize; 2] = [96, 768];
/// Beside a small core the estimate runs high: it counts for this part, plus the core's part of the
/// size to beat times that.
const TRUST: (f64, f64) = (0.55, 0.7);
/// A core of up to this many orbits is also tried without each of them.
const FEW_ORBITS: usize = 10;
/// Finding a core's group may take one part in this many of the job, and each stage of a polish one
/// in that many.
const GROUP_PARTS: u64 = 50;
const POLISH_PARTS: u64 = 20;

struct Core {
    symmetric: Symmetric,
    /// About how many words fit beside it, and how many of those together.
    free: f64,
    added: f64,
}

impl Core {
    fn promise(&self) -> f64 {
        self.symmetric.code.len() as f64 + self.added
    }
}

#[derive(Default)]
pub(crate) struct Cores {
    /// By rising promise.
    waiting: Vec<Core>,
    fillings: Vec<Filling>,
    /// The size and group order of each core that has been filled, and of each code that has been
    /// polished. Such twins are nearly always one.
    opened: Set<(usize, u128)>,
    polished: Set<(usize, usize)>,
    unpolished: Option<Symmetric>,
    /// The code in which the cores were found, if any.
    whole: Vec<Word>,
}

impl Cores {
    /// Each core's fillings will be crossed with `whole`.
    pub fn around(whole: Vec<Word>) -> Self {
        Self { whole, ..Self::default() }
    }

    /// Takes a core of the whole code, which shows how much fits beside it.
    pub fn adopt(&mut self, search: &mut Search, symmetric: Symmetric) -> Step {
        let free = Room::beside(search, &symmetric.code, CROWDS[1])?.free;
        let added = self.whole.len().saturating_sub(symmetric.code.len()) as f64;
        self.open(search, Core { symmetric, free, added })
    }

    /// Measures the room beside a union of the group's orbits, and keeps it if it promises enough.
    pub fn weigh(&mut self, search: &mut Search, group: &Symmetry, code: Vec<Word>) -> Step {
        let (size, bar) = (code.len() as f64, search.bar() as f64);
        let (mut free, mut added) = (0.0, 0.0);
        for crowd in CROWDS {
            let room = Room::beside(search, &code, crowd)?;
            let trust = (TRUST.0 + TRUST.1 * size / bar).min(1.0);
            (free, added) = (room.free, trust * room.filling(search, group)?);
            if code.len() * LEAST_PART < search.bar() || size + added < NEAR * bar {
                return Ok(());
            }
        }
        search.spend(group.fingerprint_ticks())?;
        self.waiting.push(Core {
            symmetric: Symmetric { group: group.clone(), code },
            free,
            added,
        });
        self.waiting.sort_by(|a, b| a.promise().total_cmp(&b.promise()));
        self.waiting.dedup_by_key(|core| core.symmetric.code.len());
        self.waiting.drain(..self.waiting.len().saturating_sub(KEPT));
        Ok(())
    }

    /// Returns whether there was a core worth the try.
    pub fn fill(&mut self, search: &mut Search) -> Step<bool> {
        let least = NEAR * search.bar() as f64;
        self.fillings.retain(|filling| !filling.is_spent() && filling.hope() > least);
        self.fillings.sort_by(|a, b| b.hope().total_cmp(&a.hope()));
        self.fillings.truncate(KEPT);
        let hope = self.fillings.first().map_or(least, Filling::hope);
        if let Some(core) = self.waiting.pop_if(|core| core.promise() > hope) {
            return self.open(search, core).map(|()| true);
        }
        let Some(filling) = self.fillings.first_mut() else { return Ok(false) };
        let filled = filling.attempt(search)?;
        filling.cross(search, &filled.code)?;
        let waiting = self.unpolished.as_ref().map_or(least as usize, |other| other.code.len());
        if filled.code.len() > waiting && !self.polished.contains(&filled.kind()) {
            self.unpolished = Some(filled);
        }
        Ok(true)
    }

    /// Starts to fill a core under its whole group, which is often larger than the one that made it.
    fn open(&mut self, search: &mut Search, Core { mut symmetric, free, added }: Core) -> Step {
        let effort = search.budget() / GROUP_PARTS;
        let whole = group_of(search, &symmetric.code, effort)?;
        let (order, mut ticks) = (whole.as_ref().map_or(0, |whole| whole.order()), 0);
        if !self.opened.insert((symmetric.code.len(), order)) {
            return Ok(());
        }
        let larger = whole.filter(|_| order > symmetric.group.order() as u128);
        let listed = larger.and_then(|all| Symmetry::within(&all, &mut search.dice, &mut ticks));
        symmetric.group = listed.unwrap_or(symmetric.group);
        search.spend(ticks)?;
        // The room that an orbit takes may be worth more than its words.
        let Symmetric { group, code } = &symmetric;
        let parts = orbits::within(search, group, code)?;
        for at in (0..parts.len()).filter(|_| parts.len() <= FEW_ORBITS) {
            let rest = [&parts[..at], &parts[at + 1..]].concat();
            self.weigh(search, group, orbits::words(group, &rest))?;
        }
        let mut filling = Filling::new(search, symmetric, free, added as usize)?;
        filling.cross(search, &self.whole)?;
        self.fillings.push(filling);
        Ok(())
    }

    /// Returns whether there was a code worth the try.
    pub fn polish(&mut self, search: &mut Search) -> Step<bool> {
        let Some(filled) = self.unpolished.take() else { return Ok(false) };
        self.polished.insert(filled.kind());
        let (Symmetric { group, mut code }, effort) = (filled, search.budget() / POLISH_PARTS);
        search.for_ticks(effort, |search| descend(search, group, &mut code))?;
        search.for_ticks(effort, |search| finish(search, code))?;
        Ok(true)
    }
}
