//! Draws groups: from nothing, or from one that did well.

use super::action::{Action, assemble, natural, on_cosets};
use super::ambient::Ambient;
use super::permutation::{Permutation, some_power};
use super::{MOST, Symmetry};
use crate::dice::Dice;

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
    for _ in 0..12 {
        let drawn = element(dice);
        let generator = if dice.below(3) == 0 { drawn } else { some_power(&drawn, dice) };
        *ticks += 60 * degree as u64;
        if group.elements.contains(&generator) {
            continue;
        }
        let generators = group.generators.iter().cloned().chain([generator]).collect();
        if let Some(larger) = Symmetry::generate(degree, generators, orders.most, ticks) {
            group = larger;
            if group.order() >= orders.least {
                return Some(group);
            }
        }
    }
    None
}

/// A new group on `n` points. Many draws fail.
pub(crate) fn fresh(
    n: usize,
    orders: Orders,
    dice: &mut Dice,
    ticks: &mut u64,
) -> Option<Symmetry> {
    let ambient = Ambient::draw(n, dice);
    *ticks += 5000;
    let group = grow(ambient.degree(), &mut |dice| ambient.element(dice), orders, dice, ticks)?;
    act(&group, &[], n, dice, ticks).filter(|group| group.order() >= orders.least)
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
    act(group, &kept, n, dice, ticks)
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

fn act(
    group: &Symmetry,
    kept: &[Action],
    n: usize,
    dice: &mut Dice,
    ticks: &mut u64,
) -> Option<Symmetry> {
    if group.order() < 2 {
        return None;
    }
    let mut offer = on_cosets(group, n, dice, ticks);
    let parts = group.parts().into_iter().filter(|part| part.count_ones() > 1);
    offer.extend(parts.map(|part| natural(group, part)));
    *ticks += 10_000;
    Symmetry::generate(n, assemble(kept, &offer, n, dice)?, MOST, ticks)
}
