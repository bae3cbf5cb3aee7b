//! One cell: its bounds and history, and its best code.

mod ancestry;
mod chart;
mod groups;
mod structure;

use axum::extract::Path;
use cwc_codes::Format;
use cwc_proto::view::{Bound, CellReport, Reference};
use maud::{Markup, html};

use crate::web::Shared;
use crate::web::failure::Result;
use crate::web::html::{advice, badge, or_dash, table, tile};
use crate::web::layout::{Section, live, page};
use crate::web::picture::MOST_WORDS;

const DOWNLOADS: [(Format, &str); 6] = [
    (Format::Bits, "Rows of 0 and 1"),
    (Format::Hex, "Brouwer's hex"),
    (Format::Supports, "Supports"),
    (Format::Json, "JSON"),
    (Format::Codebook, "Codebook"),
    (Format::Orbit, "Orbits"),
];

pub async fn serve(source: Shared, Path(cell): Path<String>) -> Result<Markup> {
    let report = source.cell(&cell).await?;
    let bound @ Bound { n, d, w, .. } = &report.bound;
    let structure = match bound.hash.as_ref().zip(bound.size) {
        Some((hash, size)) => structure::section(&source, hash, size).await,
        None => Markup::default(),
    };
    let body = html! {
        .heading {
            h1 { (bound.cell()) @if let Some(size) = bound.size { " ≥ " (size) } }
            (badge(bound.standing))
        }
        p.lead {
            "Words of length " (n) " and weight " (w) ", at distance " (d) " or more from each other."
        }
        .tiles {
            (tile("Verified", or_dash(bound.size), match bound.gain {
                Some(0) => "equal to the reference".to_owned(),
                Some(gain @ 1..) => format!("{gain} above the reference"),
                Some(gain) => format!("{} below the reference", gain.unsigned_abs()),
                None => String::new(),
            }))
            (tile("Reference", or_dash(bound.reference), bound.citation().unwrap_or_default()))
            (tile("Upper bound", or_dash(bound.upper), &bound.upper_source))
        }
        (crate::web::claims::of_cell(&report))
        @if let Some((hash, size)) = bound.hash.as_ref().zip(bound.size) {
            @if report.history.iter().all(|code| !code.stored.is_empty()) {
                h2 { "Size against time" }
                (chart::chart(bound, &report.history))
            }
            .halves {
                section { h2 { "The code" } (code(&report, hash, size)) }
                section { h2 { "Ancestry" } (ancestry::list(&report.ancestry)) }
            }
            h2 { "Structure" }
            (structure)
        } @else {
            (advice("No code is stored for this cell", &[("Look for one:", &format!("cwc search {n} {d} {w}"))]))
        }
        @if let Some(ledger) = &report.groups { (groups::section(ledger)) }
        @if !report.references.is_empty() { h2 { "References" } (references(&report.references)) }
    };
    Ok(page(Section::Bounds, &bound.cell(), live(&format!("/cells/{n},{d},{w}")), body))
}

fn code(report: &CellReport, hash: &str, size: u64) -> Markup {
    let offered = |format| format != Format::Orbit || report.group_order.is_some();
    html! {
        figure.card {
            img src={ "/codes/" (hash) "/picture.svg" } alt="The code as a matrix of bits";
            figcaption {
                "A column is a word, and a square is a one."
                @if size > MOST_WORDS as u64 { " These are " (MOST_WORDS) " words, evenly spaced." }
            }
        }
        p.downloads {
            @for (format, name) in DOWNLOADS.into_iter().filter(|&(format, _)| offered(format)) {
                a href={ "/codes/" (hash) "/" (format.name()) } download { "↓ " (name) }
            }
        }
        p.note { "Hash " code { (hash) } }
        h2 { "Group" }
        @if let Some(order) = &report.group_order {
            p { "A group of order " b { (order) } " preserves the code. Its generators:" }
            @for cycles in &report.generators { pre { code { (cycles) } } }
        } @else {
            p.note { "No group is stored with this code." }
        }
    }
}

fn references(references: &[Reference]) -> Markup {
    let rows = html! {
        @for Reference { lower, upper, source, date, .. } in references {
            tr {
                td.text { (source) }
                td { (date) }
                td.number { (or_dash(*lower)) }
                td.number { (or_dash(*upper)) }
            }
        }
    };
    table(&["Source", "Date", ">Lower bound", ">Upper bound"], rows)
}
