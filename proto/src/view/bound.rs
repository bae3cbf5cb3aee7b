//! How a cell's best code stands against what is published.

use std::cmp::Ordering;

use serde::{Serialize, Serializer};

use crate::v1;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standing {
    /// Larger than every reference.
    Record,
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
    pub fn of(size: Option<u64>, reference: Option<u64>, upper: u64) -> Self {
        match (size, size.zip(reference).map(|(ours, theirs)| ours.cmp(&theirs))) {
            (None, _) => Self::Missing,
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
            Self::Optimal => "optimal",
            Self::Tie => "tie",
            Self::Below => "below",
            Self::Unlisted => "unlisted",
            Self::Missing => "missing",
        }
    }
}

impl Serialize for Standing {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}

/// One row of the table of bounds.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Bound {
    pub n: u32,
    pub d: u32,
    pub w: u32,
    /// Of the best verified code.
    pub size: Option<u64>,
    /// The strongest published lower bound.
    pub reference: Option<u64>,
    pub gain: Option<i64>,
    /// Absent if it is 2^64 − 1 or more.
    pub upper: Option<u64>,
    pub standing: Standing,
    pub reference_source: Option<String>,
    pub reference_date: Option<String>,
    pub upper_source: String,
    pub method: Option<String>,
    pub credit: Option<String>,
    pub source: Option<String>,
    pub hash: Option<String>,
}

impl From<&v1::Bound> for Bound {
    fn from(bound: &v1::Bound) -> Self {
        let v1::Cell { n, d, w } = bound.cell.unwrap_or_default();
        let (best, published) = (bound.best.as_ref(), bound.reference.as_ref());
        let (size, reference) = (best.map(|code| code.size), published.and_then(|r| r.lower));
        let text = |field: fn(&v1::CodeInfo) -> &String| {
            best.map(field).filter(|text| !text.is_empty()).cloned()
        };
        Self {
            n,
            d,
            w,
            size,
            reference,
            gain: size.zip(reference).and_then(|(ours, theirs)| ours.checked_signed_diff(theirs)),
            upper: Some(bound.upper).filter(|&upper| upper < u64::MAX),
            standing: Standing::of(size, reference, bound.upper),
            reference_source: published.map(|r| r.source.clone()),
            reference_date: published.map(|r| r.date.clone()),
            upper_source: bound.upper_reference.as_ref().map_or("Johnson", |r| &r.source).into(),
            method: text(|code| &code.method),
            credit: text(|code| &code.credit),
            source: text(|code| &code.source),
            hash: text(|code| &code.hash),
        }
    }
}

impl Bound {
    /// Such as `A(28,8,6)`.
    pub fn cell(&self) -> String {
        format!("A({},{},{})", self.n, self.d, self.w)
    }

    /// The reference's source and date.
    pub fn citation(&self) -> Option<String> {
        let (source, date) = self.reference_source.as_ref().zip(self.reference_date.as_ref())?;
        Some(if source.contains(date) { source.clone() } else { format!("{source}, {date}") })
    }
}
