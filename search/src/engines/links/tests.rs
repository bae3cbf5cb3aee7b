use proptest::prelude::*;

use super::*;
use crate::kernel::Backend;
use crate::testing::{all_words, config, excess, is_code, on_backend, random_code, spaces};

proptest! {
    #![proptest_config(config(60))]

    #[test]
    fn replacements_fills_and_strolls_match_brute_force(space in spaces(15), tries in 0..200usize, seed: u64) {
        prop_assume!(suits(space));
        on_backend(space, Backend::best(), |work| {
            let code = random_code(space, tries, seed);
            let mut linked = Linked::new(work, &code).unwrap().unwrap();
            for &word in code.iter().take(3) {
                let rivals = |other| code.iter().filter(move |&&own| space.conflict(own, other));
                let plain = all_words(space).filter(|&other| other != word && rivals(other).eq([&word]));
                let mut found = Vec::new();
                linked.replacements(word as u64, &mut found);
                found.sort_unstable();
                assert!(plain.eq(found.into_iter().map(Word::from)));
            }
            linked.fill(work, u64::MAX).unwrap();
            let full = linked.words();
            assert!(is_code(space, &full) && all_words(space).all(|word| excess(space, &full, word) > 0));
            let deadline = work.ticks() + 200_000;
            while linked.stroll(work, deadline).unwrap() {}
            assert!(is_code(space, &linked.words()) && linked.size() >= full.len());
        });
    }
}
