//! Designs with about as many blocks as points, whose blocks all meet alike.

use cwc_codes::Word;

use super::Design;
use crate::algebra::field::Field;
use crate::base::bits::first;

/// The hyperplanes of PG(m, q): the shifts of the logarithms of the elements of trace 0.
pub(super) fn hyperplanes(q: usize, m: u32) -> Option<Design> {
    let field = Field::new(q.pow(m + 1))?;
    let points = (field.q - 1) / (q - 1);
    let trace = |x| (0..=m).fold(0, |sum, k| field.add(sum, field.pow(x, q.pow(k))));
    let base: Vec<usize> = (0..points).filter(|&log| trace(field.exp(log)) == 0).collect();
    let block = |shift: usize| base.iter().map(|log| 1 << ((log + shift) % points)).sum();
    let lambda = (points / (q * q)) as u32;
    Some(Design { points: points as u32, lambda, blocks: (0..points).map(block).collect() })
}

/// The rows of Paley's second Hadamard matrix, of order 2(q + 1) for q ≡ 1 mod 4, and their
/// complements. Each entry of a conference matrix becomes a block of two by two.
pub(super) fn conference(q: usize) -> Option<Design> {
    let (field, order) = (Field::new(q)?, 2 * (q + 1));
    let is_minus = |row: usize, column: usize| {
        let (x, y, lower, right) = (row / 2, column / 2, row % 2 == 1, column % 2 == 1);
        if x == y {
            return lower || right;
        }
        // −1 is a square, so the difference may be taken either way.
        let difference = || field.add(x, field.mul(y, field.exp((q - 1) / 2)));
        (x.max(y) < q && field.log(difference()) % 2 == 1) != (lower && right)
    };
    let row = |row| {
        (0..order).filter(|&column| is_minus(row, column)).map(|column| 1 << column).sum::<Word>()
    };
    let rows = (1..order).map(|other| row(other) ^ row(0));
    let blocks = rows.flat_map(|row| [row, row ^ first(order as u32)]).collect();
    Some(Design { points: order as u32, lambda: order as u32 / 4, blocks })
}
