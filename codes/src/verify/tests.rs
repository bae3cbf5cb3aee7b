//! Each way of comparing fewer pairs, against a comparison of all.

use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Rng;

use super::parts::{Comparison, Stop};
use super::*;

fn all_pairs(words: &[Word], reach: u32) -> Option<(Word, Word)> {
    let mut pairs = (0..words.len()).flat_map(|b| (0..b).map(move |a| (words[a], words[b])));
    pairs.find(|(a, b)| (a ^ b).count_ones() <= reach)
}

fn random_word(n: usize, weight: usize, rng: &mut Rng) -> Word {
    let mut points: Vec<usize> = (0..n).collect();
    points.shuffle(rng);
    points[..weight].iter().map(|point| 1 << point).sum()
}

#[test]
fn parts_find_a_lone_close_pair_wherever_it_differs() {
    let mut rng = Rng::seed_from_u64(1);
    for (n, reach, size) in [(40, 2, 2000), (64, 4, 1500), (128, 6, 1000)] {
        let mut words: Vec<Word> = (0..size).map(|_| random_word(n, n / 2, &mut rng)).collect();
        assert_eq!(all_pairs(&words, reach), None);
        words.push(0);
        for round in 0..60 {
            let (count, distance) = (reach as usize + 1 + round % 3, reach as usize + round % 2);
            // Few points to a part leave large groups, and so a deep descent.
            let part = |first| (first..2 * count).step_by(count).map(|point| 1 << point).sum();
            let parts: Vec<Word> = (0..count).map(part).collect();
            let span = if round % 5 == 0 { n } else { 2 * count };
            let near = words[rng.random_range(0..size)];
            words[size] = near ^ random_word(span, distance, &mut rng);
            let crowd = |group: &[Word]| all_pairs(group, reach);
            let mut comparison = Comparison { weight: 9, reach, budget: f64::MAX, crowd: &crowd };
            match comparison.run(&words, &parts, reach as usize) {
                Ok(()) => assert!(distance > reach as usize),
                Err(Stop::Found(pair)) => assert_eq!(pair, (near, words[size])),
                Err(Stop::TooSlow) => panic!("the budget is endless"),
            }
        }
    }
}

#[test]
fn a_span_is_sparse_exactly_when_its_words_are_far_apart() {
    let (mut rng, mut verdicts) = (Rng::seed_from_u64(2), [0, 0]);
    for _ in 0..300 {
        let (n, reach) = (rng.random_range(12..40), 2 * rng.random_range(1..4));
        let mut coset = vec![random_word(128, 64, &mut rng)];
        for _ in 0..rng.random_range(1..10) {
            let row = random_word(n, rng.random_range(n / 3..n), &mut rng) << (128 - n);
            coset.extend(coset.clone().iter().map(|word| word ^ row));
        }
        coset.sort_unstable();
        coset.dedup();
        let sparse = span::is_sparse(&coset, reach, f64::MAX);
        assert_eq!(sparse, all_pairs(&coset, reach).is_none());
        assert!(!span::is_sparse(&coset, reach, 0.0));
        verdicts[usize::from(sparse)] += 1;
    }
    assert!(verdicts.iter().all(|&count| count > 50), "{verdicts:?}");
}

#[test]
fn leaders_are_one_to_an_orbit_of_a_true_group() {
    let words = [0b0011, 0b0101, 0b0110, 0b1001, 0b1010, 0b1100];
    let leaders = |words: &[Word], images: &[u8]| clues::leaders(words, 4, &[images.to_vec()]);
    assert_eq!(leaders(&words, &[1, 2, 3, 0]).unwrap(), [true, true, false, false, false, false]);
    assert_eq!(leaders(&words[1..], &[1, 2, 3, 0]), None);
    assert_eq!([leaders(&words, &[1, 1, 3, 0]), leaders(&words, &[1, 0])], [None, None]);
}

#[test]
fn only_the_words_of_a_parent_are_inherited() {
    let cell = |n, w| Cell::new(n, 4, w).unwrap();
    let parent = [0b00_0111, 0b01_1001, 0b10_1010, 0b11_0100];
    assert!(is_slice(cell(5, 2), &[0b0_0011, 0b1_0100], &parent, 1, true));
    assert!(!is_slice(cell(5, 2), &[0b0_0011, 0b0_0011], &parent, 1, true));
    assert!(!is_slice(cell(5, 2), &[0b0_0011, 0b0_0110], &parent, 1, true));
    assert!(!is_slice(cell(5, 3), &[0b0_0011, 0b1_0100], &parent, 1, true));
    let mut longer = parent.map(|word| word | 1 << 6);
    assert!(is_translate(cell(7, 4), &longer, &parent));
    longer[1] ^= 0b1_0010;
    assert!(!is_translate(cell(7, 4), &longer, &parent));
}
