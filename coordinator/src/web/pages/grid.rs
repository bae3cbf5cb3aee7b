//! The bounds of one distance as Brouwer lays them out: a row for each n, a column for each w.

use std::collections::{BTreeMap, BTreeSet};

use cwc_proto::view::{Bound, Standing};
use maud::{Markup, html};

use crate::web::html::mark;

const LEGEND: [(Standing, &str); 7] = [
    (Standing::Record, "record"),
    (Standing::Atlas, "atlas, above the reference"),
    (Standing::Optimal, "optimal"),
    (Standing::Tie, "tie"),
    (Standing::Below, "below"),
    (Standing::Unlisted, "no reference"),
    (Standing::Missing, "(reference only)"),
];
/// The figures may come from a great many papers.
const MOST_CITED: usize = 6;

pub fn legend(bounds: &[&Bound]) -> Markup {
    html! {
        ul.legend aria-label="Legend, with the number of cells" {
            @for (standing, meaning) in LEGEND {
                li {
                    span class={ "badge " (standing.name()) } { (mark(standing)) " " (meaning) }
                    " " (bounds.iter().filter(|bound| shown(bound) == standing).count())
                }
            }
        }
    }
}

/// Names what the standings are measured against.
pub fn citations(bounds: &[&Bound]) -> Markup {
    let cited: BTreeSet<String> = bounds.iter().filter_map(|bound| bound.citation()).collect();
    let records = bounds.iter().filter(|bound| bound.standing == Standing::Record);
    let dates: BTreeSet<&str> = records.filter_map(|b| b.reference_date.as_deref()).collect();
    html! {
        p.note {
            "A figure is the size of a verified code, or in brackets a published one. Below it is the upper bound of an open cell. "
            @if !dates.is_empty() {
                "The records pass references dated " (Vec::from_iter(dates).join(", ")) ". "
            }
            @for (index, citation) in cited.iter().take(MOST_CITED).enumerate() {
                (if index == 0 { "References: " } else { "; " }) (citation)
            }
            @if cited.len() > MOST_CITED { "; and " (cited.len() - MOST_CITED) " more" }
        }
    }
}

pub fn grid(bounds: &[&Bound]) -> Markup {
    let weights: BTreeSet<u32> = bounds.iter().map(|bound| bound.w).collect();
    let mut rows: BTreeMap<u32, BTreeMap<u32, &Bound>> = BTreeMap::new();
    for bound in bounds {
        rows.entry(bound.n).or_default().insert(bound.w, bound);
    }
    html! {
        .scroll.tall tabindex="0" {
            table.grid {
                thead { tr {
                    th { i { "n" } " \\ " i { "w" } }
                    @for w in &weights { th scope="col" { (w) } }
                } }
                tbody {
                    @for (n, row) in &rows {
                        tr {
                            th scope="row" { (n) }
                            @for w in &weights { td { @if let Some(bound) = row.get(w) { (entry(bound)) } } }
                        }
                    }
                }
            }
        }
    }
}

/// A code that nobody asked for does not hide a larger published figure.
fn shown(bound: &Bound) -> Standing {
    if bound.is_by_product() { Standing::Missing } else { bound.standing }
}

fn entry(bound @ Bound { n, d, w, .. }: &Bound) -> Markup {
    let standing = &shown(bound);
    let mut title = format!("{}: {}", bound.cell(), standing.name());
    if bound.optimal && *standing == Standing::Record {
        title += ", optimal";
    }
    if let Some((reference, citation)) = bound.reference.zip(bound.citation()) {
        title += &format!("; reference {reference} ({citation})");
    }
    if let Some(provenance) = &bound.provenance {
        title += &format!("; {provenance}");
    }
    html! {
        a class=(standing.name()) href={ "/cells/" (n) "," (d) "," (w) } title=(title) {
            @match bound.size.filter(|_| !bound.is_by_product()).or(bound.reference) {
                Some(size) => (figure(*standing, size)),
                None => "–",
            }
            @if let Some(upper) = bound.upper.filter(|_| bound.is_open()) { small.upper { "≤" (upper) } }
        }
    }
}

fn figure(standing: Standing, size: u64) -> Markup {
    html! {
        @if standing == Standing::Missing { "(" (size) ")" } @else { small { (mark(standing)) } (size) }
    }
}
