//! Draws a large group and packs it briefly, unless it has had its try.

use std::collections::BTreeMap;

use cwc_codes::{Cell, Group};

use crate::algebra::permutation::orbits;
use crate::algebra::symmetry::{MOST, Symmetry, transitive};
use crate::base::{Set, Step};
use crate::engines::orbits::Limits;
use crate::roots::kept;
use crate::strategies::frame::Search;
use crate::strategies::steps::leaders::{Leaders, Packed};
use crate::strategies::steps::race::{FIRST, Race};
use crate::strategies::steps::unlisted::unlisted;

/// The points that the root has beyond the cell's, and in every word, each as often as it is drawn.
const PARENTS: [(u32, u32); 10] =
    [(0, 0), (0, 0), (0, 0), (0, 0), (0, 0), (0, 0), (1, 0), (1, 1), (2, 0), (3, 0)];
/// A group is tried only if a code would have at most about this many of its orbits.
const MOST_ORBITS: u128 = 80;
/// The ticks that the first stage of a race gets for each element of the group.
const ELEMENT_TICKS: u64 = 500;
/// The ticks for a draw, and for finding a group's order: so many for each point of each generator,
/// and for each bit of the order.
const DRAW_TICKS: u64 = 1000;
const ORDER_TICKS: u64 = 60;

/// What is quickly known of a group: the cell's n and w, its order and the lengths of its orbits.
type Kind = (u32, u32, u128, Vec<u32>);

#[derive(Default)]
pub(super) struct Survey {
    /// How often each kind has been tried.
    kinds: BTreeMap<Kind, usize>,
    /// For each cell, its race and the fingerprints of the groups that have run in it.
    races: BTreeMap<(u32, u32), (Race, Set<u64>)>,
}

impl Survey {
    /// `bar` is the size that a good group reaches in the job's cell.
    pub fn next(
        &mut self,
        search: &mut Search,
        bar: usize,
        leaders: &mut Leaders,
    ) -> Step<Option<Packed>> {
        let (longer, heavier) = search.dice.pick(&PARENTS).unwrap_or_default();
        let (space, mut ticks) = (search.space.parent(longer, heavier), DRAW_TICKS);
        let drawn = (space.n <= Cell::MAX_N)
            .then(|| transitive(space.n as usize, &mut search.dice, &mut ticks));
        search.spend(ticks)?;
        let Some(generators) = drawn.flatten() else { return Ok(None) };
        let order = Group::new(space.n, generators.clone()).map_or(1, |group| group.order());
        search.spend(
            ORDER_TICKS * u64::from(space.n * (1 + order.ilog2())) * generators.len() as u64,
        )?;
        let part = kept(space, search.space);
        let leader = (bar as f64 / part) as usize;
        if order < 2 || order < leader as u128 / MOST_ORBITS {
            return Ok(None);
        }
        let mut lengths: Vec<u32> =
            orbits(&generators).iter().map(|orbit| orbit.count_ones()).collect();
        lengths.sort_unstable();
        // A kind that has had k tries gets another once in k² draws: it may hide several groups.
        let tries = self.kinds.entry((space.n, space.w, order, lengths)).or_default();
        if !search.dice.one_in(1 + *tries * *tries) {
            return Ok(None);
        }
        *tries += 1;
        if order > MOST as u128 {
            let code = search.visit(space, |search| unlisted(search, &generators, leader))?;
            return Ok(Some(Packed { space, code, order }));
        }
        let listed = Symmetry::generate(space.n as usize, generators, MOST, &mut ticks);
        let Some(group) = listed else { return Ok(None) };
        search.spend(ticks + group.fingerprint_ticks())?;
        let (race, tried) = self.races.entry((space.n, space.w)).or_default();
        if !tried.insert(group.fingerprint()) {
            return Ok(None);
        }
        let first = Limits { effort: FIRST.effort + ELEMENT_TICKS * order as u64, ..FIRST };
        let code = search.visit(space, |search| race.run(search, &group, leader, first))?;
        leaders.admit(space, group, &code, part);
        Ok(Some(Packed { space, code, order }))
    }
}
