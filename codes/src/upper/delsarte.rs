//! Delsarte's linear programme in the Johnson scheme (Delsarte 1973).
//!
//! Let q(k,i) be the Eberlein polynomial E_i(k) over the number of words at distance 2i from one.
//! For any multipliers y_k ≥ 0, if s = min −Σ y_k q(k,i) over i ≥ d/2 is positive, then
//! A(n,d,w) ≤ 1 + Σ y_k / s. The simplex method finds them in long fixed point. The bound is then
//! taken from them exactly, so rounding could weaken it, but never make it wrong.

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

use crate::Cell;

/// The fixed point has this many times the bits of C(n,w), and so many more.
const PRECISION: (u64, u64) = (3, 96);
/// The pivots for each row after which it settles for what it has.
const MOST_PIVOTS: usize = 40;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Certificate {
    pub bound: u128,
    /// y_1 to y_w, for the cell with w ≤ n/2.
    pub multipliers: Vec<BigInt>,
}

/// `None` for a trivial cell.
pub fn delsarte(cell: Cell) -> Option<Certificate> {
    let cell = Some(cell.canonical()).filter(|cell| !cell.is_trivial())?;
    let (n, w, half) = (cell.n() as usize, cell.w() as usize, cell.d() as usize / 2);
    let choose = pascal(n);
    let valencies = Vec::from_iter((half..=w).map(|i| &choose[w][i] * &choose[n - w][i]));
    let eberlein = eberlein(n, w);
    let eberlein = Vec::from_iter(eberlein[1..].iter().map(|row| &row[half..]));
    let bits = PRECISION.0 * choose[n][w].bits() + PRECISION.1;
    let row = |own: &&[BigInt]| {
        let entries = own.iter().zip(&valencies).map(|(value, words)| -(value << bits) / words);
        entries.chain([BigInt::one() << bits]).collect()
    };
    let multipliers = simplex(eberlein.iter().map(row).collect(), bits);
    let total: BigInt = multipliers.iter().sum();
    let mut most = BigInt::zero();
    for (i, words) in valencies.iter().enumerate() {
        let slack = -multipliers.iter().zip(&eberlein).map(|(y, row)| y * &row[i]).sum::<BigInt>();
        most = most.max(&total * words / Some(slack).filter(Signed::is_positive)?);
    }
    Some(Certificate { bound: u128::try_from(most + 1).ok()?, multipliers })
}

fn pascal(n: usize) -> Vec<Vec<BigInt>> {
    let mut rows = vec![vec![BigInt::one()]];
    for last in 0..n {
        let inner = rows[last].windows(2).map(|pair| &pair[0] + &pair[1]);
        rows.push([BigInt::one()].into_iter().chain(inner).chain([BigInt::one()]).collect());
    }
    rows
}

/// E_i(k) by k and then i, from the recurrence of the Johnson graph's distances.
fn eberlein(n: usize, w: usize) -> Vec<Vec<BigInt>> {
    let [n, w] = [n, w].map(|number| number as i64);
    let away = |i: i64| (w - i) * (n - w - i);
    let row = |k: i64| {
        let mut values = vec![BigInt::one()];
        for i in 0..w {
            let staying = away(0) - away(i) - i * i;
            let before = if i > 0 { &values[i as usize - 1] * away(i - 1) } else { BigInt::zero() };
            values.push(
                (&values[i as usize] * (away(k) - k - staying) - before) / ((i + 1) * (i + 1)),
            );
        }
        values
    };
    (0..=w).map(row).collect()
}

/// The dual solution of: the greatest Σx with x ≥ 0, where each row times x is at most its last entry.
fn simplex(mut rows: Vec<Vec<BigInt>>, bits: u64) -> Vec<BigInt> {
    let (one, tiny) = (BigInt::one() << bits, BigInt::one() << (bits / 2));
    let (height, width) = (rows.len(), rows[0].len() - 1);
    rows.push((0..width).map(|_| -&one).chain([BigInt::zero()]).collect());
    // For each column and each row, the constraint whose slack it is.
    let (mut columns, mut basis) = (vec![None; width], Vec::from_iter((0..height).map(Some)));
    for _ in 0..MOST_PIVOTS * height {
        let entering = (0..width).min_by_key(|&column| &rows[height][column]);
        let Some(column) = entering.filter(|&column| -&rows[height][column] > tiny) else { break };
        let limiting = (0..height).filter(|&row| rows[row][column] > tiny);
        let ratio = |a: &usize, b: &usize| &rows[*a][width] * &rows[*b][column];
        let Some(row) = limiting.min_by(|a, b| ratio(a, b).cmp(&ratio(b, a))) else { break };
        let mut own = std::mem::take(&mut rows[row]);
        let pivot = std::mem::replace(&mut own[column], one.clone());
        own.iter_mut().for_each(|entry| *entry = (&*entry << bits) / &pivot);
        for other in rows.iter_mut().filter(|other| !other.is_empty()) {
            let factor = std::mem::take(&mut other[column]);
            other.iter_mut().zip(&own).for_each(|(entry, by)| *entry -= (&factor * by) >> bits);
        }
        rows[row] = own;
        std::mem::swap(&mut columns[column], &mut basis[row]);
    }
    let mut multipliers = vec![BigInt::zero(); height];
    for (constraint, cost) in columns.into_iter().zip(&rows[height]) {
        if let Some(k) = constraint.filter(|_| cost.is_positive()) {
            multipliers[k].clone_from(cost);
        }
    }
    multipliers
}
