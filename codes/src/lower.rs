//! Lower bounds that follow from those of other cells.

use std::collections::{BinaryHeap, HashMap};
use std::fmt;

use crate::Cell;

/// How a cell's bound follows from that of another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rule {
    /// A new point, in no word or in all.
    Lengthening,
    /// The words without a point, or those with it, on average over the points.
    Shortening,
    /// A code has every smaller distance too.
    Relaxing,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Link {
    pub size: u64,
    /// Absent for a bound that was given.
    pub from: Option<(Rule, Cell)>,
}

/// The best bound of each cell with w ≤ n/2 that some given ones lead to.
pub struct Carried(HashMap<Cell, Link>);

impl Carried {
    /// Follows the rules down to the distance `least`.
    pub fn new(given: impl Iterator<Item = (Cell, u64)>, least: u32) -> Self {
        // No rule makes a size larger, so the largest open one is final. Of equal ones, a given
        // bound goes first, and then the shortest chain.
        let start = |(cell, size): (Cell, u64)| (size, u32::MAX, cell.canonical(), None);
        let mut open =
            BinaryHeap::from_iter(given.filter(|(cell, _)| cell.d() >= least).map(start));
        let mut links = HashMap::new();
        while let Some((size, rank, cell, from)) = open.pop() {
            if links.contains_key(&cell) {
                continue;
            }
            links.insert(cell, Link { size, from });
            let (n, d, w) = (cell.n(), cell.d(), cell.w());
            let part =
                |points: u32| (u128::from(size) * u128::from(points)).div_ceil(n.into()) as u64;
            let steps = [
                (Rule::Lengthening, Cell::new(n + 1, d, w), size),
                (Rule::Lengthening, Cell::new(n + 1, d, w + 1), size),
                (Rule::Shortening, Cell::new(n - 1, d, w), part(n - w)),
                (Rule::Shortening, Cell::new(n - 1, d, w.wrapping_sub(1)), part(w)),
                (Rule::Relaxing, Cell::new(n, d - 2, w), size),
            ];
            for (rule, next, size) in steps {
                let next =
                    next.ok().map(Cell::canonical).filter(|next| next.d() >= least && size > 1);
                let next = next.filter(|next| !links.contains_key(next));
                open.extend(next.map(|next| (size, rank - 1, next, Some((rule, cell)))));
            }
        }
        Self(links)
    }

    pub fn size(&self, cell: Cell) -> Option<u64> {
        Some(self.0.get(&cell)?.size)
    }

    /// The cell of the given bound that this one's rests on, and the steps from there in words.
    pub fn chain(&self, mut cell: Cell) -> (Cell, String) {
        let (mut steps, mut later) = (Vec::new(), None);
        while let Some(&Link { size, from: Some((rule, earlier)) }) = self.0.get(&cell) {
            if later.replace(rule) != Some(rule) {
                steps.push(format!("{cell} >= {size} by {rule}"));
            }
            cell = earlier;
        }
        steps.reverse();
        (cell, steps.join(", then "))
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Lengthening => "lengthening",
            Self::Shortening => "shortening",
            Self::Relaxing => "lowering the distance",
        })
    }
}
