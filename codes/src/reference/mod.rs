//! Published figures. They are claims: no words stand behind them here.

mod builtin;
mod date;

pub use builtin::built_in;
pub use date::{Date, DateError};

use crate::Cell;

/// The bounds that one source gave for one cell on one date.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reference {
    /// Has w ≤ n/2.
    pub cell: Cell,
    pub lower: Option<u64>,
    pub upper: Option<u64>,
    pub source: String,
    pub date: Date,
}
