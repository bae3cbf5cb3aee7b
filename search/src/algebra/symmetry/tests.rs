use cwc_codes::Group;
use proptest::prelude::*;

use super::*;
use crate::algebra::permutation::{inverse, random, then};
use crate::testing::config;

#[test]
fn conways_generators_give_m24() {
    assert_eq!(Group::new(24, ambient::mathieu()).unwrap().order(), 244_823_040);
}

#[test]
fn a_group_too_large_to_list_yields_a_subgroup() {
    let m24 = Group::new(24, ambient::mathieu()).unwrap();
    let mut dice = Dice::new(1);
    let part = (0..50).find_map(|_| Symmetry::within(&m24, &mut dice, &mut 0)).unwrap();
    let both = [m24.generators(), &part.generators].concat();
    assert_eq!(Group::new(24, both).unwrap().order(), m24.order());
}

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn drawn_groups_have_the_order_that_schreier_sims_finds(n in 4..=128usize, seed: u64) {
        let (dice, ticks) = (&mut Dice::new(seed), &mut 0);
        let orders = Orders { least: 4, most: 200 };
        let group = std::iter::repeat_with(|| fresh(n, orders, 1, dice, ticks)).flatten().next().unwrap();
        prop_assert!((2..=200).contains(&group.order()) && group.degree() == n);
        let kin = [variant(&group, n - 1, dice, ticks), subgroup(&group, 2, dice, ticks)];
        for other in kin.into_iter().flatten() {
            prop_assert_eq!(group.order() % other.order(), 0);
        }
        prop_assert_eq!(group.group().unwrap().order(), group.order() as u128);

        let names = random(n, dice);
        let renamed = group.generators.iter().map(|g| then(&then(&inverse(&names), g), &names));
        let renamed = Symmetry::generate(n, renamed.collect(), MOST, ticks).unwrap();
        prop_assert_eq!(renamed.fingerprint(), group.fingerprint());
    }
}
