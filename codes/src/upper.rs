//! Upper bounds on the size of a code.

use std::sync::OnceLock;

use crate::Cell;

const LENGTHS: usize = Cell::MAX_N as usize + 1;

/// The least bound that Johnson's inequalities give, applied recursively.
pub fn johnson(cell: Cell) -> u128 {
    static TABLES: [OnceLock<Vec<Vec<u128>>>; LENGTHS] = [const { OnceLock::new() }; LENGTHS];
    let half = cell.d() as usize / 2;
    TABLES[half].get_or_init(|| table(half))[cell.n() as usize][cell.w() as usize]
}

/// The bounds for d = 2·`half`, by n and w.
fn table(half: usize) -> Vec<Vec<u128>> {
    let mut rows: Vec<Vec<u128>> = Vec::with_capacity(LENGTHS);
    for n in 0..LENGTHS {
        let bound = |w: usize| {
            let w = w.min(n - w);
            if w < half {
                return 1;
            }
            let shorter = &rows[n - 1];
            let recursive = scale(shorter[w - 1], n, w).min(scale(shorter[w], n, n - w));
            restrict(recursive, n as u128, w as u128, (w - half) as u128)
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
