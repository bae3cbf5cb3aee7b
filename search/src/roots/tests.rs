use proptest::prelude::*;

use super::*;
use crate::Backend;
use crate::algebra::field::Field;
use crate::base::space::Space;
use crate::testing::{config, is_code, on_backend, spaces};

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

fn space(n: u32, d: u32, w: u32) -> Space {
    Space { n, w, lambda: w - d / 2 }
}

/// The largest code that the family's offers give, each of which must be as it was counted.
fn largest(family: fn(Space) -> Vec<offer::Offer>, wanted: Space, most: f64) -> usize {
    let mut largest = 0;
    on_backend(wanted, Backend::best(), |work| {
        for mut offer in family(wanted) {
            if offer.ceiling * offer.kept < 1.0 || offer.size > most {
                continue;
            }
            let counted = offer.recipe.count(work).unwrap();
            if counted == 0.0 || counted > most {
                continue;
            }
            let (words, name) = (offer.recipe.list(work).unwrap(), offer.recipe.describe());
            assert!(is_code(offer.space, &words), "{name} for {wanted:?}");
            assert!(words.len() as f64 == counted || name.contains("each word"), "{name}");
            let code = planner::fit(work, offer.space, words).unwrap();
            assert!(is_code(wanted, &code), "{name}, cut to {wanted:?}");
            largest = largest.max(code.len());
        }
    });
    largest
}

#[test]
fn each_family_reaches_sizes_from_the_literature() {
    type Family = fn(Space) -> Vec<offer::Offer>;
    let cases: [(Family, (u32, u32, u32), usize); 29] = [
        (checksum::offers, (16, 4, 8), 870),
        (checksum::offers, (29, 6, 11), 41_216),
        (quaternary::offers, (16, 6, 6), 112),
        (quaternary::offers, (64, 6, 6), 41_664),
        (quaternary::offers, (63, 8, 7), 10_323),
        (cosets::offers, (24, 8, 12), 2576),
        (cosets::offers, (22, 8, 6), 77),
        (cosets::offers, (32, 12, 12), 496),
        (ideals::offers, (31, 8, 11), 5208),
        (ideals::offers, (43, 14, 16), 1204),
        (ideals::offers, (52, 24, 24), 204),
        (ideals::offers, (64, 22, 22), 4224),
        (ideals::offers, (128, 56, 56), 8128),
        (partition::offers, (26, 4, 6), 10_010),
        (kerdock::offers, (64, 28, 28), 1984),
        (kerdock::offers, (64, 24, 24), 10_416),
        (concatenation::offers, (56, 10, 8), 2401),
        (concatenation::offers, (36, 12, 12), 729),
        (classical::offers, (65, 14, 9), 520),
        (classical::offers, (40, 18, 13), 40),
        (classical::offers, (36, 18, 18), 70),
        (quadruples::offers, (42, 4, 4), 2856),
        (cosets::offers, (28, 8, 14), 5280),
        (juxtaposition::offers, (42, 16, 10), 21),
        (triples::offers, (29, 4, 3), 134),
        (triples::offers, (99, 4, 3), 1617),
        (quadruples::offers, (24, 4, 4), 498),
        (quadruples::offers, (44, 4, 4), 3311),
        (quadruples::offers, (27, 4, 4), 702),
    ];
    for (family, (n, d, w), size) in cases {
        assert_eq!(largest(family, space(n, d, w), 100_000.0), size, "A({n},{d},{w})");
    }
}

#[test]
fn tuned_colourings_beat_those_of_the_formulas() {
    let wanted = space(20, 4, 8);
    let plain = largest(partition::offers, wanted, 100_000.0);
    on_backend(wanted, Backend::best(), |work| {
        let mut tuner = partition::Tuner::new(work).unwrap();
        while work.ticks() < 300_000_000 {
            tuner.step(work).unwrap();
        }
        let (code, _) = tuner.code(work).unwrap();
        assert!(is_code(wanted, &code) && code.len() > plain);
        assert_eq!(code.len() as f64, tuner.size(work).unwrap());
    });
}

#[test]
fn steiner_systems_pass_the_tests_of_divisibility_and_of_fisher() {
    let blocks = |(n, d, w)| steiner::blocks(space(n, d, w));
    let cells = [(61, 8, 5), (36, 4, 6), (28, 6, 7), (62, 8, 5), (16, 10, 6)];
    assert_eq!(cells.map(blocks), [Some(183), Some(62_832), Some(4680), None, None]);
}

proptest! {
    #![proptest_config(config(40))]

    #[test]
    fn every_offer_is_a_code_of_the_size_counted(n in 6..44u32, w in 3..9u32, half in 2..6u32) {
        prop_assume!(half <= w && 2 * w <= n);
        for family in planner::FAMILIES {
            largest(family, space(n, 2 * half, w), 3000.0);
        }
    }
}
