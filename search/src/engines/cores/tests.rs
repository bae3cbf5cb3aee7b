use proptest::prelude::*;

use super::*;
use crate::base::bits::first;
use crate::base::dice::Dice;
use crate::base::space::Space;
use crate::kernel::Backend;
use crate::testing::{all_words, config, excess, on_backend, spaces};

proptest! {
    #![proptest_config(config(48))]

    #[test]
    fn a_shape_counts_and_lists_the_words_that_have_it(space in spaces(12), seed: u64) {
        let (mut dice, mut parts) = (Dice::new(seed), [0; 5]);
        (0..space.n).for_each(|point| parts[dice.below(5)] |= 1 << point);
        let blocks = parts[1..].iter().copied().filter(|&block| block != 0).collect();
        let blocks = Blocks { blocks, rest: parts[0] };
        let shape = Shape::of(dice.word(space), &blocks);
        let plain = Vec::from_iter(all_words(space).filter(|&w| Shape::of(w, &blocks) == shape));
        let mut listed = shape.words(&blocks);
        listed.sort_unstable();
        prop_assert_eq!(shape.count(&blocks).round(), plain.len() as f64);
        prop_assert_eq!(listed, plain);
    }
}

#[test]
fn a_damaged_transversal_design_is_found_and_mended() {
    // The graphs of the 343 quadratics modulo 7, at five places. Five are lost, and others fill in.
    let space = Space { n: 35, w: 5, lambda: 2 };
    let graph = |f: u32| (0..5).map(|x| 1 << (7 * x + (f + f / 7 * x + f / 49 * x * x) % 7)).sum();
    let whole: Vec<Word> = (0..343).map(graph).collect();
    let mut code = whole.clone();
    [200, 99, 41, 17, 3].into_iter().for_each(|at| _ = code.remove(at));
    let mut dice = Dice::new(1);
    for word in std::iter::repeat_with(|| dice.word(space)).take(1000) {
        if excess(space, &code, word) == 0 && !whole.contains(&word) {
            code.push(word);
        }
    }
    on_backend(space, Backend::best(), |work| {
        assert!(code.len() > whole.len() && group_of(work, &code, 1 << 30).unwrap().is_none());
        let core = find(work, &code).unwrap().unwrap();
        assert_eq!(core.blocks.blocks, [0, 7, 14, 21, 28].map(|shift| first(7) << shift));
        assert!(whole.iter().all(|word| core.words.contains(word)) && core.group.order() >= 343);
    });
}
