//! A word's move: clear one point and set another.

use super::Row;

/// The swaps to score: clear one of `clear` and set one of `set`.
#[derive(Clone, Copy)]
pub(crate) struct Choices<R> {
    pub clear: R,
    pub set: R,
    pub tabu_clear: R,
    pub tabu_set: R,
    /// A tabu swap is admissible if it changes the excess by less than this.
    pub aspiration: i64,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Swap<R> {
    /// The change in excess.
    pub change: i64,
    pub clear: R,
    pub set: R,
}

impl<R: Row> Swap<R> {
    pub const NONE: Self = Self { change: i64::MAX, clear: R::ZERO, set: R::ZERO };

    pub fn exists(&self) -> bool {
        self.change != i64::MAX
    }
}
