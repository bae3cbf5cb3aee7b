//! What a reader should know before repeating a claim.

use cwc_codes::reference::Date;
use cwc_proto::view::{Bound, CellReport};
use maud::{Markup, html};

pub fn staleness<'a>(bounds: impl IntoIterator<Item = &'a Bound>) -> Markup {
    html! { @if let Some(text) = Bound::staleness(bounds, Date::today()) { (warning(&text)) } }
}

/// Whether the best code is optimal, whose work it is, and what is wrong with the references.
pub fn of_cell(CellReport { bound, contradictions, .. }: &CellReport) -> Markup {
    html! {
        @if let Some(size) = bound.size.filter(|_| bound.optimal) {
            p { "The code meets the upper bound, so " b { (bound.cell()) " = " (size) } "." }
        }
        @if let Some((size, source)) = bound.implied() { p { b { (bound.cell()) " ≥ " (size) } ", " (source) } }
        @if let Some(provenance) = &bound.provenance { p.note { b { "Origin: " } (provenance) } }
        @if let Some(construction) = &bound.construction {
            p.note { b { "Construction: " } (construction) }
        }
        (staleness([bound]))
        @for text in contradictions { (warning(text)) }
    }
}

fn warning(text: &str) -> Markup {
    html! { p.note role="note" { span.badge.below { "Warning" } " " (text) } }
}
