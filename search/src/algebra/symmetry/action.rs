//! The ways in which a group can act, and how to assemble them on n points.

use cwc_codes::Word;

use super::Symmetry;
use super::cosets::Cosets;
use crate::algebra::permutation::{Permutation, beside, identity, some_power};
use crate::base::bits::points;
use crate::base::dice::Dice;
use crate::work::Work;

/// The chains of subgroups that are drawn, so that there are actions of several degrees
/// to choose from.
const CHAINS: usize = 8;
/// The elements that each chain tries to add. One that counts at least halves the index.
const LINKS: usize = 6;
/// The ticks for one such try, and for each entry of the group's table.
const LINK_TICKS: u64 = 1000;
const ENTRY_TICKS: u64 = 6;
/// Good codes often have a few fixed points, so this many or fewer stay so with that chance.
const FEW_POINTS: usize = 3;
const LEAVE_FIXED: f64 = 1.0 / 3.0;
/// An assembly is the best of up to this many. More would crowd out the actions with small orbits.
const MOST_ATTEMPTS: usize = 3;

/// A transitive action: what each generator of the group does.
#[derive(Clone)]
pub(super) struct Action {
    pub degree: usize,
    generators: Vec<Permutation>,
}

/// The action on one of the group's own orbits.
pub(super) fn natural(group: &Symmetry, part: Word) -> Action {
    let place = |point: u8| (part & ((1 << point) - 1)).count_ones() as u8;
    let restrict = |images: &Permutation| points(part).map(|point| place(images[point])).collect();
    let generators = group.generators.iter().map(restrict).collect();
    Action { degree: part.count_ones() as usize, generators }
}

/// The actions of degree 2 to `n` on the cosets of random chains of subgroups.
pub(super) fn on_cosets(work: &mut Work, group: &Symmetry, n: usize) -> Vec<Action> {
    let mut actions = Vec::new();
    if group.order() <= n {
        actions.push(on(group, &group.cosets(&[])));
    }
    for _ in 0..CHAINS {
        let mut multipliers = Vec::new();
        let mut index = group.order();
        for _ in 0..LINKS {
            let element =
                some_power(&group.elements[work.dice.below(group.order())], &mut work.dice);
            multipliers.push(group.multiplier(group.index(&element)));
            let cosets = group.cosets(&multipliers);
            work.charge(LINK_TICKS + ENTRY_TICKS * group.next.len() as u64);
            if cosets.leaders.len() == 1 || cosets.leaders.len() == index {
                multipliers.pop();
                continue;
            }
            index = cosets.leaders.len();
            if index <= n {
                actions.push(on(group, &cosets));
            }
        }
    }
    actions
}

fn on(group: &Symmetry, cosets: &Cosets) -> Action {
    let width = group.generators.len();
    let images = |generator| {
        let products = cosets.leaders.iter().map(|leader| group.next[leader * width + generator]);
        products.map(|product| cosets.of[product as usize] as u8).collect()
    };
    Action { degree: cosets.leaders.len(), generators: (0..width).map(images).collect() }
}

/// Adds actions on `offer` to those `kept`, favouring large ones, until `n` points are nearly used.
/// Gives the generators on all the points.
pub(super) fn assemble(
    kept: &[Action],
    offer: &[Action],
    n: usize,
    dice: &mut Dice,
) -> Option<Vec<Permutation>> {
    let used = |actions: &[&Action]| actions.iter().map(|action| action.degree).sum::<usize>();
    let mut degrees: Vec<usize> = offer.iter().map(|action| action.degree).collect();
    degrees.sort_unstable();
    degrees.dedup();
    let attempt = |dice: &mut Dice| {
        let mut actions: Vec<&Action> = kept.iter().collect();
        loop {
            let room = n.saturating_sub(used(&actions));
            let fitting = &degrees[..degrees.partition_point(|&degree| degree <= room)];
            // A degree is drawn in proportion to its square.
            let mut lot = dice.below(fitting.iter().map(|degree| degree * degree).sum());
            let drawn = fitting
                .iter()
                .find(|&degree| lot.checked_sub(degree * degree).map(|rest| lot = rest).is_none());
            let alike: Vec<_> =
                offer.iter().filter(|action| Some(&action.degree) == drawn).collect();
            match dice.pick(&alike) {
                Some(action) if room > FEW_POINTS || !dice.chance(LEAVE_FIXED) => {
                    actions.push(action)
                }
                _ => return actions,
            }
        }
    };
    let attempts: Vec<_> = (0..dice.between(1, MOST_ATTEMPTS)).map(|_| attempt(dice)).collect();
    // The fewest orbits win, and a fixed point counts as one.
    let mut actions =
        attempts.into_iter().min_by_key(|actions| actions.len() + n - used(actions))?;
    // The same parts in another order would be the same action.
    actions.sort_by_key(|action| (action.degree, &action.generators));
    let fixed = identity(n - used(&actions));
    let generator = |index: usize| {
        actions.iter().fold(fixed.clone(), |all, action| beside(&all, &action.generators[index]))
    };
    Some((0..actions.first()?.generators.len()).map(generator).collect())
}
