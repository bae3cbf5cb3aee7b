use proptest::prelude::*;

use super::*;
use crate::Backend;
use crate::algebra::field::Field;
use crate::base::space::Space;
use crate::testing::{config, on_backend, spaces};

fn widest_meeting(blocks: &[Word]) -> u32 {
    let pairs =
        blocks.iter().enumerate().flat_map(|(at, a)| blocks[..at].iter().map(move |b| a & b));
    pairs.map(Word::count_ones).max().unwrap_or(0)
}

#[test]
fn the_classical_designs_have_their_known_parameters() {
    let designs = [
        (geometry::inversive(7, 2), (50, 8, 2, 350)),
        (geometry::inversive(4, 3), (65, 5, 2, 4368)),
        (geometry::projective(8, 3), (73, 9, 1, 73)),
        (geometry::projective(3, 4), (40, 4, 1, 130)),
        (transversal::build(&Field::new(7).unwrap(), 8, 3), (56, 8, 3, 2401)),
        (transversal::build(&Field::new(4).unwrap(), 6, 2), (24, 6, 2, 64)),
        (hadamard::build(28), (28, 14, 7, 54)),
    ];
    for (design, expected) in designs {
        let Design { points, lambda, blocks } = design.unwrap();
        assert_eq!((points, blocks[0].count_ones(), lambda, blocks.len()), expected);
        assert_eq!(widest_meeting(&blocks), lambda);
    }
}

#[test]
fn a_cyclic_code_gives_the_octads() {
    on_backend(Space { n: 24, w: 8, lambda: 4 }, Backend::best(), |work| {
        let designs = (0..20_000).filter_map(|_| cyclic::draw(work, 0).unwrap());
        let mut fitting = designs.filter(|design| (design.points, design.lambda) == (24, 4));
        assert!(fitting.any(|design| design.blocks.len() == 759));
    });
}

proptest! {
    #![proptest_config(config(60))]

    #[test]
    fn every_cut_is_a_code(space in spaces(16)) {
        on_backend(space, Backend::best(), |work| {
            for source in SOURCES.repeat(3) {
                let Some(design) = source(work, 0).unwrap() else { continue };
                let code = cut(work, design, space.n).unwrap();
                assert!(code.iter().all(|&word| word.count_ones() == space.w && word <= space.mask()));
                assert!(widest_meeting(&code) <= space.lambda);
            }
        });
    }
}
