use cwc_codes::Group;
use proptest::prelude::*;

use super::draw::{subgroup, variant};
use super::*;
use crate::algebra::field::prime_of;
use crate::algebra::permutation::{beside, identity, inverse, random, then};
use crate::base::options::Options;
use crate::base::space::Space;
use crate::testing::{config, some_group, spaces, work};

#[test]
fn conways_generators_give_m24() {
    assert_eq!(Group::new(24, ambient::m24()).unwrap().order(), 244_823_040);
}

#[test]
fn a_group_too_large_to_list_yields_a_subgroup() {
    let m24 = Group::new(24, ambient::m24()).unwrap();
    let work = &mut work(1);
    let part = (0..50).find_map(|_| Symmetry::within(work, &m24)).unwrap();
    let both = [m24.generators(), &part.generators].concat();
    assert_eq!(Group::new(24, both).unwrap().order(), m24.order());
}

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn drawn_groups_have_the_order_that_schreier_sims_finds(n in 4..=128usize, seed: u64) {
        let work = &mut work(seed);
        let orders = Orders { least: 4, most: 200 };
        let group = std::iter::repeat_with(|| fresh(work, n, orders, 1)).flatten().next().unwrap();
        prop_assert!((2..=200).contains(&group.order()) && group.degree() == n);
        let kin = [variant(work, &group, n - 1), subgroup(work, &group, 2)];
        for other in kin.into_iter().flatten() {
            prop_assert_eq!(group.order() % other.order(), 0);
        }
        prop_assert_eq!(group.group().unwrap().order(), group.order() as u128);

        // Other generators, on more points, in another order.
        let (more, lean) = (128.min(n + 3), group.lean_generators(work));
        let names = random(more, &mut work.dice);
        let rename = |g: &Permutation| then(&then(&inverse(&names), &beside(g, &identity(more - n))), &names);
        let renamed = Symmetry::generate(work, more, lean.iter().rev().map(rename).collect(), MOST).unwrap();
        prop_assert_eq!(renamed.name(work), group.name(work));
    }
}

/// The names that a long walk meets among the transitive groups on `n` points.
fn transitive_names(n: u32) -> Set<u64> {
    let options = &Options { fixed_points: 1.0, ..Options::DEFAULT };
    let work = &mut Work { options, space: Space { n, w: 2, lambda: 0 }, ..work(1) };
    let (mut names, mut groups) = (Set::default(), Vec::<Symmetry>::new());
    for step in 0..3000 {
        let met = match groups.get(work.dice.below(groups.len())).filter(|_| step % 4 > 0) {
            Some(group) => relatives(work, group, 3000),
            None => from_nothing(work, 60),
        };
        groups.extend(
            met.into_iter().filter(|group| group.order() <= 200 && names.insert(group.name(work))),
        );
    }
    groups.iter().filter(|group| group.parts().len() == 1).map(|group| group.name(work)).collect()
}

/// The counts of transitive groups are Butler and McKay's (1983), less those of order above 200.
#[test]
fn the_walk_meets_every_small_transitive_group_under_its_own_name() {
    assert_eq!([6, 8].map(|n| transitive_names(n).len()), [14, 41]);
}

proptest! {
    #![proptest_config(config(100))]

    #[test]
    fn a_group_is_normal_and_has_prime_index_in_those_above_it(space in spaces(40), seed: u64) {
        let (group, work, n) = (some_group(space, seed), &mut work(seed), space.n as usize);
        for larger in climb::above(work, &group, &identity(n), (n, MOST), 3) {
            let (index, step) = (larger.order() / group.order(), larger.generators.last().unwrap());
            prop_assert_eq!((larger.order() % group.order(), prime_of(index)), (0, Some(index)));
            let mut conjugates = group.generators.iter().map(|g| then(&then(&inverse(step), g), step));
            prop_assert!(conjugates.all(|conjugate| group.elements.contains(&conjugate)));
        }
    }

    #[test]
    fn classes_and_lean_generators_follow_their_definitions(space in spaces(40), seed: u64) {
        let (group, work) = (some_group(space, seed), &mut work(seed));
        let classes = group.classes(work);
        for (class, &(first, size)) in (0..).zip(&classes.firsts) {
            let conjugate = |x: &Permutation| group.index(&then(&then(&inverse(x), &group.elements[first]), x));
            let members: Set<usize> = group.elements.iter().map(conjugate).collect();
            prop_assert!(members.len() == size && members.iter().all(|&at| classes.of[at] == class));
        }
        prop_assert_eq!(classes.firsts.iter().map(|class| class.1).sum::<usize>(), group.order());
        let lean = group.lean_generators(work);
        prop_assert_eq!(Group::new(space.n, lean).unwrap().order(), group.order() as u128);
    }
}
