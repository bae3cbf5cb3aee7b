//! Draws groups: from nothing, or from one that did well.

use super::action::{Action, assemble, natural, on_cosets};
use super::ambient::Ambient;
use super::{MOST, Symmetry};
use crate::algebra::permutation::{Permutation, gcd, order, some_power, then};
use crate::base::Set;
use crate::base::dice::Dice;

/// The elements that are tried as generators before a group is given up.
const TRIES: usize = 12;
/// One element in this many is taken as drawn. The others give way to a power, of smaller order.
const UNPOWERED: usize = 3;
/// The most elements whose orders are taken, to see without listing it that a group is too large.
const MOST_PROBES: usize = 16;
/// The ticks for such a probe, and for each of its points.
const PROBE_TICKS: u64 = 60;
const PROBE_POINT_TICKS: u64 = 8;
/// The ticks for each point of a random element.
const DRAW_POINT_TICKS: u64 = 60;
/// The ticks for choosing an ambient group, and for assembling one action.
const AMBIENT_TICKS: u64 = 5000;
const ASSEMBLY_TICKS: u64 = 10_000;

/// How many times its least order a subgroup may have, and the tries that it gets.
const NEAR: usize = 4;

/// The orders that a drawn group may have.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Orders {
    pub least: usize,
    pub most: usize,
}

/// Adds powers of random elements as generators until the order is large enough.
pub(super) fn grow(
    degree: usize,
    element: &mut dyn FnMut(&mut Dice) -> Permutation,
    orders: Orders,
    dice: &mut Dice,
    ticks: &mut u64,
) -> Option<Symmetry> {
    let mut group = Symmetry::trivial(degree as u32);
    for _ in 0..TRIES {
        let drawn = element(dice);
        let generator = if dice.one_in(UNPOWERED) { drawn } else { some_power(&drawn, dice) };
        *ticks += DRAW_POINT_TICKS * degree as u64;
        if group.elements.contains(&generator) {
            continue;
        }
        let generators: Vec<_> = group.generators.iter().cloned().chain([generator]).collect();
        if least_order(&generators, group.order(), dice, ticks) > orders.most {
            continue;
        }
        if let Some(larger) = Symmetry::generate(degree, generators, orders.most, ticks) {
            group = larger;
            if group.order() >= orders.least {
                return Some(group);
            }
        }
    }
    None
}

/// A divisor of the order that is far quicker to find: a few elements' orders all divide it.
fn least_order(
    generators: &[Permutation],
    known: usize,
    dice: &mut Dice,
    ticks: &mut u64,
) -> usize {
    let (mut product, mut divisor) = (generators.last().cloned().unwrap_or_default(), known);
    for _ in 0..(known / 2).min(MOST_PROBES) {
        product = then(&product, &generators[dice.below(generators.len())]);
        let order = order(&product);
        divisor = (divisor / gcd(divisor, order)).saturating_mul(order).min(2 * MOST);
        *ticks += PROBE_TICKS + PROBE_POINT_TICKS * product.len() as u64;
    }
    divisor.max(2 * known)
}

/// Up to `count` actions of a new group on `n` points. Many draws give none.
pub(crate) fn fresh(
    n: usize,
    orders: Orders,
    count: usize,
    dice: &mut Dice,
    ticks: &mut u64,
) -> Vec<Symmetry> {
    let ambient = Ambient::draw(n, dice);
    *ticks += AMBIENT_TICKS;
    let group = grow(ambient.degree(), &mut |dice| ambient.element(dice), orders, dice, ticks);
    let mut actions = group.map_or_else(Vec::new, |group| act(&group, &[], n, count, dice, ticks));
    // An action may have a kernel, which must leave half the order asked for and more
    // than the identity.
    actions.retain(|group| group.order() > 1 && 2 * group.order() >= orders.least);
    actions
}

/// The same abstract group on `n` points, with some of its orbits kept and others drawn again.
pub(crate) fn variant(
    group: &Symmetry,
    n: usize,
    dice: &mut Dice,
    ticks: &mut u64,
) -> Option<Symmetry> {
    let parts = group.parts().into_iter().filter(|part| part.count_ones() > 1);
    let mut kept: Vec<Action> = parts.map(|part| natural(group, part)).collect();
    dice.shuffle(&mut kept);
    kept.truncate(dice.between(0, kept.len()));
    while kept.iter().map(|action| action.degree).sum::<usize>() > n {
        kept.pop();
    }
    act(group, &kept, n, 1, dice, ticks).pop()
}

/// A proper subgroup, on the same points.
pub(crate) fn subgroup(
    group: &Symmetry,
    least: usize,
    dice: &mut Dice,
    ticks: &mut u64,
) -> Option<Symmetry> {
    let mut element = |dice: &mut Dice| group.elements[dice.below(group.order())].clone();
    let orders = Orders { least: least.max(2), most: group.order() / 2 };
    grow(group.degree(), &mut element, orders, dice, ticks)
}

/// A proper subgroup whose order is from `least` to a few times that.
pub(crate) fn subgroup_near(
    group: &Symmetry,
    least: usize,
    dice: &mut Dice,
    ticks: &mut u64,
) -> Option<Symmetry> {
    let mut element = |dice: &mut Dice| group.elements[dice.below(group.order())].clone();
    let orders = Orders { least: least.max(2), most: (group.order() / 2).min(NEAR * least.max(2)) };
    (0..NEAR).find_map(|_| grow(group.degree(), &mut element, orders, dice, ticks))
}

fn act(
    group: &Symmetry,
    kept: &[Action],
    n: usize,
    count: usize,
    dice: &mut Dice,
    ticks: &mut u64,
) -> Vec<Symmetry> {
    if group.order() < 2 {
        return Vec::new();
    }
    let mut offer = on_cosets(group, n, dice, ticks);
    let parts = group.parts().into_iter().filter(|part| part.count_ones() > 1);
    offer.extend(parts.map(|part| natural(group, part)));
    *ticks += ASSEMBLY_TICKS * count as u64;
    let drawn: Set<_> = (0..count).filter_map(|_| assemble(kept, &offer, n, dice)).collect();
    drawn
        .into_iter()
        .filter_map(|generators| Symmetry::generate(n, generators, MOST, ticks))
        .collect()
}
