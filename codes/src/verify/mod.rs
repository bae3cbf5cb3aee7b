//! The verifier. It shares no code with the search.
//!
//! Two words of weight w are closer than d exactly when they share more than w − d/2 points.
//! `split` sorts the words by the points that such a pair would share, and `scan` compares the
//! words of a list that is not worth splitting.

mod scan;
mod split;

use std::borrow::Cow;

use crate::{Cell, Word};

/// The most words that a code may have.
pub(crate) const MAX_SIZE: usize = 1 << 24;

/// Why words are not a code. Indices count from 0; messages count from 1.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Invalid {
    #[error("word {} is longer than n = {n}", index + 1)]
    Length { index: usize, n: u32 },
    #[error("word {} has weight {weight}, not {w}", index + 1)]
    Weight { index: usize, weight: u32, w: u32 },
    #[error("words {} and {} are at distance {distance}, less than {d}", first + 1, second + 1)]
    Pair { first: usize, second: usize, distance: u32, d: u32 },
    #[error("there are more than {MAX_SIZE} words, the most that a code may have")]
    TooMany,
    #[error("{bytes} bytes are no whole number of words of length {n}")]
    Truncated { bytes: usize, n: u32 },
}

pub(crate) fn verify(cell: Cell, words: &[Word]) -> Result<(), Invalid> {
    if words.len() > MAX_SIZE {
        return Err(Invalid::TooMany);
    }
    for (index, &word) in words.iter().enumerate() {
        if word & !cell.mask() != 0 {
            return Err(Invalid::Length { index, n: cell.n() });
        }
        if word.count_ones() != cell.w() {
            return Err(Invalid::Weight { index, weight: word.count_ones(), w: cell.w() });
        }
    }
    let Some((first, second)) = close_pair(cell, words) else { return Ok(()) };
    let distance = (words[first] ^ words[second]).count_ones();
    Err(Invalid::Pair { first, second, distance, d: cell.d() })
}

fn close_pair(cell: Cell, words: &[Word]) -> Option<(usize, usize)> {
    let light = cell.canonical();
    let Some(lambda) = light.lambda() else { return (words.len() > 1).then_some((0, 1)) };
    let words: Cow<'_, [Word]> = if light == cell {
        words.into()
    } else {
        words.iter().map(|word| word ^ cell.mask()).collect()
    };
    split::sharing_pair(&words, light.w(), lambda + 1)
}

/// The points of a word, lowest first.
fn points(mut word: Word) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let point = (word != 0).then(|| word.trailing_zeros() as usize)?;
        word &= word - 1;
        Some(point)
    })
}
