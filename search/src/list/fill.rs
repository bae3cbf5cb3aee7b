//! Adds words that conflict with nothing.

use cwc_codes::Word;
use fearless_simd::{prelude::*, u64x8};

use super::Measure;
use super::walk::{Sink, Walk, shuffled};
use crate::kernel::{Columns, dispatch};
use crate::search::{Search, Step};

struct Append<'a> {
    code: &'a mut Vec<Word>,
    most: usize,
}

impl Sink for Append<'_> {
    fn bound(&self) -> u32 {
        u32::from(self.code.len() < self.most)
    }

    fn take(&mut self, word: Word, _: u32) -> bool {
        self.code.push(word);
        true
    }
}

/// Adds each word that fits, in lexicographic order of the points as `order` lists them. The code
/// keeps what was added even if the job ends. Returns whether no word is left to add.
pub(super) fn fill(
    search: &mut Search,
    code: &mut Vec<Word>,
    order: &[u8],
    effort: u64,
) -> Step<bool> {
    let most = search.most_words();
    Walk::new(search, code, Measure::Excess, effort)?.run(
        search,
        order,
        0,
        &mut Append { code, most },
    )
}

/// Fills the code in a random order of the points, and reports it.
pub(crate) fn greedy(search: &mut Search, code: &mut Vec<Word>, effort: u64) -> Step {
    let order = shuffled(search);
    let filled = fill(search, code, &order, effort);
    search.hold(code)?;
    filled.map(drop)
}

/// The lexicode, or as much of it as the effort allows. It is not reported.
pub(crate) fn lexicode(search: &mut Search, effort: u64) -> Step<Vec<Word>> {
    let (mut code, order) = (Vec::new(), shuffled(search));
    fill(search, &mut code, &order, effort).map(|_| code)
}

/// Adds `free` words, none of which conflicts with the code, unless they conflict with one added
/// before. Stops at `size` words.
pub(crate) fn add_fitting(
    search: &mut Search,
    code: &mut Vec<Word>,
    free: &[Word],
    size: usize,
) -> Step {
    let (mut added, lambda) = (Columns::new(search.space.n, &[]), search.space.lambda);
    for &word in free {
        if code.len() >= size {
            break;
        }
        let fits = dispatch!(search.backend, simd => {
            let mut hit = u64x8::splat(simd, 0);
            added.mark(simd, word, lambda, #[inline(always)] |_, _, over| hit |= over);
            hit.simd_eq(0).all_true()
        });
        if fits {
            added.push(word);
            code.push(word);
        }
        search.spend(20 + 20 * added.runs() as u64)?;
    }
    Ok(())
}
