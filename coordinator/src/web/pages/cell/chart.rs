//! A cell's best size against time. Places are percentages, so that text keeps its size.

use std::time::UNIX_EPOCH;

use cwc_proto::view::{Bound, Code};
use maud::{Markup, html};

use crate::web::html::{time, whole_clock};

/// The share of the width after the last code, and of the height kept for a distant upper bound.
const MARGIN: f64 = 14.0;
/// Labels nearer than this, in height, would overlap.
const LINE: f64 = 8.0;

struct Scale {
    low: f64,
    high: f64,
    /// Where `high` is drawn.
    top: f64,
}

impl Scale {
    /// An upper bound that would flatten the curve is left off the scale.
    fn new(bound: &Bound, history: &[Code]) -> Self {
        let sizes = history.iter().map(|code| code.size).chain(bound.reference);
        let (low, high) = (sizes.clone().min().unwrap_or(0), sizes.max().unwrap_or(0));
        let near = bound.upper.filter(|upper| upper.saturating_sub(high) <= high - low);
        let high = near.map_or(high, |upper| upper.max(high)) as f64;
        let top = if near.is_some() { 0.0 } else { MARGIN + LINE };
        Self { low: (low as f64).min(high - 1.0), high, top }
    }

    fn y(&self, size: u64) -> f64 {
        let depth = (self.high - size as f64) / (self.high - self.low);
        if depth < 0.0 { 0.0 } else { self.top + depth * (100.0 - LINE - self.top) }
    }

    /// Round sizes within the scale.
    fn ticks(&self) -> impl Iterator<Item = u64> {
        let least = ((self.high - self.low) / 5.0).max(1.0);
        let decade = 10f64.powf(least.log10().floor());
        let step =
            [1.0, 2.0, 5.0].into_iter().find(|k| k * decade >= least).unwrap_or(10.0) * decade;
        ((self.low / step).ceil() as u64..=(self.high / step) as u64)
            .map(move |k| (k as f64 * step) as u64)
    }
}

fn percent(place: f64) -> String {
    format!("{place:.2}%")
}

fn seconds(code: &Code) -> f64 {
    let stored = humantime::parse_rfc3339(&code.stored).unwrap_or(UNIX_EPOCH);
    stored.duration_since(UNIX_EPOCH).unwrap_or_default().as_secs_f64()
}

/// `history` has the oldest code first.
pub fn chart(bound: &Bound, history: &[Code]) -> Markup {
    let (Some(first), Some(last)) = (history.first(), history.last()) else { return html! {} };
    let (scale, start) = (Scale::new(bound, history), seconds(first));
    let span = (seconds(last) - start).max(0.0);
    let x = |elapsed: f64| 1.0 + (elapsed / span.max(1.0)).clamp(0.0, 1.0) * (99.0 - MARGIN);
    let points: Vec<_> = history.iter().map(|c| (x(seconds(c) - start), scale.y(c.size))).collect();
    let ends = points.iter().skip(1).copied().chain([(100.0, scale.y(last.size))]);
    // Times are stored in whole seconds.
    let mut marks = vec![0.0, (span / 2.0).floor(), span];
    marks.dedup();
    html! {
        figure.card.chart.flat[history.len() == 1] {
            svg role="img" aria-label={ "The size went from " (first.size) " to " (last.size) } {
                @for size in scale.ticks() {
                    @let y = percent(scale.y(size));
                    line.rule x1="0" x2="100%" y1=(y) y2=(y) {}
                    text x="-8" y=(y) dy="4" text-anchor="end" { (size) }
                }
                @for elapsed in marks {
                    text x=(percent(x(elapsed))) y="100%" dy="10" text-anchor="middle" { (whole_clock(elapsed)) }
                }
                @for (&(x, y), (next_x, next_y)) in points.iter().zip(ends) {
                    line.size x1=(percent(x)) x2=(percent(next_x)) y1=(percent(y)) y2=(percent(y)) {}
                    line.size x1=(percent(next_x)) x2=(percent(next_x)) y1=(percent(y)) y2=(percent(next_y)) {}
                }
                (levels(bound, &scale))
                @for (&(x, y), code) in points.iter().zip(history) {
                    circle cx=(percent(x)) cy=(percent(y)) r="3.5" { title { (code.size) ": " (code.origin()) } }
                }
            }
            figcaption { "Time since the first code, " (time(&first.stored)) " UTC." }
        }
    }
}

/// The reference and the upper bound.
fn levels(bound: &Bound, scale: &Scale) -> Markup {
    let level = |class, y: f64, label: String, below: bool| {
        html! {
            g class=(class) {
                line x1="0" x2="100%" y1=(percent(y)) y2=(percent(y)) {}
                text x="100%" y=(percent(y)) dy=(if below { 16 } else { -7 }) text-anchor="end" { (label) }
            }
        }
    };
    let remark = if scale.top > 0.0 { ", off the scale" } else { "" };
    html! {
        @if let Some(upper) = bound.upper {
            (level("upper", scale.y(upper), format!("upper bound {upper}{remark}"), false))
        }
        @if let Some(reference) = bound.reference {
            @let below = scale.y(reference) < LINE || bound.size > Some(reference);
            (level("reference", scale.y(reference), format!("reference {reference}"), below))
        }
    }
}
