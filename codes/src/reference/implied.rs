//! The upper bounds that follow from the built-in ones.

use std::sync::LazyLock;

use super::built_in;
use crate::Cell;
use crate::upper::Recursion;

/// The least that Johnson's inequalities give, with the cell of a built-in bound that it rests on.
pub fn johnson_from_table(cell: Cell) -> (u128, Option<Cell>) {
    static RECURSION: LazyLock<Recursion> = LazyLock::new(|| {
        let mut uppers =
            Vec::from_iter(built_in().iter().filter_map(|own| Some((own.cell, own.upper?.into()))));
        // Of a cell's bounds, the last stands.
        uppers.sort_unstable_by(|a, b| b.cmp(a));
        Recursion::new(uppers.into_iter().collect())
    });
    RECURSION.bound(cell)
}
