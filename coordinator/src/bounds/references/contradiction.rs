//! Which of two figures to disbelieve.
//!
//! A verified code or a theorem outweighs a built-in figure, and that a loaded one. Between loaded
//! figures the upper bound yields: without it the search goes on, and nothing more is claimed.

use std::collections::HashMap;

use cwc_codes::{Cell, Reference};

use super::{Figure, Sizes, johnson};

/// A bound, and what vouches for it.
#[derive(Clone, Copy)]
struct Witness<'a> {
    cell: Cell,
    size: u64,
    by: Voucher<'a>,
}

#[derive(Clone, Copy)]
enum Voucher<'a> {
    Proof(&'static str),
    Reference(&'a Reference),
}

pub fn mark(by_cell: &mut HashMap<Cell, Vec<Figure>>, sizes: &Sizes) {
    let verified = |cell| {
        Some(Witness { cell, size: *sizes.get(&cell)?, by: Voucher::Proof("a verified code") })
    };
    // Each round hears only the figures that the rounds before it left standing.
    round(by_cell, true, |_, cell| (verified(cell), None));
    round(by_cell, false, |all, cell| {
        // Zeros can be appended, so a shorter code counts too.
        let shorter =
            (2 * cell.w()..=cell.n()).filter_map(|n| Cell::new(n, cell.d(), cell.w()).ok());
        let floors = shorter.flat_map(|cell| bounds(all, cell, true, |r| r.lower));
        let size = (cell.n() / cell.w().max(1)).into();
        let disjoint = Witness { cell, size, by: Voucher::Proof("disjoint words") };
        let floors = floors.chain(cell.lambda().map(|_| disjoint)).chain(verified(cell));
        let theorem = Witness { cell, size: johnson(cell), by: Voucher::Proof("Johnson") };
        let ceilings = [theorem].into_iter().chain(bounds(all, cell, true, |r| r.upper));
        (floors.max_by_key(|floor| floor.size), ceilings.min_by_key(|ceiling| ceiling.size))
    });
    round(by_cell, false, |all, cell| {
        (bounds(all, cell, false, |r| r.lower).max_by_key(|floor| floor.size), None)
    });
}

/// Judges the figures of one kind by the lower and the upper bound that `limits` gives a cell.
fn round(
    by_cell: &mut HashMap<Cell, Vec<Figure>>,
    built_in: bool,
    limits: impl Fn(&HashMap<Cell, Vec<Figure>>, Cell) -> (Option<Witness<'_>>, Option<Witness<'_>>),
) {
    let cells: Vec<Cell> = by_cell.keys().copied().collect();
    for cell in cells {
        let accused =
            |figure: &Figure| figure.built_in == built_in && figure.contradiction.is_none();
        if !by_cell[&cell].iter().any(accused) {
            continue;
        }
        let (floor, ceiling) = limits(by_cell, cell);
        let verdict = |figure: &Figure| {
            let Reference { lower, upper, .. } = figure.reference;
            let above = floor.filter(|floor| upper.is_some_and(|upper| upper < floor.size));
            let below = ceiling.filter(|ceiling| lower > Some(ceiling.size));
            let witness = above.map(|w| w.says(">=")).or_else(|| below.map(|w| w.says("<=")));
            witness.filter(|_| accused(figure))
        };
        let verdicts: Vec<_> = by_cell[&cell].iter().map(verdict).collect();
        for (figure, verdict) in by_cell.get_mut(&cell).into_iter().flatten().zip(verdicts) {
            figure.contradiction = figure.contradiction.take().or(verdict);
        }
    }
}

/// One `side` of a cell's standing figures of one kind.
fn bounds(
    all: &HashMap<Cell, Vec<Figure>>,
    cell: Cell,
    built_in: bool,
    side: fn(&Reference) -> Option<u64>,
) -> impl Iterator<Item = Witness<'_>> {
    let figures = all.get(&cell).into_iter().flatten();
    let standing = figures.filter(move |f| f.built_in == built_in && f.contradiction.is_none());
    standing.filter_map(move |Figure { reference, .. }| {
        Some(Witness { cell, size: side(reference)?, by: Voucher::Reference(reference) })
    })
}

impl Witness<'_> {
    fn says(self, relation: &str) -> String {
        let by = match self.by {
            Voucher::Proof(name) => name.to_owned(),
            Voucher::Reference(Reference { source, date, .. }) => format!("{source}, {date}"),
        };
        format!("{} {relation} {} ({by})", self.cell, self.size)
    }
}
