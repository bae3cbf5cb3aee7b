//! What a strategy takes as its seed.

use cwc_codes::{Cell, Code, Group, Word};

#[derive(Clone, Debug)]
pub struct Seed {
    pub code: Code,
    pub group: Option<Group>,
}

impl Seed {
    /// Whether a code of `size` words has so few orbits under `group` that the group is worth
    /// trying in other cells.
    pub fn is_worth_lending(group: &Group, size: usize) -> bool {
        const MOST_ORBITS: usize = 24;
        group.order() > (size / MOST_ORBITS).max(2) as u128
    }
}

/// A seed may also be the complement of the code named here.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    /// A code of the job's cell. With none, it starts from a greedy one.
    Polish,
    /// A code of (n+1, d, w).
    Shorten,
    /// A code of (n−1, d, w).
    Lengthen,
    /// A code of any nearby cell with the same d.
    Adapt,
    /// No seed. Seeds that have a group may serve as hints.
    Fresh,
}

/// The first seed's words, complemented where that suits the job.
pub(crate) struct Start {
    pub cell: Cell,
    pub words: Vec<Word>,
}

impl Role {
    pub(crate) fn needs(self) -> &'static str {
        match self {
            Self::Polish => "a code of that cell, or none",
            Self::Shorten => "a code of the cell one coordinate longer",
            Self::Lengthen => "a code of the cell one coordinate shorter",
            Self::Adapt => "a code with the same distance",
            Self::Fresh => "no code",
        }
    }

    /// `None` if the seed does not suit this role.
    pub(crate) fn start(self, cell: Cell, seed: Option<&Seed>) -> Option<Start> {
        let code = match (self, seed) {
            (Self::Fresh, _) | (Self::Polish, None) => return Some(Start { cell, words: vec![] }),
            (_, seed) => &seed?.code,
        };
        let (given, other) = (code.cell(), code.cell().complement());
        let flip = other.w().abs_diff(cell.w()) < given.w().abs_diff(cell.w());
        let (from, mask) = if flip { (other, given.mask()) } else { (given, 0) };
        let suits = match self {
            Self::Polish => from == cell,
            Self::Shorten => (from.n(), from.w()) == (cell.n() + 1, cell.w()),
            Self::Lengthen => (from.n() + 1, from.w()) == (cell.n(), cell.w()),
            Self::Adapt | Self::Fresh => true,
        };
        let words = code.words().iter().map(|word| word ^ mask).collect();
        (suits && from.d() == cell.d()).then_some(Start { cell: from, words })
    }
}
