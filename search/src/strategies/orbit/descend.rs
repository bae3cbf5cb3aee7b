//! Polishes a symmetric code under a subgroup, where one move is a whole orbit of moves.

use cwc_codes::Word;

use crate::search::{Search, Step};
use crate::strategies::plateau::Plateau;
use crate::symmetry::{Symmetry, subgroup};

/// Returns the subgroup, if one could be drawn.
pub(super) fn descend(
    search: &mut Search,
    group: Symmetry,
    code: &mut Vec<Word>,
) -> Step<Option<Symmetry>> {
    let (dice, mut ticks) = (&mut search.dice, 1000);
    let least = group.order() >> dice.between(1, group.order().ilog2() as usize);
    let part = match group.order() <= 24 && dice.below(3) == 0 {
        true => Some(group),
        false => subgroup(&group, least, dice, &mut ticks),
    };
    search.spend(ticks)?;
    let Some(part) = part else { return Ok(None) };
    let mut plateau = Plateau::under(&part);
    loop {
        let size = code.len();
        plateau.round(search, code)?;
        if code.len() == size {
            return Ok(Some(part));
        }
    }
}
