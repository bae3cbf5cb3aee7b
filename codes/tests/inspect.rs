//! Inspection and comparison, against brute force and against groups that are known.

mod common;

use std::collections::BTreeMap;

use common::{Rng, cell, greedy, lexicode};
use cwc_codes::inspect::{Comparison, compare, inspect};
use cwc_codes::{Code, Word};
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};

const AMPLE: u64 = 1 << 34;

fn moved(code: &Code, images: &[u8]) -> Code {
    let image =
        |word: &Word| (0..images.len()).map(|point| (word >> point & 1) << images[point]).sum();
    Code::new(code.cell(), code.words().iter().map(image).collect()).unwrap()
}

fn shuffled(code: &Code, rng: &mut Rng) -> Code {
    let mut images: Vec<u8> = (0..code.cell().n() as u8).collect();
    images.shuffle(rng);
    moved(code, &images)
}

fn permutations(n: u8) -> Vec<Vec<u8>> {
    let Some(last) = n.checked_sub(1) else { return vec![Vec::new()] };
    let longer = |shorter: Vec<u8>| {
        (0..n.into()).map(move |at| [&shorter[..at], &[last], &shorter[at..]].concat())
    };
    permutations(last).into_iter().flat_map(longer).collect()
}

fn of_weight(n: u32, w: u32) -> impl Iterator<Item = Word> {
    (0..1 << n).filter(move |word: &Word| word.count_ones() == w)
}

fn cyclic(n: u32, d: u32, base: &[&[u32]]) -> Code {
    let word = |block: &[u32], shift| {
        block.iter().map(|point| 1u128 << ((point + shift) % n)).sum::<Word>()
    };
    let words = base.iter().flat_map(|block| (0..n).map(move |shift| word(block, shift)));
    Code::new(cell(n, d, base[0].len() as u32), words.collect()).unwrap()
}

fn small_code(rng: &mut Rng) -> Code {
    let n = rng.random_range(1..=6);
    let cell = cell(n, 2 * rng.random_range(1..=2), rng.random_range(0..=n));
    Code::new(cell, greedy(cell, rng.random_range(0..25), rng)).unwrap()
}

#[test]
fn small_codes_agree_with_brute_force() {
    let rng = &mut Rng::seed_from_u64(1);
    for _ in 0..400 {
        let code = small_code(rng);
        let (cell, words, found) = (code.cell(), code.words(), inspect(&code, AMPLE));
        let mut all = permutations(cell.n() as u8);
        all.retain(|images| moved(&code, images) == code);
        let group = found.automorphisms.unwrap();
        assert_eq!(group.order, all.len().to_string(), "{code:?}");
        assert!(group.group.preserves(&code) && group.group.order() == all.len() as u128);
        for orbit in &group.point_orbits {
            let reached =
                |point: &u8| all.iter().any(|images| images[usize::from(orbit[0])] == *point);
            assert_eq!(*orbit, (0..cell.n() as u8).filter(reached).collect::<Vec<_>>());
        }

        let mut pairs = BTreeMap::new();
        for (index, word) in words.iter().enumerate() {
            words[..index]
                .iter()
                .for_each(|other| *pairs.entry((word ^ other).count_ones()).or_insert(0) += 1);
        }
        assert_eq!(found.distances, Some(pairs.into_iter().collect()));

        let fits = |word: &Word| words.iter().all(|other| (word ^ other).count_ones() >= cell.d());
        let addable: Vec<Word> = of_weight(cell.n(), cell.w()).filter(fits).collect();
        assert!(
            found.addition.unwrap().map_or(addable.is_empty(), |word| addable.contains(&word)),
            "{code:?}"
        );

        let on = |set: Word| words.iter().filter(|&word| word & set == set).count() as u64;
        let is_design =
            |&t: &u32| of_weight(cell.n(), t).all(|set| on(set) == on((1 << t) - 1) && on(set) > 0);
        let t = (0..=cell.w()).rfind(is_design).unwrap_or(0);
        assert_eq!(found.design, Some((t, on((1 << t) - 1))), "{code:?}");
    }
}

#[test]
fn comparison_agrees_with_brute_force() {
    let rng = &mut Rng::seed_from_u64(2);
    let all = permutations(6);
    let mut searched_in_vain = 0;
    for _ in 0..600 {
        let [a, b] = [(); 2].map(|()| {
            let mut words: Vec<Word> = of_weight(6, 3).collect();
            words.shuffle(rng);
            Code::new(cell(6, 2, 3), words[..6].to_vec()).unwrap()
        });
        match compare(&a, &b, AMPLE) {
            Comparison::Equivalent(by) => assert_eq!(moved(&a, &by.generators()[0]), b),
            Comparison::Different(why) => {
                searched_in_vain += usize::from(why.contains("search"));
                assert!(all.iter().all(|images| moved(&a, images) != b));
            }
            Comparison::Undecided => panic!("{a:?} {b:?}"),
        }
    }
    assert!(searched_in_vain > 10);
}

fn golay_octads() -> Code {
    let word =
        |message: Word| (0..12).fold(0, |sum, row| sum ^ ((message >> row & 1) * 0xC75) << row);
    let extended =
        (0..1 << 12).map(word).map(|word: Word| word | Word::from(word.count_ones() % 2) << 23);
    Code::new(cell(24, 8, 8), extended.filter(|word| word.count_ones() == 8).collect()).unwrap()
}

#[test]
fn famous_designs_have_their_groups() {
    let rng = &mut Rng::seed_from_u64(3);
    let planes = Code::new(cell(16, 4, 4), lexicode(of_weight(16, 4), 4)).unwrap();
    for (code, order, design) in [
        (cyclic(7, 4, &[&[0, 1, 3]]), "168", (2, 1)),
        (cyclic(7, 4, &[&[0, 1, 3]]).complement(), "168", (2, 2)),
        (cyclic(11, 6, &[&[1, 3, 4, 5, 9]]), "660", (2, 2)),
        (cyclic(13, 4, &[&[0, 1, 4], &[0, 2, 7]]), "39", (2, 1)),
        (cyclic(21, 8, &[&[0, 1, 4, 14, 16]]), "120960", (2, 1)),
        (cyclic(73, 16, &[&[1, 2, 4, 8, 16, 32, 37, 55, 64]]), "49448448", (2, 1)),
        (cyclic(91, 18, &[&[0, 1, 3, 9, 27, 49, 56, 61, 77, 81]]), "84913920", (2, 1)),
        (planes, "322560", (3, 1)),
        (golay_octads(), "244823040", (5, 1)),
    ] {
        let (other, found) = (shuffled(&code, rng), inspect(&code, 1 << 28));
        let group = found.automorphisms.unwrap();
        assert_eq!((group.order.as_str(), found.design), (order, Some(design)));
        assert_eq!(group.group.order().to_string(), order);
        let Comparison::Equivalent(by) = compare(&code, &other, AMPLE) else { panic!("{order}") };
        assert_eq!(moved(&code, &by.generators()[0]), other);
    }
    let octads = inspect(&golay_octads(), AMPLE);
    assert_eq!(octads.distances, Some(vec![(8, 759 * 140), (12, 759 * 224), (16, 759 * 15)]));
    assert_eq!((octads.addition, octads.degrees), (Some(None), vec![253; 24]));
}

#[test]
fn the_two_triple_systems_on_13_points_differ() {
    let first = cyclic(13, 4, &[&[0, 1, 4], &[0, 2, 7]]);
    // Four triples on six points can be traded for their complements there.
    let inside = |set: Word| first.words().iter().filter(|&word| word & !set == 0).count();
    let set = of_weight(13, 6).find(|&set| inside(set) == 4).unwrap();
    let traded = first.words().iter().map(|word| if word & !set == 0 { word ^ set } else { *word });
    let second = Code::new(first.cell(), traded.collect()).unwrap();
    assert_eq!(inspect(&second, AMPLE).automorphisms.unwrap().order, "6");
    assert_eq!(
        compare(&first, &second, AMPLE),
        Comparison::Different("a complete search finds no permutation")
    );
}

#[test]
fn an_order_may_pass_128_bits() {
    let lone = Code::new(cell(41, 2, 1), vec![1]).unwrap();
    let factorial_of_40 = "815915283247897734345611269596115894272000000000";
    assert_eq!(inspect(&lone, AMPLE).automorphisms.unwrap().order, factorial_of_40);
}

#[test]
fn too_little_effort_leaves_answers_out() {
    let (code, rng) = (golay_octads(), &mut Rng::seed_from_u64(4));
    let found = inspect(&code, 1000);
    assert_eq!(
        (&found.automorphisms, &found.distances, found.design, found.addition),
        (&None, &None, None, None)
    );
    assert_eq!(
        found.facts().iter().filter(|(_, lines)| lines[0].starts_with("left out")).count(),
        4
    );
    assert_eq!(compare(&code, &shuffled(&code, rng), 1000), Comparison::Undecided);
}
