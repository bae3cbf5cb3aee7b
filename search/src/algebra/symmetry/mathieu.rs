//! M24 and its subgroups. They keep the Golay code and its cosets, so on about 24 points their
//! orbits fit together far better than those of other groups that look alike.

use std::collections::HashMap;
use std::ops::RangeInclusive;

use cwc_codes::{Group, Word};
use foldhash::fast::FixedState;

use super::ambient::m24;
use super::draw::subgroup;
use super::resize::{SHORT, resized, stilled};
use super::{MOST, Symmetry};
use crate::algebra::permutation::{
    Permutation, cycles, identity, image, inverse, orbits, product, some_power, then,
};
use crate::base::bits::first;
use crate::work::Work;

const POINTS: usize = 24;
/// The lengths that its subgroups serve.
pub(crate) const LENGTHS: RangeInclusive<usize> = 20..=31;
/// The way down goes by stabilisers to this order, in at most so many steps.
const LISTED: u128 = 3000;
const MOST_STEPS: usize = 12;
/// The greatest index of each subgroup that is sought in a parent.
const INDICES: [usize; 3] = [2, 4, 8];
/// The most elements that are drawn for one stabiliser, and the factors that they are made of.
const MOST_DRAWS: usize = 2000;
const FACTORS: usize = 6;
/// The ticks for one such draw, and for a step besides its draws.
const DRAW_TICKS: u64 = 250;
const STEP_TICKS: u64 = 80_000;

/// One from nothing, or some large ones of `parent`, on the cell's points. Those whose order is a
/// power of two are left out: they are half of all, and seldom win.
pub(crate) fn subgroups(work: &mut Work, parent: Option<&Symmetry>) -> Vec<Symmetry> {
    let groups = match parent {
        None => Vec::from_iter(listed_subgroup(work)),
        Some(parent) => Vec::from_iter(
            INDICES.into_iter().filter_map(|index| subgroup(work, parent, parent.order() / index)),
        ),
    };
    let mixed = groups.into_iter().filter(|group| !group.order().is_power_of_two());
    mixed.filter_map(|group| fit(work, group)).collect()
}

fn listed_subgroup(work: &mut Work) -> Option<Symmetry> {
    let (mut group, spare) = (m24(), POINTS.saturating_sub(work.space.n as usize));
    if spare > 0 {
        let points = first(work.dice.between(spare, 4.max(spare)) as u32);
        group = stabiliser(work, &group, vec![points])?;
    }
    for _ in 0..MOST_STEPS {
        work.charge(STEP_TICKS);
        if Group::new(POINTS as u32, group.clone()).ok()?.order() <= LISTED {
            return Symmetry::generate(work, POINTS, group, MOST);
        }
        let blocks = blocks(work, &group);
        // Groups with few orbits win more often, and are met less often.
        let is_rare = |part: &Vec<Permutation>| orbits(part).len() <= orbits(&group).len();
        let part = stabiliser(work, &group, blocks);
        group = part.filter(|part| is_rare(part) || work.dice.one_in(3)).unwrap_or(group);
    }
    None
}

/// Sets of points with a large stabiliser: an element's cycles, its fixed points, or those with a
/// disjoint image and the rest. Among them are the Golay code's sextets, octads and trios.
fn blocks(work: &mut Work, group: &[Permutation]) -> Vec<Word> {
    let element = some_power(&product(group, &mut work.dice), &mut work.dice);
    let fixed: Word = cycles(&element).filter(|cycle| cycle.count_ones() == 1).sum();
    match work.dice.below(4) {
        0 if fixed != 0 => vec![fixed],
        1 | 2 if fixed.count_ones() > 4 => {
            let images = std::iter::successors(Some(fixed), |&set| {
                work.charge(DRAW_TICKS / 4);
                Some(image(&group[work.dice.below(group.len())], set))
            });
            let other = images.take(MOST_DRAWS / 10).find(|set| set & fixed == 0).unwrap_or(0);
            vec![fixed, other, first(POINTS as u32) & !fixed & !other]
        }
        _ => cycles(&element).collect(),
    }
}

/// A few elements that keep the blocks, each from two random ones that move them alike.
fn stabiliser(
    work: &mut Work,
    group: &[Permutation],
    blocks: Vec<Word>,
) -> Option<Vec<Permutation>> {
    let factors = [(); FACTORS].map(|()| product(group, &mut work.dice));
    let mut met = HashMap::<Vec<Word>, Permutation, FixedState>::default();
    let (mut element, mut found, wanted) = (identity(POINTS), Vec::new(), work.dice.between(2, 4));
    for _ in 0..MOST_DRAWS {
        work.charge(DRAW_TICKS);
        element = then(&element, &factors[work.dice.below(FACTORS)]);
        let mut moved = Vec::from_iter(blocks.iter().map(|&block| image(&element, block)));
        moved.sort_unstable();
        if let Some(other) = met.insert(moved, element.clone()).filter(|other| *other != element) {
            found.push(then(&element, &inverse(&other)));
        }
        if found.len() == wanted {
            return Some(found);
        }
    }
    None
}

/// Short orbits come to rest until the others fit, and now and then one more does.
fn fit(work: &mut Work, mut group: Symmetry) -> Option<Symmetry> {
    let (n, mut once_more) = (work.space.n as usize, work.dice.one_in(4));
    loop {
        let moved = group.parts().into_iter().filter(|part| part.count_ones() > 1);
        let moved = Vec::from_iter(moved);
        let shortest = moved.iter().copied().min_by_key(|part| part.count_ones())?;
        let fits = moved.iter().sum::<Word>().count_ones() as usize <= n;
        if fits && !std::mem::take(&mut once_more) {
            return if group.degree() == n { Some(group) } else { resized(work, &group, n) };
        }
        match (shortest.count_ones() <= SHORT).then(|| stilled(work, &group, shortest)).flatten() {
            Some(rest) => group = rest,
            None if fits => {}
            None => return None,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::Set;
    use crate::base::space::Space;
    use crate::testing::work;

    /// A few hundred draws on `n` points, half of them from the last group.
    fn draw(n: u32) -> Vec<Symmetry> {
        let (work, mut groups) = (&mut work(1), Vec::new());
        work.space = Space { n, w: 8, lambda: 4 };
        for turn in 0..200 {
            groups.extend(subgroups(work, groups.last().filter(|_| turn % 2 == 1)));
        }
        groups
    }

    #[test]
    fn the_groups_lie_in_m24_and_are_of_many_kinds() {
        let (groups, whole) = (draw(24), Group::new(24, m24()).unwrap().order());
        // Resting points or a quotient would take a group out of M24.
        let within = groups.iter().filter(|group| {
            Group::new(24, [&m24(), group.generators()].concat()).unwrap().order() == whole
        });
        assert!(3 * within.count() > 2 * groups.len());
        assert!(Set::from_iter(groups.iter().map(|group| group.name(&mut work(1)))).len() > 40);
        assert!(groups.iter().any(|group| group.parts().len() == 1));
    }

    #[test]
    fn they_fit_shorter_and_longer_cells() {
        for n in [20, 22, 31] {
            let groups = draw(n);
            assert!(groups.len() > 10 && groups.iter().all(|group| group.degree() == n as usize));
        }
    }
}
