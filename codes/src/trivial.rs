//! Cells whose optimal codes need no search.

use crate::{Cell, Code, Word, upper};

/// An optimal code of a [trivial](Cell::is_trivial) cell.
///
/// `None` for any other cell, and where the code would pass [`Code::MAX_SIZE`].
pub fn trivial(cell: Cell) -> Option<Code> {
    let light = cell.canonical();
    let code = Code::new(light, trivial_words(cell)?.collect()).ok()?;
    Some(if light == cell { code } else { code.complement() })
}

/// The words of [`trivial`] for the canonical form of `cell`, in order, one at a time.
pub fn trivial_words(cell: Cell) -> Option<impl ExactSizeIterator<Item = Word> + Clone + use<>> {
    let size = upper::johnson(cell);
    if !cell.is_trivial() || size > Code::MAX_SIZE as u128 {
        return None;
    }
    let weight = cell.canonical().w();
    let mut word: Word = (1 << weight) - 1;
    Some((0..size as usize).map(move |index| {
        if index > 0 {
            word = if cell.d() == 2 { next_of_same_weight(word) } else { word << weight };
        }
        word
    }))
}

fn next_of_same_weight(word: Word) -> Word {
    let raised = word + (word & word.wrapping_neg());
    raised | (word ^ raised) >> 2 >> word.trailing_zeros()
}
