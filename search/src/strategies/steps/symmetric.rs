//! Finds a code's own group, and fills and polishes the code under subgroups of it. One move is then
//! a whole orbit of moves, and a regular filling is often far larger than any found word by word.

use std::ops::RangeInclusive;

use cwc_codes::Word;

use super::filling::{Filling, Symmetric};
use super::squeeze::settle;
use crate::algebra::symmetry::{Symmetry, subgroup};
use crate::base::Step;
use crate::engines::cores::{MOST_WORDS, group_of};
use crate::engines::room::Room;
use crate::strategies::frame::Search;

/// Finding the group may take one part in this many of the effort.
const PARTS: u64 = 5;
/// The codes that this suits. A smaller one is filled as well word by word.
pub(crate) const SIZES: RangeInclusive<usize> = 100..=MOST_WORDS;
const DRAW_TICKS: u64 = 1000;
/// The partial words that measure the room beside the code.
const CROWD: usize = 500;
/// The fillings that are tried for each that is polished.
const FILLINGS: usize = 8;
/// One polish may take one part in this many of the effort.
const POLISH_PARTS: u64 = 3;

/// Returns the largest code that it reached within about `effort` ticks, or `None` at once if
/// `core` has no symmetry.
pub(crate) fn exploit(search: &mut Search, core: &[Word], effort: u64) -> Step<Option<Vec<Word>>> {
    let deadline = search.ticks().saturating_add(effort);
    let Some(given) = group_of(search, core, effort / PARTS)? else { return Ok(None) };
    let (mut best, mut ticks) = (core.to_vec(), DRAW_TICKS);
    let Some(group) = Symmetry::within(&given, &mut search.dice, &mut ticks) else {
        return search.spend(ticks).map(|()| None);
    };
    search.spend(ticks)?;
    let room = Room::beside(search, core, CROWD)?;
    let added = room.filling(search, &group)? as usize;
    let symmetric = Symmetric { group, code: core.to_vec() };
    let mut filling = Filling::new(search, symmetric, room.free, added)?;
    while search.ticks() < deadline {
        let mut leader = filling.attempt(search)?;
        for _ in 1..FILLINGS {
            if !filling.is_spent() && search.ticks() < deadline {
                let other = filling.attempt(search)?;
                leader = if other.code.len() > leader.code.len() { other } else { leader };
            }
        }
        let Symmetric { group, mut code } = leader;
        search.for_ticks(effort / POLISH_PARTS, |search| descend(search, group, &mut code))?;
        if code.len() > best.len() {
            best = code;
        }
    }
    Ok(Some(best))
}

/// The group or a subgroup, with its order drawn evenly in the logarithm.
fn part(search: &mut Search, group: &Symmetry) -> Step<Symmetry> {
    let (dice, mut ticks) = (&mut search.dice, DRAW_TICKS);
    let halvings = dice.between(0, group.order().ilog2() as usize);
    let part = (halvings > 0).then(|| subgroup(group, group.order() >> halvings, dice, &mut ticks));
    search.spend(ticks)?;
    Ok(part.flatten().unwrap_or_else(|| group.clone()))
}

/// Polishes under the group while that gains, and then under a subgroup if it has gained at all.
pub(crate) fn descend(search: &mut Search, mut group: Symmetry, code: &mut Vec<Word>) -> Step {
    loop {
        let start = code.len();
        settle(search, &group, code)?;
        let smaller = part(search, &group)?;
        if code.len() == start || smaller.order() == group.order() {
            return Ok(());
        }
        group = smaller;
    }
}
