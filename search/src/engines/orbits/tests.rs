use proptest::prelude::*;

use super::*;
use crate::base::dice::Dice;
use crate::base::space::Space;
use crate::testing::{all_words, config, on_every_backend, some_group, spaces};

fn plain(space: Space, group: &Symmetry) -> Vec<Orbit> {
    let orbits = all_words(space).filter_map(|word| {
        let orbit = group.orbit(word);
        let fits = orbit.iter().all(|&other| other == word || !space.conflict(word, other));
        (fits && orbit.last() == Some(&word)).then_some(Orbit { word, size: orbit.len() as u32 })
    });
    orbits.collect()
}

proptest! {
    #![proptest_config(config(150))]

    #[test]
    fn listings_match_brute_force(space in spaces(14), seed: u64) {
        let group = some_group(space, &mut Dice::new(seed));
        let expected = plain(space, &group);
        on_every_backend(space, |work| {
            let mut whole = all(work, &group, Limits { orbits: 1 << 20, effort: 1 << 40 }).unwrap();
            whole.orbits.sort();
            assert!(whole.exact);
            assert_eq!(whole.orbits, expected);

            let part = all(work, &group, Limits { orbits: 10, effort: 1000 }).unwrap();
            assert!(part.orbits.iter().all(|orbit| expected.contains(orbit)));
            assert!(!part.exact || part.orbits.len() == expected.len());

            let mut gathered = of(work, &group, &all_words(space).collect::<Vec<_>>()).unwrap();
            gathered.sort();
            assert_eq!(gathered, expected);
            let mut leaders = within(work, &group, &all_words(space).collect::<Vec<_>>()).unwrap();
            leaders.sort();
            assert_eq!(leaders, expected);
        });
    }
}
