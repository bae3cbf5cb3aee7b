//! Chooses the next groups to try: mostly new ones, and sometimes kin of those that did well.

use std::ops::Range;

use super::elites::Elites;
use crate::algebra::permutation::Permutation;
use crate::algebra::symmetry::{MOST, Orders, Symmetry, fresh, subgroup, variant};
use crate::base::Step;
use crate::base::dice::Dice;
use crate::strategies::frame::Search;

/// Of a hundred draws: those that let an elite's group act in another way,
const ELITE_VARIANTS: Range<usize> = 0..7;
/// and those that take a subgroup of an elite's. The rest are new groups.
const ELITE_SUBGROUPS: Range<usize> = 7..16;
/// Such a subgroup has about this index, so that it keeps most of the structure.
const INDEX: (usize, usize) = (2, 6);

/// The packer copes with codes of up to about this many orbits, which sets the least order to try,
const MOST_ORBITS: usize = 100;
/// though that least order stays within these limits.
const LEAST_ORDER: (usize, usize) = (3, 200);
/// The greatest order to try is the code's size, within these limits.
const GREATEST_ORDER: (usize, usize) = (24, MOST / 4);
/// The orders between form a ladder that rises by one part in `RUNG`: about five rungs a doubling.
const RUNG: usize = 7;
const RUNGS_A_DOUBLING: usize = 5;
/// For the part of a doubling that the logarithm rounds away.
const SPARE_RUNGS: usize = 3;
/// The orders that win most often for their time are near this many times the root of the code's size,
/// and at most one part in that many of the size.
const PEAK: (usize, usize) = (5, 2);
/// A group seldom wins if an element fixes more than this percentage of the points, or if it moves
/// them in that many more orbits than it must. One in `UNLIKELY` of those is tried all the same.
const MOST_FIXED: usize = 43;
const SPARE_PARTS: usize = 4;
const UNLIKELY: usize = 8;
/// A new group may be this many times as large as its rung.
const OVERSHOOT: usize = 3;
/// A new group is tried in this many actions, since making it costs more than they do.
const ACTIONS: usize = 3;
const DRAW_TICKS: u64 = 1000;

pub(super) fn groups(search: &mut Search, elites: &Elites) -> Step<Vec<Symmetry>> {
    let (n, size) = (search.space.n as usize, search.bar());
    let (dice, mut ticks) = (&mut search.dice, DRAW_TICKS);
    let (elite, lot) = (elites.favourite(dice), dice.below(100));
    let groups = match elite {
        Some(elite) if ELITE_VARIANTS.contains(&lot) => {
            Vec::from_iter(variant(&elite.group, n, dice, &mut ticks))
        }
        Some(elite) if ELITE_SUBGROUPS.contains(&lot) => {
            let least = elite.group.order() / dice.between(INDEX.0, INDEX.1);
            let part = subgroup(&elite.group, least, dice, &mut ticks);
            let other = part.as_ref().and_then(|part| variant(part, n, dice, &mut ticks));
            part.into_iter().chain(other).collect()
        }
        _ => {
            let mut groups = fresh(n, orders(size, dice), ACTIONS, dice, &mut ticks);
            groups.retain(|group| is_likely(group) || dice.one_in(UNLIKELY));
            groups
        }
    };
    search.spend(ticks).map(|()| groups)
}

fn is_likely(group: &Symmetry) -> bool {
    let fixed =
        |images: &Permutation| images.iter().zip(0..).filter(|(to, from)| *to == from).count();
    let moving = group.parts().iter().filter(|part| part.count_ones() > 1).count();
    let mut others = group.elements().iter().skip(1);
    moving <= SPARE_PARTS + group.degree() / group.order()
        && others.all(|images| 100 * fixed(images) <= MOST_FIXED * group.degree())
}

/// For a code of `size` words: from about a hundred orbits down to one. A rung that is far from the
/// peak comes half as often with each doubling of the distance.
fn orders(size: usize, dice: &mut Dice) -> Orders {
    let low = (size / MOST_ORBITS).clamp(LEAST_ORDER.0, LEAST_ORDER.1);
    let high = size.clamp(GREATEST_ORDER.0, GREATEST_ORDER.1).max(low);
    let rungs = RUNGS_A_DOUBLING * (high / low).ilog2() as usize + SPARE_RUNGS;
    let ladder = std::iter::successors(Some(low), |order| Some(order + order.div_ceil(RUNG)));
    let ladder = Vec::from_iter(ladder.take(rungs));
    let peak = (PEAK.0 * size.isqrt()).min(size / PEAK.1).max(1) as f64;
    let weight = |&order: &usize| 1.0 / (order as f64 / peak + peak / order as f64 - 1.0);
    let least = ladder[dice.weighted(&Vec::from_iter(ladder.iter().map(weight)))];
    Orders { least, most: MOST.min(OVERSHOOT * least) }
}
