//! Small operations on words.

use cwc_codes::Word;

/// The set coordinates, ascending.
#[inline(always)]
pub(crate) fn points(mut word: Word) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let point = (word != 0).then(|| word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        point
    })
}

/// The word with the coordinates 0..n set.
pub(crate) fn first(n: u32) -> Word {
    Word::MAX.checked_shr(Word::BITS - n).unwrap_or(0)
}

/// Deletes a coordinate, moving the higher ones down.
pub(crate) fn delete(word: Word, point: usize) -> Word {
    let low = first(point as u32);
    (word & low) | (word >> 1 & !low)
}

/// For each of the n coordinates, how many words have it.
pub(crate) fn loads(n: u32, words: &[Word]) -> Vec<usize> {
    let mut loads = vec![0; n as usize];
    words.iter().flat_map(|&word| points(word)).for_each(|point| loads[point] += 1);
    loads
}

/// The number of words of weight k on n points, or `u64::MAX` if there are more.
pub(crate) fn binomial(n: u32, k: u32) -> u64 {
    let Some(rest) = n.checked_sub(k) else { return 0 };
    let count = (0..k.min(rest)).try_fold(1u64, |count, i| {
        (u128::from(count) * u128::from(n - i) / u128::from(i + 1)).try_into().ok()
    });
    count.unwrap_or(u64::MAX)
}

/// C(n, k) as a float, for sizes that may pass 64 bits. It is exact below 2^46.
pub(crate) fn choose(n: u32, k: u32) -> f64 {
    let Some(rest) = n.checked_sub(k) else { return 0.0 };
    (0..k.min(rest)).fold(1.0, |count, i| count * f64::from(n - i) / f64::from(i + 1))
}

/// Every word of weight `k` on the points of `within`, ascending.
pub(crate) fn subsets(within: Word, k: u32) -> impl Iterator<Item = Word> {
    let lowest =
        move |count: u32| points(within).take(count as usize).map(|p| 1 << p).sum::<Word>();
    let next = move |&word: &Word| {
        // The lowest run of points carries into the next point, and the rest of it falls back.
        let raised = (word | !within).checked_add(word & word.wrapping_neg())? & within;
        (word != 0).then(|| raised | lowest(k - raised.count_ones()))
    };
    std::iter::successors((k <= within.count_ones()).then(|| lowest(k)), next)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn subsets_are_those_of_brute_force() {
        for (within, k) in (0..256).flat_map(|within| (0..5).map(move |k| (within, k))) {
            let plain =
                (0..256).filter(|word: &Word| word & !within == 0 && word.count_ones() == k);
            assert!(subsets(within, k).eq(plain));
        }
        assert_eq!(subsets(Word::MAX, 2).count() as f64, choose(128, 2));
    }
}
