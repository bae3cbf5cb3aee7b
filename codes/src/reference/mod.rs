//! Published figures. They are claims: no words stand behind them here.

mod builtin;
mod csv;
mod date;
mod dating;
mod html;
mod implied;
mod page;
mod statements;

pub use builtin::built_in;
pub use csv::read_csv;
pub use date::{Date, DateError};
pub use dating::page_date;
pub use implied::johnson_from_table;
pub use page::{Link, Page, read_page};

use crate::table::TableError;
use crate::{Cell, upper};

/// What a table gives.
#[derive(Clone, Debug, Default)]
pub struct Sheet {
    pub references: Vec<Reference>,
    /// The rows that were skipped, and why.
    pub skipped: Vec<TableError>,
}

/// The bounds that one source gave for one cell on one date.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Reference {
    /// Has w ≤ n/2.
    pub cell: Cell,
    pub lower: Option<u64>,
    pub upper: Option<u64>,
    pub source: String,
    pub date: Date,
}

impl Reference {
    /// Refuses figures that cannot be true.
    fn check(&self) -> Result<(), String> {
        let johnson = upper::johnson(self.cell);
        match (self.lower, self.upper) {
            (Some(lower), _) if u128::from(lower) > johnson => {
                Err(format!("{} >= {lower} is above the Johnson bound, {johnson}", self.cell))
            }
            (Some(lower), Some(upper)) if lower > upper => {
                Err(format!("the lower bound {lower} is above the upper bound {upper}"))
            }
            (_, Some(0)) => Err("an upper bound cannot be 0".to_owned()),
            _ if self.lower.max(self.upper) > Some(i64::MAX as u64) => {
                Err("a bound must be below 2^63".to_owned())
            }
            _ => Ok(()),
        }
    }
}
