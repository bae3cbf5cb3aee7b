//! The steps by which ever new groups are met: from nothing, or from a known group.

use super::choice::{likely, order_for};
use super::climb::{above, cyclic};
use super::draw::{subgroup, variant};
use super::resize::{SHORT, stilled};
use super::transitive::transitive;
use super::{MOST, Symmetry};
use crate::base::bits::{first, points};
use crate::work::Work;

/// The points that a climb from nothing leaves fixed, each as often as it is drawn.
const FIXED: [usize; 12] = [0, 0, 0, 0, 0, 1, 1, 1, 2, 2, 3, 4];
/// The overgroups that one step asks for, and those from which a climb picks the next.
const OVERGROUPS: usize = 4;
const CHOICES: usize = 2;
/// A step goes no further than this many times the order that it drew.
const OVERSHOOT: usize = 6;

/// Groups for a code of `size` words, from the well-known families or by climbing.
pub(crate) fn from_nothing(work: &mut Work, size: usize) -> Vec<Symmetry> {
    let (n, most) = (work.space.n as usize, MOST.min(OVERSHOOT * order_for(work, size)));
    if work.dice.chance(work.options.climb_chance) {
        climb(work, most / 2)
    } else if work.dice.one_in(2) {
        Vec::from_iter(transitive(work, n).and_then(|all| Symmetry::generate(work, n, all, most)))
    } else {
        likely(work, size)
    }
}

/// The most points that a new element may fix. Half of the steps allow fewer than they might, since
/// such groups win more often and are met less often.
fn most_fixed(work: &mut Work) -> usize {
    let most = work.options.fixed_points * f64::from(work.space.n);
    (most * if work.dice.one_in(2) { 1.0 } else { 0.6 }) as usize
}

/// The groups on a random way up from one of prime order, towards few orbits.
fn climb(work: &mut Work, most_order: usize) -> Vec<Symmetry> {
    let (n, most_fixed) = (work.space.n as usize, most_fixed(work));
    let moved = n - work.dice.pick(&FIXED).unwrap_or(0).min(most_fixed);
    let within = Vec::from_iter(0..moved as u8);
    let mut chain = Vec::from_iter(cyclic(work, n, moved, most_fixed));
    while let Some(group) = chain.last() {
        let larger = above(work, group, &within, (most_fixed, most_order), CHOICES);
        let Some(next) = larger.into_iter().min_by_key(|group| group.parts().len()) else { break };
        chain.push(next);
    }
    chain
}

/// Some overgroups, a large subgroup, or another action, for a code of `size` words.
pub(crate) fn relatives(work: &mut Work, group: &Symmetry, size: usize) -> Vec<Symmetry> {
    let (n, most_order) = (group.degree(), MOST.min(OVERSHOOT * order_for(work, size)));
    let moved = || group.parts().into_iter().filter(|part| part.count_ones() > 1);
    let shortest = moved().min_by_key(|part| part.count_ones()).unwrap_or(0);
    match work.dice.below(9) {
        0 => Vec::from_iter(variant(work, group, n)),
        8 if shortest.count_ones() <= SHORT => Vec::from_iter(stilled(work, group, shortest)),
        1..=4 if 2 * group.order() <= most_order => {
            let within = if work.dice.one_in(4) { first(n as u32) } else { moved().sum() };
            let within = Vec::from_iter(points(within).map(|point| point as u8));
            let most_fixed = most_fixed(work).max(group.most_fixed());
            above(work, group, &within, (most_fixed, most_order), OVERGROUPS)
        }
        _ => {
            let least = group.order() / work.dice.between(2, 4);
            Vec::from_iter(subgroup(work, group, least))
        }
    }
}
