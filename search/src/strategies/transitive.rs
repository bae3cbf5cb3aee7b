//! `transitive`: pack the orbits of large groups that are transitive on nearly all the points.

use std::collections::BTreeMap;

use cwc_codes::{Cell, Word};

use super::frame::{Appetite, Method, Role, Search, Start};
use super::steps::race::{FIRST, Race};
use super::steps::rooted::take_home;
use crate::algebra::permutation::Permutation;
use crate::algebra::symmetry::{MOST, Symmetry, transitive};
use crate::base::{Set, Step};
use crate::engines::orbits::Limits;
use crate::engines::stabilised::Stabilised;
use crate::roots::kept;

pub(super) const METHOD: Method =
    Method { name: "transitive", role: Role::Fresh, settings: &[], appetite, signature: 0, run };

/// Such groups are few, so their first seconds are worth more than `orbit`'s, and later ones less.
const SHARE: f64 = 7.0;
/// A turn takes this long, and a second more for each `WORDS_A_SECOND` of the code.
const SECONDS: f64 = 0.3;
const WORDS_A_SECOND: f64 = 20_000.0;
/// Smaller codes are found as well without a large group, and larger ones need a larger group
/// than is likely to fit.
const SIZES: (usize, usize) = (20, 70_000);
/// The points that the root has beyond the cell's, and in every word, each as often as it is drawn.
const PARENTS: [(u32, u32); 10] =
    [(0, 0), (0, 0), (0, 0), (0, 0), (0, 0), (0, 0), (1, 0), (1, 1), (2, 0), (3, 0)];
/// A group is tried only if a code would have at most about this many of its orbits.
const MOST_ORBITS: usize = 100;
/// The ticks that the first stage of a race gets for each element of the group.
const ELEMENT_TICKS: u64 = 1500;
/// A listed group that was tried before gets another try once in this many draws.
const AGAIN: usize = 30;
/// The subgroups drawn for a group that is too large to list, and again if any has an orbit.
const SUBGROUPS: usize = 12;
/// A good group is taken to reach this percentage of the cell's best, which has been polished.
const UNPOLISHED: usize = 90;
const DRAW_TICKS: u64 = 1000;

fn appetite(_: Cell, size: usize) -> Option<Appetite> {
    let seconds = SECONDS + size as f64 / WORDS_A_SECOND;
    (size == 0 || (SIZES.0..=SIZES.1).contains(&size)).then(|| Appetite::steady(SHARE, seconds))
}

#[derive(Default)]
struct Hunt {
    /// The races of each cell, and the fingerprints of the groups that have run there.
    races: BTreeMap<(u32, u32), (Race, Set<u64>)>,
}

fn run(search: &mut Search, _: Start) -> Step {
    let (home, mut hunt, mut polished) = (search.space, Hunt::default(), Set::default());
    loop {
        let (longer, heavier) = search.dice.pick(&PARENTS).unwrap_or_default();
        let (space, mut ticks) = (home.parent(longer, heavier), DRAW_TICKS);
        let drawn = (space.n <= Cell::MAX_N)
            .then(|| transitive(space.n as usize, &mut search.dice, &mut ticks));
        search.spend(ticks)?;
        let Some(generators) = drawn.flatten() else { continue };
        let leader = search.size().max(search.brief.best * UNPOLISHED / 100);
        let leader = (leader as f64 / kept(space, home)) as usize;
        search.construct("");
        let code = search.visit(space, |search| hunt.pack(search, &generators, leader))?;
        // Codes of one size are nearly always the same code.
        if code.len() * 100 >= leader * UNPOLISHED && polished.insert((longer, heavier, code.len()))
        {
            take_home(search, space, code, "a union of orbits of a large permutation group")?;
        }
    }
}

impl Hunt {
    fn pack(
        &mut self,
        search: &mut Search,
        generators: &[Permutation],
        leader: usize,
    ) -> Step<Vec<Word>> {
        let (space, mut ticks) = (search.space, 0);
        let listed = Symmetry::generate(space.n as usize, generators.to_vec(), MOST, &mut ticks);
        search.spend(ticks)?;
        let Some(group) = listed else { return unlisted(search, generators) };
        if group.order() * MOST_ORBITS < leader || group.order() < 2 {
            return Ok(Vec::new());
        }
        let (race, tried) = self.races.entry((space.n, space.w)).or_default();
        search.spend(group.fingerprint_ticks())?;
        if !tried.insert(group.fingerprint()) && !search.dice.one_in(AGAIN) {
            return Ok(Vec::new());
        }
        let effort = FIRST.effort + ELEMENT_TICKS * group.order() as u64;
        race.run(search, &group, leader, Limits { effort, ..FIRST })
    }
}

fn unlisted(search: &mut Search, generators: &[Permutation]) -> Step<Vec<Word>> {
    let (mut orbits, mut known) = (Stabilised::new(search, generators)?, 0);
    loop {
        (0..SUBGROUPS).try_for_each(|_| orbits.explore(search))?;
        if std::mem::replace(&mut known, orbits.orbits()) == orbits.orbits() {
            break;
        }
    }
    let code = orbits.pack(search)?;
    search.hold_under(&code, generators).map(|()| code)
}
