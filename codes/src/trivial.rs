//! Cells whose optimal codes need no search.

use crate::{Cell, Code, Word, upper};

/// An optimal code of a [trivial](Cell::is_trivial) cell.
///
/// `None` for any other cell, and where the code would pass [`Code::MAX_SIZE`].
pub fn trivial(cell: Cell) -> Option<Code> {
    let size = upper::johnson(cell);
    if !cell.is_trivial() || size > Code::MAX_SIZE as u128 {
        return None;
    }
    let light = cell.canonical();
    let first: Word = (1 << light.w()) - 1;
    let mut words = vec![first];
    for i in 1..size as usize {
        let last = words[i - 1];
        words.push(if cell.d() == 2 { next_of_same_weight(last) } else { last << light.w() });
    }
    let code = Code::new(light, words).ok()?;
    Some(if light == cell { code } else { code.complement() })
}

fn next_of_same_weight(word: Word) -> Word {
    let raised = word + (word & word.wrapping_neg());
    raised | (word ^ raised) >> 2 >> word.trailing_zeros()
}
