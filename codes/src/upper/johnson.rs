//! Johnson's inequalities, applied recursively.

use std::collections::HashMap;
use std::sync::{LazyLock, OnceLock};

use crate::Cell;

const LENGTHS: usize = Cell::MAX_N as usize + 1;

/// By n and w: a bound, and the cell of a given one that it rests on.
type Table = Vec<Vec<(u128, Option<Cell>)>>;

/// What the inequalities make of some given upper bounds, worked out for each d as it is asked for.
pub(crate) struct Recursion {
    given: HashMap<Cell, u128>,
    tables: [OnceLock<Table>; LENGTHS],
}

impl Recursion {
    pub fn new(given: HashMap<Cell, u128>) -> Self {
        Self { given, tables: [const { OnceLock::new() }; LENGTHS] }
    }

    pub fn bound(&self, cell: Cell) -> (u128, Option<Cell>) {
        let half = cell.d() as usize / 2;
        self.tables[half].get_or_init(|| table(half, &self.given))[cell.n() as usize]
            [cell.w() as usize]
    }
}

/// The least bound that they give from nothing.
pub fn johnson(cell: Cell) -> u128 {
    static PLAIN: LazyLock<Recursion> = LazyLock::new(|| Recursion::new(HashMap::new()));
    PLAIN.bound(cell).0
}

/// The bounds for d = 2·`half`.
fn table(half: usize, published: &HashMap<Cell, u128>) -> Table {
    let mut rows: Table = Vec::with_capacity(LENGTHS);
    for n in 0..LENGTHS {
        let bound = |w: usize| {
            let w = w.min(n - w);
            if w < half {
                return (1, None);
            }
            let from = |(size, root): (u128, _), k| (scale(size, n, k), root);
            let (size, root) = from(rows[n - 1][w - 1], w).min(from(rows[n - 1][w], n - w));
            let cell = Cell::new(n as u32, 2 * half as u32, w as u32).ok();
            let own = (restrict(size, n as u128, w as u128, (w - half) as u128), root);
            cell.and_then(|cell| published.get(&cell)).map_or(own, |&size| own.min((size, cell)))
        };
        let row = (0..=n).map(bound).collect();
        rows.push(row);
    }
    rows
}

/// ⌊size·n/k⌋. The result is at most C(128,64), which fits; the product might not.
fn scale(size: u128, n: usize, k: usize) -> u128 {
    let (n, k) = (n as u128, k as u128);
    size / k * n + size % k * n / k
}

/// Lowers a bound by counting the points that pairs of words share, at most `lambda` a pair.
fn restrict(mut bound: u128, n: u128, w: u128, lambda: u128) -> u128 {
    if w * w > lambda * n {
        bound = bound.min(n * (w - lambda) / (w * w - lambda * n));
    }
    // The count is least when the ones are spread evenly over the coordinates.
    let impossible = |size: u128| {
        let (each, extra) = (w * size / n, w * size % n);
        n * each * each.saturating_sub(1) + 2 * each * extra > lambda * size * (size - 1)
    };
    while bound < 1 << 32 && impossible(bound) {
        bound -= 1;
    }
    bound
}
