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
