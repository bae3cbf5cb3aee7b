//! All the pairs, and nearly all the triples, in as few colours as there can be.

use cwc_codes::Word;

use crate::base::bits::{binomial, first, points, subsets};
use crate::base::{Set, Step};
use crate::engines::cover::{MOST_COLUMNS, Matrix};
use crate::work::Work;

/// The ticks for the search for one large set.
const COVER_TICKS: u64 = 60_000_000;

/// The pairs of an even number of points, split into perfect matchings by turning one of them.
pub(in crate::roots) fn factors(length: u32) -> Vec<Vec<Word>> {
    let circle = length - 1;
    let factor = |turn: u32| {
        let chord = |k: u32| 1 << ((turn + k) % circle) | 1 << ((turn + circle - k) % circle);
        (1..length / 2).map(chord).chain([1 << turn | 1 << circle]).collect()
    };
    (0..circle).map(factor).collect()
}

/// Disjoint triple systems on Z_m and one or two more points, for m prime to 6 (Schreiber 1973;
/// Wilson 1974). Colour 3c has the triples of that sum, which leave the pairs {c + x, c − 2x} free;
/// these take the new points in turn. Where a cycle of pairs is odd, one of them gets none.
pub(super) fn triple_systems(length: u32) -> Option<Vec<Vec<Word>>> {
    let length = length as usize;
    let m = (length.saturating_sub(2)..length).find(|m| matches!(m % 6, 1 | 5) && *m > 1)?;
    let next = |x: usize| 2 * (m - x) % m;
    // A pair is free in two colours, as x in one and −x in the other, so those differ too.
    let mut sides: Vec<Option<usize>> = vec![None; m];
    for mut x in 1..m {
        let mut side = 0;
        while sides[x].is_none() {
            (sides[x], sides[m - x]) = (Some(side), Some(1 - side));
            (x, side) = (next(x), 1 - side);
        }
    }
    let colour = |centre: usize| {
        let at = move |x: usize| -> Word { 1 << ((centre + x) % m) };
        let pairs = (0..m).flat_map(|x| (0..x).map(move |y| (x, y, (2 * m - x - y) % m)));
        let finite = pairs.filter(|&(_, y, z)| z < y).map(|(x, y, z)| at(x) | at(y) | at(z));
        let alternating = (1..m).filter(|&x| sides[x] != sides[next(x)]);
        let beyond = alternating.map(|x| at(x) | at(next(x)) | 1 << (m + sides[x].unwrap_or(0)));
        let all = finite.chain(beyond).chain([at(0) | 0b11 << m]);
        all.filter(|word| (word.ilog2() as usize) < length).collect()
    };
    Some((0..m).map(colour).collect())
}

/// A large set by search: a Steiner system with one triple from each orbit of Z_m on m + 2 points,
/// and its translates (Denniston 1974). For an even length, one point is left out of them.
pub(super) fn translates(work: &mut Work, length: u32) -> Step<Option<Vec<Vec<Word>>>> {
    let (n, pairs) = (length | 1, binomial(length | 1, 2) as usize);
    if !matches!(n % 6, 1 | 3) || n < 7 || pairs + pairs / 3 > MOST_COLUMNS {
        return Ok(None);
    }
    let (m, mut orbits) = (n - 2, Set::default());
    let turned = |word: Word, by: u32| {
        word & !first(m) | (word << by | (word & first(m)) >> (m - by)) & first(m)
    };
    let pair = |pair: Word| {
        points(pair).zip(1..).map(|(point, k)| binomial(point as u32, k) as usize).sum()
    };
    let row = |word: Word| {
        let orbit = orbits.insert_full((0..m).map(|by| turned(word, by)).min()).0;
        (word, subsets(word, 2).map(pair).chain([pairs + orbit]).collect())
    };
    let rows = Vec::from_iter(subsets(first(n), 3).map(row));
    let system = Matrix::partition(work, &rows, pairs + orbits.len(), COVER_TICKS)?;
    let colour = |system: &[Word], by| {
        system.iter().map(|&word| turned(word, by)).filter(|word| word >> length == 0).collect()
    };
    Ok(system.map(|system| (0..m).map(|by| colour(&system, by)).collect()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::space::Space;
    use crate::testing::{is_code, work};

    #[test]
    fn the_colours_are_disjoint_codes_and_some_lengths_have_a_large_set() {
        let covered = |n: u32| {
            let colours = triple_systems(n)?;
            assert!(colours.iter().all(|colour| is_code(Space { n, w: 3, lambda: 1 }, colour)));
            let all = colours.concat();
            assert_eq!(all.iter().collect::<Set<_>>().len(), all.len());
            Some(all.len())
        };
        assert_eq!((6..40).filter_map(covered).count(), 24);
        assert_eq!([9, 24, 25].map(covered), [Some(84), Some(2024), Some(2300)]);
    }

    #[test]
    fn the_search_finds_the_large_sets_that_exist() {
        for seed in 0..3 {
            let covered = |n: u32| {
                let colours = translates(&mut work(seed), n).unwrap()?;
                assert!(colours.iter().all(|colour| is_code(Space { n, w: 3, lambda: 1 }, colour)));
                Some((colours.len(), Set::from_iter(colours.concat()).len()))
            };
            assert_eq!(
                [7, 9, 11, 12, 13].map(covered),
                [None, Some((7, 84)), None, Some((11, 220)), Some((11, 286))]
            );
        }
    }
}
