//! The kissing numbers that a table of bounds gives.

use std::collections::HashMap;

use cwc_codes::Cell;
use cwc_codes::kissing::{Factor, best_chain, total};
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
        let known = |cell: Cell| factor(bounds.get(&(cell.n(), cell.d(), cell.w()))?, evidence);
        let row = |n| {
            let chain = best_chain(n, known);
            let bound = total(&chain);
            let terms = chain.into_iter().map(|term| Term {
                weight: term.cell.w(),
                vectors: term.vectors(),
                supports: term.supports.size,
                supports_source: term.supports.source,
                signs: term.signs.size,
                signs_source: term.signs.source,
            });
            Self { n, bound, terms: terms.collect() }
        };
        dimensions.map(row).collect()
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
