//! Finds a code's own group, and fills and polishes the code under subgroups of it. One move is then
//! a whole orbit of moves, and a regular filling is often far larger than any found word by word.

use cwc_codes::inspect::automorphisms;
use cwc_codes::{Code, Group, Word};

use super::plateau::Plateau;
use super::repack::{Patience, repack};
use crate::algebra::symmetry::{Symmetry, subgroup};
use crate::base::Step;
use crate::engines::list::{Query, list};
use crate::strategies::frame::Search;

/// Finding the group may take one part in this many of the effort, and so may listing.
const PARTS: u64 = 5;
/// Verifying the code and finding its group cannot be interrupted, so both are kept short.
pub(crate) const MOST_WORDS: usize = 20_000;
const MOST_GROUP_TICKS: u64 = 50_000_000;
/// The ticks for verifying a word, and for drawing a subgroup.
const WORD_TICKS: u64 = 400;
const DRAW_TICKS: u64 = 1000;
/// The words that fit beside the code, from which each filling chooses.
const MOST_FREE: usize = 60_000;
/// A filling is packed until this many steps or ticks bring no gain.
const FILLING: Patience = Patience { steps: 300, ticks: 1_000_000 };
/// The fillings that are tried for each that is polished.
const FILLINGS: usize = 8;
/// One polish may take one part in this many of the effort.
const POLISH_PARTS: u64 = 3;

/// Returns the largest code that it reached within about `effort` ticks, or `None` at once if
/// `core` has no symmetry.
pub(crate) fn exploit(search: &mut Search, core: &[Word], effort: u64) -> Step<Option<Vec<Word>>> {
    let deadline = search.ticks().saturating_add(effort);
    let Some(given) = group_of(search, core, effort / PARTS)? else { return Ok(None) };
    let free = list(search, core, Query::free(MOST_FREE, effort / PARTS))?.words;
    let (mut best, mut whole) = (core.to_vec(), None);
    while search.ticks() < deadline {
        let mut ticks = DRAW_TICKS;
        // Of a very large group, each round lists another part.
        whole = whole.filter(|whole: &Symmetry| whole.order() as u128 == given.order());
        whole = whole.or_else(|| Symmetry::within(&given, &mut search.dice, &mut ticks));
        search.spend(ticks)?;
        let Some(whole) = &whole else { continue };
        let mut leader: Option<(Symmetry, Vec<Word>)> = None;
        for _ in 0..if free.is_empty() { 1 } else { FILLINGS } {
            let (group, mut code) = (part(search, whole)?, core.to_vec());
            repack(search, &group, &mut code, core.len(), &free, FILLING)?;
            if leader.as_ref().is_none_or(|(_, other)| code.len() > other.len()) {
                leader = Some((group, code));
            }
        }
        let Some((group, mut code)) = leader else { continue };
        search.for_ticks(effort / POLISH_PARTS, |search| descend(search, group, &mut code))?;
        if code.len() > best.len() {
            best = code;
        }
    }
    Ok(Some(best))
}

fn group_of(search: &mut Search, words: &[Word], effort: u64) -> Step<Option<Group>> {
    if words.len() > MOST_WORDS {
        return Ok(None);
    }
    search.spend(WORD_TICKS * words.len() as u64)?;
    let Ok(code) = Code::new(search.brief.cell, words.to_vec()) else { return Ok(None) };
    let (group, spent) = automorphisms(&code, effort.min(MOST_GROUP_TICKS));
    search.spend(spent)?;
    Ok(group.filter(|group| group.order() > 1))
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
fn descend(search: &mut Search, mut group: Symmetry, code: &mut Vec<Word>) -> Step {
    loop {
        let (start, mut plateau) = (code.len(), Plateau::under(&group));
        loop {
            let size = code.len();
            plateau.round(search, code)?;
            if code.len() == size {
                break;
            }
        }
        let smaller = part(search, &group)?;
        if code.len() == start || smaller.order() == group.order() {
            return Ok(());
        }
        group = smaller;
    }
}
