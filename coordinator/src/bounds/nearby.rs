//! Cells next to a cell.

use cwc_codes::Cell;

/// The changes of n and w that one derivation makes.
const STEPS: [(i32, i32); 4] = [(1, 0), (1, 1), (-1, 0), (-1, -1)];

/// The canonical cell at n + `dn` and w + `dw`, if there is one.
pub fn shifted(cell: Cell, dn: i32, dw: i32) -> Option<Cell> {
    let (n, w) = (cell.n().checked_add_signed(dn)?, cell.w().checked_add_signed(dw)?);
    Some(Cell::new(n, cell.d(), w).ok()?.canonical())
}

/// The cells one derivation away, in either direction.
pub fn neighbours(cell: Cell) -> impl Iterator<Item = Cell> {
    STEPS.into_iter().filter_map(move |(dn, dw)| shifted(cell, dn, dw))
}
