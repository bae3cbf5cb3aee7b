//! Published figures by cell, and the strongest among those that nothing contradicts.

mod contradiction;

use std::cmp::Reverse;
use std::collections::HashMap;

use cwc_codes::credit::without_folders;
use cwc_codes::{Cell, Reference, reference, upper};
use cwc_proto::v1;

/// The size of each cell's best verified code.
pub type Sizes = HashMap<Cell, u64>;

#[derive(Clone)]
pub struct Figure {
    pub reference: Reference,
    pub built_in: bool,
    /// What shows it to be wrong. Neither of its bounds then counts.
    pub contradiction: Option<String>,
}

#[derive(Clone, Default)]
pub struct References {
    by_cell: HashMap<Cell, Vec<Figure>>,
    /// The verified sizes that it was judged by.
    sizes: Sizes,
}

impl References {
    /// The built-in references and `loaded`, judged by each other and by the verified `sizes`.
    pub fn new(loaded: Vec<Reference>, sizes: &Sizes) -> Self {
        let mut by_cell: HashMap<Cell, Vec<Figure>> = HashMap::new();
        for reference in loaded {
            let known = by_cell.entry(reference.cell).or_default();
            // A source may repeat its figures. Only the last day on which they stood matters.
            let same = |old: &&mut Reference| {
                (old.lower, old.upper) == (reference.lower, reference.upper)
                    && old.source == reference.source
            };
            match known.iter_mut().map(|figure| &mut figure.reference).find(same) {
                Some(old) => old.date = old.date.max(reference.date),
                None => known.push(Figure { reference, built_in: false, contradiction: None }),
            }
        }
        for reference in reference::built_in() {
            let known = by_cell.entry(reference.cell).or_default();
            known.push(Figure { reference, built_in: true, contradiction: None });
        }
        contradiction::mark(&mut by_cell, sizes);
        Self { by_cell, sizes: sizes.clone() }
    }

    pub fn cells(&self) -> impl Iterator<Item = Cell> {
        self.by_cell.keys().copied()
    }

    /// The contradicted ones too.
    pub fn of(&self, cell: Cell) -> &[Figure] {
        self.by_cell.get(&cell).map_or(&[], Vec::as_slice)
    }

    fn sound(&self, cell: Cell) -> impl Iterator<Item = &Reference> {
        self.of(cell).iter().filter(|f| f.contradiction.is_none()).map(|figure| &figure.reference)
    }

    /// Of equal figures the latest stands, since it shows how long the record has held.
    pub fn lower(&self, cell: Cell) -> Option<&Reference> {
        self.sound(cell).filter(|r| r.lower.is_some()).max_by_key(|r| (r.lower, r.date))
    }

    pub fn has_upper(&self, cell: Cell) -> bool {
        self.sound(cell).any(|reference| reference.upper.is_some())
    }

    /// Johnson's bound, with the cell of a published bound if that makes it lower and is believed.
    fn recursive(&self, cell: Cell) -> (u64, Option<Cell>) {
        let (size, root) = cwc_codes::reference::johnson_from_table(cell);
        let is_believed =
            |root| self.of(root).iter().all(|f| !f.built_in || f.contradiction.is_none());
        let least = self.sizes.get(&cell).copied().max(self.lower(cell).and_then(|r| r.lower));
        let size =
            u64::try_from(size).ok().filter(|&size| size < johnson(cell) && Some(size) >= least);
        let root = root.filter(|&root| root != cell && is_believed(root));
        size.filter(|_| root.is_some()).map_or((johnson(cell), None), |size| (size, root))
    }

    /// The least upper bound, with its reference unless it is Johnson's.
    pub fn upper(&self, cell: Cell) -> (u64, Option<&Reference>) {
        let (johnson, root) = self.recursive(cell);
        (self.sound(cell))
            .filter_map(|r| {
                Some((
                    r.upper
                        .filter(|&upper| upper < johnson || (upper == johnson && root.is_some()))?,
                    r,
                ))
            })
            .min_by_key(|(upper, r)| (*upper, Reverse(r.date)))
            .map_or((johnson, None), |(upper, r)| (upper, Some(r)))
    }

    /// The references, so far believed, that a verified code of this size would contradict.
    pub fn passed_by(&self, cell: Cell, size: u64) -> impl Iterator<Item = &Reference> {
        self.sound(cell).filter(move |r| r.upper.is_some_and(|upper| upper < size))
    }

    /// Whether a verified code of this size would contradict the upper bound, whatever its kind.
    pub fn is_refuted_by(&self, cell: Cell, size: u64) -> bool {
        self.upper(cell).0 < size
    }

    /// The strongest published lower bound, and the least upper bound.
    pub fn range(&self, cell: Cell) -> (Option<usize>, usize) {
        let size = |bound: u64| usize::try_from(bound).unwrap_or(usize::MAX);
        (self.lower(cell).and_then(|r| r.lower).map(size), size(self.upper(cell).0))
    }

    pub fn bound(&self, cell: Cell, best: Option<v1::CodeInfo>) -> v1::Bound {
        let (upper, upper_reference) = self.upper(cell);
        let upper_rule = match self.recursive(cell).1.map(|root| (root, self.upper(root))) {
            Some((root, (size, Some(by)))) => {
                format!("Johnson, from {root} <= {size} ({})", without_folders(&by.source))
            }
            _ => "Johnson".to_owned(),
        };
        v1::Bound {
            upper_rule,
            cell: Some(cell.into()),
            best,
            reference: self.lower(cell).map(Into::into),
            upper,
            upper_reference: upper_reference.map(Into::into),
            ..Default::default()
        }
    }
}

fn johnson(cell: Cell) -> u64 {
    u64::try_from(upper::johnson(cell)).unwrap_or(u64::MAX)
}
