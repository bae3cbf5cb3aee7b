//! An upper bound for a code that must keep an old one.

use crate::{Cell, Code};

fn choose(n: u32, k: u32) -> Option<u128> {
    (0..k).try_fold(1u128, |ways, at| {
        Some(ways.checked_mul(n.saturating_sub(at).into())? / u128::from(at + 1))
    })
}

/// The most words of `cell` in all, if `old` is a Steiner system; no bound is known otherwise.
///
/// A new word then has at most λ old points. So it holds some least number of the (λ+1)-sets that
/// have j or more new points, and no two words share one.
pub fn most_beside(old: &Code, cell: Cell) -> Option<u64> {
    let (lambda, w, m) = (cell.lambda()?, cell.w(), old.cell().n());
    let (t, new) = (lambda + 1, cell.n().checked_sub(m)?);
    if choose(w, t)?.checked_mul(old.size() as u128)? != choose(m, t)? {
        return None;
    }
    let sets = |new: u32, old: u32, least: u32| {
        (least..=t).try_fold(0u128, |sum, j| {
            sum.checked_add(choose(new, j)?.checked_mul(choose(old, t - j)?)?)
        })
    };
    let bounds = (1..=t).filter_map(|j| sets(new, m, j)?.checked_div(sets(w - lambda, lambda, j)?));
    u64::try_from(bounds.min()?.checked_add(old.size() as u128)?).ok()
}
