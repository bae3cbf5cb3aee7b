//! The verifier. It shares no code with the search.

use crate::{Cell, Word};

/// Why words are not a code. Indices count from 0; messages count from 1.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Invalid {
    #[error("word {} has the wrong length or weight", index + 1)]
    Word { index: usize },
    #[error("words {} and {} are at distance {distance}", first + 1, second + 1)]
    Pair { first: usize, second: usize, distance: u32 },
}

pub(crate) fn verify(cell: Cell, words: &[Word]) -> Result<(), Invalid> {
    for (second, &word) in words.iter().enumerate() {
        if word & !cell.mask() != 0 || word.count_ones() != cell.w() {
            return Err(Invalid::Word { index: second });
        }
        for (first, &other) in words[..second].iter().enumerate() {
            let distance = (word ^ other).count_ones();
            if distance < cell.d() {
                return Err(Invalid::Pair { first, second, distance });
            }
        }
    }
    Ok(())
}
