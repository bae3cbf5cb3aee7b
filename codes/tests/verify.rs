//! The verifier against a comparison of all pairs.

mod common;

use common::{Rng, greedy, random_word};
use cwc_codes::{Cell, Code, Invalid, Word};
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};

/// Adds `extra` somewhere in a code, and expects the verdict that all pairs give.
fn agrees(cell: Cell, code: &[Word], extra: Word, rng: &mut Rng) {
    let fits = code.iter().all(|word| (word ^ extra).count_ones() >= cell.d());
    let mut words = code.to_vec();
    words.insert(rng.random_range(0..=code.len()), extra);
    match Code::new(cell, words.clone()) {
        Ok(_) => assert!(fits, "{cell}: passed an invalid code"),
        Err(Invalid::Pair { first, second, distance, .. }) => {
            assert!(first < second && distance < cell.d(), "{cell}");
            assert_eq!((words[first] ^ words[second]).count_ones(), distance);
        }
        Err(other) => panic!("{cell}: {other}"),
    }
}

/// A word at distance d − 2 from `word`, where there is room.
fn barely_too_close(cell: Cell, word: Word, rng: &mut Rng) -> Word {
    let mut points: Vec<u32> = (0..cell.n()).collect();
    points.shuffle(rng);
    let (ones, zeros): (Vec<u32>, Vec<u32>) = points.iter().partition(|&&p| word >> p & 1 == 1);
    let swaps = ones.iter().zip(zeros).take(cell.d() as usize / 2 - 1);
    swaps.fold(word, |word, (one, zero)| word ^ (1 << one) ^ (1 << zero))
}

fn exercise(cell: Cell, code: &[Word], rounds: usize, rng: &mut Rng) {
    assert_eq!(Code::new(cell, code.to_vec()).map(|code| code.size()), Ok(code.len()), "{cell}");
    for _ in 0..rounds {
        agrees(cell, code, random_word(cell, rng), rng);
        let near = barely_too_close(cell, code[rng.random_range(0..code.len())], rng);
        agrees(cell, code, near, rng);
    }
}

#[test]
fn agrees_with_all_pairs_on_random_cells() {
    let mut rng = Rng::seed_from_u64(1);
    for _ in 0..150 {
        let n = rng.random_range(1..=128);
        let d = rng.random_range(1..=n / 2 + 2);
        let cell = Cell::new(n, d, rng.random_range(0..=n)).unwrap();
        let code = greedy(cell, rng.random_range(1..600), &mut rng);
        exercise(cell, &code, 4, &mut rng);
    }
}

#[test]
fn agrees_with_all_pairs_on_codes_large_enough_to_split() {
    let mut rng = Rng::seed_from_u64(2);
    for (n, d, w) in [(128, 2, 64), (40, 4, 30), (128, 4, 4), (128, 6, 5), (100, 8, 9)] {
        let cell = Cell::new(n, d, w).unwrap();
        let code = greedy(cell, 4000, &mut rng);
        assert!(code.len() > 1500, "{cell}");
        exercise(cell, &code, 12, &mut rng);
    }
}

/// Words whose points add up to 0 modulo n lie at distance 4 or more.
#[test]
fn finds_one_close_pair_after_many_splits() {
    let cell = Cell::new(22, 4, 11).unwrap();
    let sum = |word: u32| (0..22).filter(|point| word >> point & 1 == 1).sum::<u32>();
    let words = (0u32..1 << 22).filter(|&word| word.count_ones() == 11 && sum(word) % 22 == 0);
    let code: Vec<Word> = words.map(Word::from).collect();
    let mut rng = Rng::seed_from_u64(3);
    assert!(Code::new(cell, code.clone()).is_ok());
    for _ in 0..8 {
        let near = barely_too_close(cell, code[rng.random_range(0..code.len())], &mut rng);
        let mut close = code.iter().filter(|&word| (word ^ near).count_ones() < 4);
        let kept = *close.next_back().unwrap();
        let mut words = code.clone();
        words.retain(|&word| word == kept || (word ^ near).count_ones() >= 4);
        agrees(cell, &words, near, &mut rng);
    }
}

#[test]
fn names_a_word_of_the_wrong_shape() {
    let cell = Cell::new(4, 2, 2).unwrap();
    let message = |words: &[Word]| Code::new(cell, words.to_vec()).unwrap_err().to_string();
    assert_eq!(message(&[0b11, 0b111]), "word 2 has weight 3, not 2");
    assert_eq!(message(&[0b10001]), "word 1 is longer than n = 4");
    assert_eq!(message(&[3, 5, 3]), "words 1 and 3 are at distance 0, less than 2");
}

/// The words of weight 12 on 23 points that add up to 0 modulo 23, spread over 128 points beside
/// 40 that every word has.
fn heavy_code(rng: &mut Rng) -> (Cell, Vec<Word>) {
    let mut names: Vec<u32> = (0..128).collect();
    names.shuffle(rng);
    let points = |word: u32| (0..23).filter(move |point| word >> point & 1 == 1);
    let fits = |word| points(word).sum::<usize>() % 23 == 0;
    let words = (0u32..1 << 23).filter(|&word| word.count_ones() == 12 && fits(word));
    let spread = |word| points(word).chain(23..63).map(|point| 1 << names[point]).sum();
    (Cell::new(128, 4, 52).unwrap(), words.map(spread).collect())
}

fn bytes(cell: Cell, words: &[Word]) -> Vec<u8> {
    let width = cell.n().div_ceil(8) as usize;
    words.iter().flat_map(|word| word.to_le_bytes().into_iter().take(width)).collect()
}

#[test]
fn a_known_code_hides_no_close_pair_among_new_words() {
    let mut rng = Rng::seed_from_u64(4);
    let (cell, words) = heavy_code(&mut rng);
    let varying = words.iter().fold(0, |varying, word| varying | (word ^ words[0]));
    let known = Code::new(cell, words[100..].to_vec()).unwrap();
    let check = |words: &[Word], like| Code::from_bytes_with(cell, &bytes(cell, words), like, &[]);
    assert_eq!(check(&words, Some(&known)).unwrap().size(), words.len());
    // Too close to a new word, and then to a known one.
    for word in [words[7], words[5000]] {
        let lowest = |points: Word| points & points.wrapping_neg();
        let near = word ^ lowest(word & varying) ^ lowest(!word & varying);
        let mut spoilt = words.clone();
        spoilt.retain(|&other| other == word || (other ^ near).count_ones() >= 4);
        agrees(cell, &spoilt, near, &mut rng);
        spoilt.push(near);
        // A refusal is not remembered as a pass.
        for like in [Some(&known), None] {
            assert!(matches!(check(&spoilt, like), Err(Invalid::Pair { distance: 2, .. })));
        }
    }
    // Words that passed for one distance prove nothing for a greater.
    let stricter = Cell::new(128, 6, 52).unwrap();
    assert!(Code::from_bytes_with(stricter, &bytes(cell, &words), Some(&known), &[]).is_err());
}

#[test]
fn a_group_hides_no_close_pair() {
    let (cell, mut rng) = (Cell::new(101, 16, 50).unwrap(), Rng::seed_from_u64(5));
    let cycle = [(1..101).chain([0]).collect()];
    let orbit =
        |word: Word| (0..101).map(move |by| (word << by | word >> (101 - by)) & cell.mask());
    let leaders: Vec<Word> = (0..40).map(|_| random_word(cell, &mut rng)).collect();
    let words: Vec<Word> = leaders.iter().copied().flat_map(orbit).collect();
    let check = |words: &[Word]| Code::from_bytes_with(cell, &bytes(cell, words), None, &cycle);
    let code = Code::new(cell, words.clone()).unwrap();
    assert_eq!(check(&words).unwrap(), code);
    let fewer = check(&words[1..]).unwrap();
    assert_eq!([code.is_preserved_by(&cycle), fewer.is_preserved_by(&cycle)], [true, false]);
    for leader in leaders {
        let near: Vec<Word> = orbit(barely_too_close(cell, leader, &mut rng)).collect();
        // With a whole orbit the group is true, and with one word it is false.
        assert!(check(&[&words, &near[..]].concat()).is_err());
        assert!(check(&[&words, &near[50..51]].concat()).is_err());
    }
}
