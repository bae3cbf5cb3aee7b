//! Distinct words in one coset of a linear code are at least its least weight apart.

use super::choose;
use crate::Word;

/// Rough nanoseconds to weigh one word of the linear code.
const WEIGHING_COST: f64 = 4.0;
/// A look at this many words, spread over the list, shows most codes not to be linear.
const SAMPLE: usize = 256;

/// Whether the differences of `words` span a code with no word of weight 1 to `reach`.
/// Also `false` if that would take more than about `budget` nanoseconds to show.
pub(super) fn is_sparse(words: &[Word], reach: u32, budget: f64) -> bool {
    let Some(&origin) = words.first() else { return true };
    // Each row has a pivot: a point that no other row has.
    let mut rows: Vec<(Word, Word)> = Vec::new();
    for word in words.iter().step_by(words.len().div_ceil(SAMPLE)).chain(words) {
        let difference = word ^ origin;
        let used = |&(pivot, row): &(Word, Word)| row * Word::from(difference & pivot != 0);
        let new = rows.iter().map(used).fold(difference, |rest, row| rest ^ row);
        if new == 0 {
            continue;
        }
        let pivot = new & new.wrapping_neg();
        rows.iter_mut().filter(|(_, row)| row & pivot != 0).for_each(|(_, row)| *row ^= new);
        rows.push((pivot, new));
        let sums: f64 = (1..=reach as usize).map(|terms| choose(rows.len(), terms)).sum();
        if sums * WEIGHING_COST > budget || rows.iter().any(|(_, row)| row.count_ones() <= reach) {
            return false;
        }
    }
    // A sum of more than `reach` rows is heavy enough by its pivots alone.
    let rows: Vec<Word> = rows.into_iter().map(|(_, row)| row).collect();
    all_heavy(0, &rows, reach, reach)
}

/// Whether adding from 1 to `terms` of `rows` to `sum` always gives a weight above `reach`.
fn all_heavy(sum: Word, rows: &[Word], terms: u32, reach: u32) -> bool {
    terms == 0
        || rows.iter().enumerate().all(|(index, row)| {
            (sum ^ row).count_ones() > reach
                && all_heavy(sum ^ row, &rows[index + 1..], terms - 1, reach)
        })
}
