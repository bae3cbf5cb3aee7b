//! One cell's best code beside its published bounds.

use cwc_codes::credit::{ATLAS, Descent, without_folders};
use cwc_codes::reference::Date;
use cwc_codes::standing::{Standing, staleness};
use serde::Serialize;

use super::text::{plain, timestamp};
use crate::v1;

/// One row of the table of bounds.
#[derive(Clone, Debug, PartialEq, Serialize)]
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
    /// The author or finder, and once traced, the authors of the codes that it comes from.
    pub credit: Option<String>,
    pub source: Option<String>,
    pub hash: Option<String>,
    /// Whether the code meets the upper bound, as a record may too.
    pub optimal: bool,
    /// This and the next two are absent until [`Bound::trace`] fills them.
    pub descent: Option<Descent>,
    /// The descent in a phrase, with the codes and people concerned.
    pub provenance: Option<String>,
    /// The construction that the search started from, with its credit.
    pub construction: Option<String>,
    /// The best lower bound of any kind, and what it rests on. That starts with its kind:
    /// `verified`, `published`, `carried` or `counted`.
    pub lower: Option<u64>,
    pub lower_source: Option<String>,
    /// The best lower bound that owes nothing to this database's code.
    pub known: Option<u64>,
    /// By which share of `lower` the upper bound is above it.
    pub gap: Option<f64>,
    pub cpu_seconds: f64,
    /// When the best code was stored, in RFC 3339, unless it is the atlas's.
    pub last_gain: Option<String>,
}

impl From<&v1::Bound> for Bound {
    fn from(bound: &v1::Bound) -> Self {
        let v1::Cell { n, d, w } = bound.cell.unwrap_or_default();
        let (best, published) = (bound.best.as_ref(), bound.reference.as_ref());
        let (size, reference) = (best.map(|code| code.size), published.and_then(|r| r.lower));
        let text = |field: fn(&v1::CodeInfo) -> &String| {
            best.map(field).filter(|text| !text.is_empty()).cloned()
        };
        let is_atlas = best.is_some_and(|code| code.method == ATLAS);
        let (atlas, upper) = (
            bound.atlas.max(size.filter(|_| is_atlas)),
            Some(bound.upper).filter(|&upper| upper < u64::MAX),
        );
        let lowers = [
            bound.implied.as_ref().map(|implied| (implied.size, implied.source.clone())),
            published.and_then(|r| {
                Some((r.lower?, format!("published: {}, {}", without_folders(&r.source), r.date)))
            }),
            size.map(|size| {
                (size, if is_atlas { "verified: the atlas" } else { "verified" }.to_owned())
            }),
        ];
        let (lower, lower_source) =
            lowers.into_iter().flatten().max_by_key(|lower| lower.0).unzip();
        Self {
            lower,
            lower_source,
            known: reference.max(atlas).max(bound.implied.as_ref().map(|implied| implied.size)),
            gap: lower
                .zip(upper)
                .map(|(lower, upper)| upper.saturating_sub(lower) as f64 / lower as f64),
            cpu_seconds: bound.cpu_seconds,
            last_gain: best.filter(|_| !is_atlas).map(|code| timestamp(code.created)),
            n,
            d,
            w,
            size,
            reference,
            gain: size.zip(reference).and_then(|(ours, theirs)| ours.checked_signed_diff(theirs)),
            upper,
            standing: Standing::of(size, reference, atlas, bound.upper),
            reference_source: published.map(|r| r.source.clone()),
            reference_date: published.map(|r| r.date.clone()),
            upper_source: bound
                .upper_reference
                .as_ref()
                .map_or(&bound.upper_rule, |r| &r.source)
                .clone(),
            method: text(|code| &code.method),
            credit: text(|code| &code.credit),
            source: text(|code| &code.source),
            hash: text(|code| &code.hash),
            optimal: size == Some(bound.upper),
            descent: None,
            provenance: None,
            construction: None,
        }
    }
}

impl Bound {
    /// Such as `A(28,8,6)`.
    pub fn cell(&self) -> String {
        format!("A({},{},{})", self.n, self.d, self.w)
    }

    /// Whether a larger code than any known may exist.
    pub fn is_open(&self) -> bool {
        self.upper.is_none_or(|upper| self.lower < Some(upper))
    }

    /// Such as `12.5%`.
    pub fn gap_text(&self) -> Option<String> {
        self.gap.map(|gap| format!("{:.1}%", 100.0 * gap))
    }

    /// The lower bound and its source, if that is carried or counted.
    pub fn implied(&self) -> Option<(u64, &str)> {
        self.lower
            .zip(self.lower_source.as_deref())
            .filter(|_| self.lower > self.size.max(self.reference))
    }

    /// Whether its code only follows from a neighbour's, and is below the reference.
    pub fn is_by_product(&self) -> bool {
        self.standing == Standing::Below
            && self.descent == Some(Descent::Derived)
            && self.cpu_seconds == 0.0
    }

    /// The reference's source and date.
    pub fn citation(&self) -> Option<String> {
        let (source, date) = self.reference_source.as_ref().zip(self.reference_date.as_ref())?;
        let source = plain(source);
        Some(if source.contains(date) { source } else { format!("{source}, {date}") })
    }

    /// Leaves only the name of each source that is a local path.
    pub fn hide_paths(&mut self) {
        let sources = self.source.iter_mut().chain(&mut self.reference_source);
        for source in sources.chain([&mut self.upper_source]) {
            *source = without_folders(source);
        }
    }

    /// A warning, if any of the records among `bounds` passes only a reference that is 30 days old.
    pub fn staleness<'a>(
        bounds: impl IntoIterator<Item = &'a Self>,
        today: Date,
    ) -> Option<String> {
        let records = bounds.into_iter().filter(|bound| bound.standing == Standing::Record);
        let dates = records.filter_map(|bound| bound.reference_date.as_ref()?.parse().ok());
        staleness(dates, today)
    }
}

#[test]
fn a_record_is_stale_from_the_thirtieth_day() {
    let reference =
        v1::Reference { lower: Some(5), date: "2026-11-01".into(), ..Default::default() };
    let warns = |size, today: &str| {
        let best = Some(v1::CodeInfo { size, ..Default::default() });
        let bound = v1::Bound { best, reference: Some(reference.clone()), ..Default::default() };
        Bound::staleness([&Bound::from(&bound)], today.parse().unwrap()).is_some()
    };
    let days = [(6, "2026-11-30"), (6, "2026-12-01"), (5, "2026-12-01")];
    assert_eq!(days.map(|(size, today)| warns(size, today)), [false, true, false]);
}
