//! The ways in which a group can act, and how to assemble them on n points.

use cwc_codes::Word;

use super::Symmetry;
use crate::algebra::permutation::{Permutation, beside, identity, some_power};
use crate::base::bits::points;
use crate::base::dice::Dice;

/// The chains of subgroups that are drawn, so that there are actions of several degrees
/// to choose from.
const CHAINS: usize = 16;
/// The elements that each chain tries to add. One that counts at least halves the index.
const LINKS: usize = 6;
/// The ticks for one such try, and for each entry of the group's table.
const LINK_TICKS: u64 = 1500;
const ENTRY_TICKS: u64 = 12;
/// Good codes often have a few fixed points, so this many or fewer stay so once in
/// `LEAVE_FIXED` draws.
const FEW_POINTS: usize = 3;
const LEAVE_FIXED: usize = 3;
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
pub(super) fn on_cosets(
    group: &Symmetry,
    n: usize,
    dice: &mut Dice,
    ticks: &mut u64,
) -> Vec<Action> {
    let mut actions = Vec::new();
    let whole = Table { width: group.generators.len(), next: group.next.clone() };
    if group.order() <= n {
        actions.push(whole.action());
    }
    for _ in 0..CHAINS {
        let mut multipliers = Vec::new();
        let mut index = group.order();
        for _ in 0..LINKS {
            let element = some_power(&group.elements[dice.below(group.order())], dice);
            multipliers.push(whole.times(group.elements.get_index_of(&element).unwrap_or(0)));
            let cosets = whole.quotient(&multipliers);
            *ticks += LINK_TICKS + ENTRY_TICKS * group.next.len() as u64;
            if cosets.len() == 1 || cosets.len() == index {
                multipliers.pop();
                continue;
            }
            index = cosets.len();
            if index <= n {
                actions.push(cosets.action());
            }
        }
    }
    actions
}

/// Where each generator takes each element or coset.
struct Table {
    width: usize,
    next: Vec<u32>,
}

impl Table {
    fn len(&self) -> usize {
        self.next.len() / self.width
    }

    /// For each element g, the product that applies `first` and then g.
    fn times(&self, first: usize) -> Vec<u32> {
        let mut products = vec![first as u32; self.len()];
        // Breadth-first order makes each element's product known before it is read.
        for (element, row) in self.next.chunks(self.width).enumerate() {
            let product = products[element] as usize;
            for (generator, &next) in row.iter().enumerate() {
                products[next as usize] = self.next[product * self.width + generator];
            }
        }
        products
    }

    /// The table of the cosets of the subgroup that the `multipliers` generate.
    fn quotient(&self, multipliers: &[Vec<u32>]) -> Self {
        let (mut coset, mut leaders, mut stack) = (vec![u32::MAX; self.len()], vec![], vec![]);
        for leader in 0..self.len() {
            if coset[leader] == u32::MAX {
                stack.push(leader);
                while let Some(element) = stack.pop() {
                    if coset[element] == u32::MAX {
                        coset[element] = leaders.len() as u32;
                        stack.extend(multipliers.iter().map(|times| times[element] as usize));
                    }
                }
                leaders.push(leader);
            }
        }
        let rows =
            leaders.iter().flat_map(|leader| &self.next[leader * self.width..][..self.width]);
        Self { width: self.width, next: rows.map(|&next| coset[next as usize]).collect() }
    }

    fn action(&self) -> Action {
        let images = |generator| {
            self.next.iter().skip(generator).step_by(self.width).map(|&to| to as u8).collect()
        };
        Action { degree: self.len(), generators: (0..self.width).map(images).collect() }
    }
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
                Some(action) if room > FEW_POINTS || !dice.one_in(LEAVE_FIXED) => {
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
