//! Polishes a symmetric code under a subgroup, where one move is a whole orbit of moves.

use cwc_codes::Word;

use crate::algebra::symmetry::{Symmetry, subgroup};
use crate::base::Step;
use crate::strategies::frame::Search;
use crate::strategies::steps::squeeze::settle;

/// A group up to this order may yet gain as it is, so it is kept once in `KEEP` tries.
const SMALL: usize = 24;
const KEEP: usize = 3;
const DRAW_TICKS: u64 = 1000;

/// Returns the subgroup, if one could be drawn.
pub(super) fn descend(
    search: &mut Search,
    group: Symmetry,
    code: &mut Vec<Word>,
) -> Step<Option<Symmetry>> {
    let (dice, mut ticks) = (&mut search.dice, DRAW_TICKS);
    // Anything from half the order down to none, evenly in the logarithm.
    let least = group.order() >> dice.between(1, group.order().ilog2() as usize);
    let part = match group.order() <= SMALL && dice.one_in(KEEP) {
        true => Some(group),
        false => subgroup(&group, least, dice, &mut ticks),
    };
    search.spend(ticks)?;
    let Some(part) = part else { return Ok(None) };
    settle(search, &part, code).map(|()| Some(part))
}
