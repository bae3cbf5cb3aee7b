//! Which groups are worth drawing for a code of a given size.

use super::draw::{Orders, fresh, subgroup, variant};
use super::resize::resized;
use super::transitive::transitive;
use super::{MOST, Symmetry};
use crate::work::Work;

/// The limits of the least order that is drawn, and of the greatest.
const LEAST_ORDER: (usize, usize) = (3, 200);
const GREATEST_ORDER: (usize, usize) = (24, MOST / 4);
/// A new group may be this many times as large as was asked.
const OVERSHOOT: usize = 3;
/// A new group is tried in this many actions, since making it costs more than they do.
const ACTIONS: usize = 3;
/// A core's group leaves at most this many orbits in a code, and has up to that many doublings more.
const CORE_ORBITS: usize = 24;
const CORE_DOUBLINGS: usize = 4;

/// New groups from the well-known families, for a code of `size` words.
pub(super) fn likely(work: &mut Work, size: usize) -> Vec<Symmetry> {
    let (n, least) = (work.space.n as usize, order_for(work, size));
    fresh(work, n, Orders { least, most: MOST.min(OVERSHOOT * least) }, ACTIONS)
}

/// From a ladder of about five orders to a doubling. One that is far from the peak comes half as
/// often with each doubling of the distance.
pub(super) fn order_for(work: &mut Work, size: usize) -> usize {
    let low = (size / work.options.code_orbits).clamp(LEAST_ORDER.0, LEAST_ORDER.1);
    let high = size.clamp(GREATEST_ORDER.0, GREATEST_ORDER.1).max(low);
    let ladder = std::iter::successors(Some(low), |order| Some(order + order.div_ceil(7)));
    let ladder = Vec::from_iter(ladder.take(5 * (high / low).ilog2() as usize + 3));
    let peak = (work.options.order_peak * size.isqrt() as f64).min((size / 2) as f64).max(1.0);
    let weight = |&order: &usize| 1.0 / (order as f64 / peak + peak / order as f64 - 1.0);
    ladder[work.dice.weighted(&Vec::from_iter(ladder.iter().map(weight)))]
}

/// Larger groups, half of them nearly transitive, for a core of a code of `size` words.
pub(crate) fn for_cores(work: &mut Work, size: usize) -> Vec<Symmetry> {
    let (n, most) = (work.space.n as usize, MOST / OVERSHOOT);
    let low = (size / CORE_ORBITS).clamp(4, most >> CORE_DOUBLINGS);
    let mut groups = if work.dice.one_in(2) {
        let least = work.dice.between(low, 2 * low) << work.dice.below(CORE_DOUBLINGS);
        fresh(work, n, Orders { least, most: most.min(OVERSHOOT * least) }, ACTIONS)
    } else {
        let most = most.min(OVERSHOOT * (low << CORE_DOUBLINGS));
        Vec::from_iter(transitive(work, n).and_then(|all| Symmetry::generate(work, n, all, most)))
    };
    groups.retain(|group| 2 * group.order() >= low);
    groups
}

/// On the cell's points: the group in another action, or a subgroup that keeps most of it.
pub(crate) fn related(work: &mut Work, group: &Symmetry) -> Option<Symmetry> {
    let n = work.space.n as usize;
    if work.dice.one_in(2) {
        return variant(work, group, n);
    }
    let least = group.order() / work.dice.between(2, 6);
    let part = subgroup(work, group, least)?;
    if part.degree() == n { Some(part) } else { resized(work, &part, n) }
}

/// A proper subgroup, with its order drawn evenly in the logarithm.
pub(crate) fn any_subgroup(work: &mut Work, group: &Symmetry) -> Option<Symmetry> {
    let least = group.order() >> work.dice.between(1, group.order().ilog2() as usize);
    subgroup(work, group, least)
}
