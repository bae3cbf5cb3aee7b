//! A cell as the search sees it.

use cwc_codes::{Cell, Word};

/// Words of length `n` and weight `w` that may share `lambda` points, with λ < w < n.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Space {
    pub n: u32,
    pub w: u32,
    pub lambda: u32,
}

impl Space {
    /// `None` where no two words are far enough apart.
    pub fn of(cell: Cell) -> Option<Self> {
        cell.canonical().lambda()?;
        Some(Self { n: cell.n(), w: cell.w(), lambda: cell.lambda()? })
    }

    pub fn mask(self) -> Word {
        crate::base::bits::first(self.n)
    }

    #[cfg(test)]
    pub fn conflict(self, a: Word, b: Word) -> bool {
        (a & b).count_ones() > self.lambda
    }
}
