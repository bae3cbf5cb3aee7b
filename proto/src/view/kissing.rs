//! The kissing numbers that a table of bounds gives.

use std::cmp::Ordering;
use std::collections::HashMap;

use cwc_codes::Cell;
use cwc_codes::kissing::{Factor, Published, best_chain, total};
use serde::Serialize;

use super::Bound;

/// Which sizes of constant-weight codes count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Evidence {
    Verified,
    /// Published figures too, where they are larger.
    Published,
}

/// A lower bound on the kissing number in dimension `n`.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Kissing {
    pub n: u32,
    pub bound: u128,
    pub terms: Vec<Term>,
    /// The best published bound by any method, where one is built in.
    pub reference: Option<u128>,
    pub reference_source: Option<&'static str>,
    pub reference_date: Option<&'static str>,
    /// Whether verified codes alone give more than that.
    pub record: bool,
}

/// `supports` · `signs` vectors, each with `weight` entries that are not 0.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Term {
    pub weight: u32,
    pub vectors: u128,
    pub supports: u64,
    pub supports_source: String,
    pub signs: u64,
    pub signs_source: String,
}

impl Kissing {
    /// One for each of `dimensions`.
    pub fn table(
        dimensions: impl Iterator<Item = u32>,
        bounds: &[Bound],
        evidence: Evidence,
    ) -> Vec<Self> {
        let bounds: HashMap<_, _> = bounds.iter().map(|b| ((b.n, b.d, b.w), b)).collect();
        let chain = |n, evidence| {
            best_chain(n, |cell: Cell| {
                factor(bounds.get(&(cell.n(), cell.d(), cell.w()))?, evidence)
            })
        };
        let row = |n| {
            let published = Published::of(n);
            let record =
                published.is_some_and(|best| total(&chain(n, Evidence::Verified)) > best.bound);
            let chain = chain(n, evidence);
            let bound = total(&chain);
            let terms = chain.into_iter().map(|term| Term {
                weight: term.cell.w(),
                vectors: term.vectors(),
                supports: term.supports.size,
                supports_source: term.supports.source,
                signs: term.signs.size,
                signs_source: term.signs.source,
            });
            Self {
                n,
                bound,
                terms: terms.collect(),
                reference: published.map(|best| best.bound),
                reference_source: published.map(|best| best.source),
                reference_date: published.map(|best| best.date),
                record,
            }
        };
        dimensions.map(row).collect()
    }

    /// How the bound stands to the reference, as in "672 below the reference 352992 (…)".
    pub fn standing(&self) -> Option<String> {
        let (best, source, date) = (self.reference?, self.reference_source?, self.reference_date?);
        let gap = self.bound.abs_diff(best);
        let relation = match self.bound.cmp(&best) {
            Ordering::Less => format!("{gap} below"),
            Ordering::Equal => "level with".to_owned(),
            Ordering::Greater if self.record => format!("a record, {gap} above"),
            Ordering::Greater => format!("unverified, {gap} above"),
        };
        Some(format!("{relation} the reference {best} ({source}, in Cohn's table on {date})"))
    }
}

fn factor(bound: &Bound, evidence: Evidence) -> Option<Factor> {
    if evidence == Evidence::Published && bound.reference > bound.size {
        let source = format!("reference {}", bound.citation()?);
        return Some(Factor { size: bound.reference?, source });
    }
    let origin = bound.credit.as_ref().or(bound.source.as_ref()).or(bound.method.as_ref())?;
    let hash: String = bound.hash.as_ref()?.chars().take(12).collect();
    Some(Factor { size: bound.size?, source: format!("verified code {hash}, {origin}") })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_verified_words_make_a_record() {
        let row = |n, size, reference, evidence| {
            let (hash, method) = (Some("0".repeat(64)), Some("core".to_owned()));
            let cell = Some(crate::v1::Cell { n, d: 8, w: 8 });
            let mut bound = Bound::from(&crate::v1::Bound { cell, ..Default::default() });
            (bound.size, bound.hash, bound.method) = (Some(size), hash, method);
            (bound.reference, bound.reference_source) = (Some(reference), Some("a".to_owned()));
            bound.reference_date = Some("2027".to_owned());
            Kissing::table([n].into_iter(), &[bound], evidence).remove(0)
        };
        for (n, least) in [(32, 1719), (33, 1855), (34, 2014), (35, 2203)] {
            assert!(row(n, least, 0, Evidence::Verified).record, "{n}");
            assert!(!row(n, least - 1, least, Evidence::Published).record, "{n}");
        }
        let standing = |size, claim| row(32, size, claim, Evidence::Published).standing().unwrap();
        assert!(standing(1713, 0).starts_with("672 below the reference 352992 (A. Kravatskiy"));
        assert!(standing(1719, 0).starts_with("a record, 96 above"));
        assert!(standing(1713, 1719).starts_with("unverified, 96 above"));
        assert_eq!(row(31, 1000, 0, Evidence::Verified).standing(), None);
    }
}
