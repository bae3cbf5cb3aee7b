//! The groups that did well in the cell and its neighbours.

use cwc_codes::Group;

use crate::algebra::symmetry::{Symmetry, resized, subgroup, variant};
use crate::base::Step;
use crate::strategies::frame::Search;

/// A subgroup has about this index, so that it keeps most of the structure.
const INDEX: (usize, usize) = (2, 6);
const DRAW_TICKS: u64 = 1000;

/// Each is listed when it is first drawn.
pub(crate) struct Hints<'a>(Vec<(&'a Group, Option<Symmetry>)>);

impl<'a> Hints<'a> {
    pub fn of(search: &Search<'a>) -> Self {
        let groups = search.brief.seeds.iter().filter_map(|seed| seed.group.as_ref());
        Self(groups.map(|group| (group, None)).collect())
    }

    /// A group on the cell's points. A hint comes first as it is, and later as a subgroup or in
    /// another action.
    pub fn draw(&mut self, search: &mut Search) -> Step<Option<Symmetry>> {
        let (n, mut ticks) = (search.space.n as usize, DRAW_TICKS);
        let dice = &mut search.dice;
        let at = dice.below(self.0.len());
        let group = match self.0.get_mut(at) {
            None => None,
            Some((given, listed @ None)) => {
                *listed = Symmetry::within(given, dice, &mut ticks);
                listed.as_ref().and_then(|hint| resized(hint, n, dice, &mut ticks))
            }
            Some((_, Some(hint))) if dice.one_in(2) => variant(hint, n, dice, &mut ticks),
            Some((_, Some(hint))) => {
                let least = hint.order() / dice.between(INDEX.0, INDEX.1);
                let part = subgroup(hint, least, dice, &mut ticks);
                part.and_then(|part| resized(&part, n, dice, &mut ticks))
            }
        };
        search.spend(ticks).map(|()| group.filter(|group| group.order() > 1))
    }
}
