//! How a cell's best code stands against what is published.

use std::cmp::Ordering;

use serde::Serialize;

use crate::reference::Date;

/// Records in this field are often passed within weeks.
const FRESH_DAYS: i64 = 30;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Standing {
    /// Larger than every reference.
    Record,
    /// Larger than every reference, but no larger than the atlas's code.
    Atlas,
    /// Meets the upper bound.
    Optimal,
    Tie,
    Below,
    /// No reference gives a lower bound.
    Unlisted,
    /// No code is stored.
    Missing,
}

impl Standing {
    pub fn of(size: Option<u64>, reference: Option<u64>, atlas: Option<u64>, upper: u64) -> Self {
        match (size, size.zip(reference).map(|(ours, theirs)| ours.cmp(&theirs))) {
            (None, _) => Self::Missing,
            (_, Some(Ordering::Greater)) if size <= atlas => Self::Atlas,
            (_, Some(Ordering::Greater)) => Self::Record,
            _ if size == Some(upper) => Self::Optimal,
            (_, Some(Ordering::Equal)) => Self::Tie,
            (_, Some(Ordering::Less)) => Self::Below,
            (_, None) => Self::Unlisted,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Record => "record",
            Self::Atlas => "atlas",
            Self::Optimal => "optimal",
            Self::Tie => "tie",
            Self::Below => "below",
            Self::Unlisted => "unlisted",
            Self::Missing => "missing",
        }
    }
}

/// A warning, if any of the `dates` of the references that records pass is 30 days old.
pub fn staleness(dates: impl Iterator<Item = Date>, today: Date) -> Option<String> {
    let old: Vec<Date> = dates.filter(|&date| today.days_since(date) >= FRESH_DAYS).collect();
    let (records, since) = match (old.len(), old.iter().min()?) {
        (1, date) => ("1 record".to_owned(), format!("from {date}")),
        (count, date) => (format!("{count} records"), format!("the oldest from {date}")),
    };
    Some(format!(
        "for {records}, the reference is over {FRESH_DAYS} days old, {since}; \
         larger codes may have been published since, so run cwc sync"
    ))
}
