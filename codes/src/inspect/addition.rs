//! Looks for a word that can be added to a code, point by point.

use super::effort::Effort;
use crate::group::points;
use crate::{Code, Word};

/// A step down costs this much besides the words that it touches.
const STEPS_PER_NODE: usize = 10;

struct Search<'a> {
    /// The words on each point.
    through: Vec<Vec<Word>>,
    /// The most points that the new word may share with another.
    lambda: u32,
    w: u32,
    effort: &'a mut Effort,
}

/// `Some(None)` if there is none. `orbits` are those of the points under any group of the code.
pub(super) fn find(code: &Code, orbits: &[Vec<u8>], effort: &mut Effort) -> Option<Option<Word>> {
    let (cell, words) = (code.cell(), code.words());
    let Some(lambda) = cell.lambda() else {
        let any = Word::MAX.checked_shr(Word::BITS - cell.w()).unwrap_or(0);
        return Some(words.is_empty().then_some(any));
    };
    // A step for each byte of the lists, so that the effort bounds the memory too.
    effort.spend(size_of_val(words) * cell.w() as usize)?;
    let mut through = vec![Vec::new(); cell.n() as usize];
    words.iter().for_each(|&word| points(word).for_each(|point| through[point].push(word)));
    let used = words.iter().fold(0, |all, word| all | word);
    let mut free = if lambda == 0 { cell.mask() & !used } else { cell.mask() };

    // Room is likeliest at the points with the fewest words.
    let mut orbits: Vec<&Vec<u8>> = orbits.iter().collect();
    orbits.sort_by_key(|orbit| through[usize::from(orbit[0])].len());
    let mut search = Search { through, lambda, w: cell.w(), effort };
    for orbit in orbits {
        if free >> orbit[0] & 1 == 1
            && let Some(word) = search.with(0, usize::from(orbit[0]), free)?
        {
            let fits = words.iter().all(|other| (word ^ other).count_ones() >= cell.d());
            return fits.then_some(Some(word));
        }
        // A word on any point of the orbit would have an image on its first.
        orbit.iter().for_each(|&point| free &= !(1 << point));
    }
    Some(None)
}

impl Search<'_> {
    /// Completes `chosen` and `point` from the `free` points, each of which fits `chosen`.
    fn with(&mut self, chosen: Word, point: usize, free: Word) -> Option<Option<Word>> {
        let chosen = chosen | 1 << point;
        let missing = self.w - chosen.count_ones();
        if missing == 0 {
            return Some(Some(chosen));
        }
        let mut free = free & !chosen;
        let words = if chosen.count_ones() < self.lambda { &[][..] } else { &self.through[point] };
        self.effort.spend(STEPS_PER_NODE + 2 * words.len())?;
        for word in words {
            free &= if (word & chosen).count_ones() == self.lambda { !word } else { Word::MAX };
        }
        while free.count_ones() >= missing {
            let next = free.trailing_zeros() as usize;
            if let Some(word) = self.with(chosen, next, free)? {
                return Some(Some(word));
            }
            free &= free - 1;
        }
        Some(None)
    }
}
