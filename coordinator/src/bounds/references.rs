//! Published figures by cell, and the strongest among them.

use std::cmp::Reverse;
use std::collections::HashMap;

use cwc_codes::{Cell, Reference, reference, upper};
use cwc_proto::v1;

#[derive(Clone, Default)]
pub struct References {
    by_cell: HashMap<Cell, Vec<Reference>>,
}

impl References {
    /// The built-in references and `loaded`.
    pub fn new(loaded: Vec<Reference>) -> Self {
        let mut references = Self::default();
        for reference in reference::built_in().into_iter().chain(loaded) {
            let known = references.by_cell.entry(reference.cell).or_default();
            // Each sync repeats most figures. Only the last day on which they stood matters.
            let same = |old: &&mut Reference| {
                (old.lower, old.upper) == (reference.lower, reference.upper)
                    && old.source == reference.source
            };
            match known.iter_mut().find(same) {
                Some(old) => old.date = old.date.max(reference.date),
                None => known.push(reference),
            }
        }
        references
    }

    pub fn cells(&self) -> impl Iterator<Item = Cell> {
        self.by_cell.keys().copied()
    }

    pub fn of(&self, cell: Cell) -> &[Reference] {
        self.by_cell.get(&cell).map_or(&[], Vec::as_slice)
    }

    /// Of equal figures the latest stands, since it shows how long the record has held.
    fn lower(&self, cell: Cell) -> Option<&Reference> {
        self.of(cell).iter().filter(|r| r.lower.is_some()).max_by_key(|r| (r.lower, r.date))
    }

    fn upper(&self, cell: Cell) -> (u64, Option<&Reference>) {
        let johnson = u64::try_from(upper::johnson(cell)).unwrap_or(u64::MAX);
        (self.of(cell).iter())
            .filter_map(|r| Some((r.upper.filter(|&upper| upper < johnson)?, r)))
            .min_by_key(|(upper, r)| (*upper, Reverse(r.date)))
            .map_or((johnson, None), |(upper, r)| (upper, Some(r)))
    }

    /// The strongest published lower bound, and the least upper bound.
    pub fn range(&self, cell: Cell) -> (Option<usize>, usize) {
        let size = |bound: u64| usize::try_from(bound).unwrap_or(usize::MAX);
        (self.lower(cell).and_then(|r| r.lower).map(size), size(self.upper(cell).0))
    }

    pub fn bound(&self, cell: Cell, best: Option<v1::CodeInfo>) -> v1::Bound {
        let (upper, upper_reference) = self.upper(cell);
        v1::Bound {
            cell: Some(cell.into()),
            best,
            reference: self.lower(cell).map(Into::into),
            upper,
            upper_reference: upper_reference.map(Into::into),
        }
    }
}
