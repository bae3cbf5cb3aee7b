//! The codes that pass their references, newest first.

use cwc_proto::view::{Record, Standing};
use maud::{Markup, html};

use crate::web::Shared;
use crate::web::claims::staleness;
use crate::web::failure::Result;
use crate::web::html::{advice, badge, cell_link, or_dash, table, time};
use crate::web::layout::{Section, live, page};

const HEADINGS: [&str; 9] = [
    "Cell",
    ">Size",
    ">Gain",
    ">Reference",
    "Published in",
    "Method",
    "Origin",
    "By",
    "Stored (UTC)",
];

pub async fn serve(source: Shared) -> Result<Markup> {
    let records = &source.table().await?.records;
    let body = html! {
        h1 { "Records" }
        p.lead {
            "Verified codes that are larger than every reference in this database. Others may "
            "have published more since: run " code { "cwc sync" } " before you claim one."
        }
        (staleness(records.iter().map(|record| &record.bound)))
        @if records.is_empty() {
            (advice("No code passes its reference yet", &[("This one is within reach:", "cwc search 40 8 7")]))
        } @else {
            (table(&HEADINGS, html! { @for record in records { (row(record)) } }))
        }
    };
    Ok(page(Section::Records, "Records", live("/records"), body))
}

fn row(Record { bound, stored, strategy, .. }: &Record) -> Markup {
    html! {
        tr {
            td { (cell_link(bound.n, bound.d, bound.w)) @if bound.optimal { " " (badge(Standing::Optimal)) } }
            td.number { b { (or_dash(bound.size)) } }
            td.number.gain { "+" (or_dash(bound.gain)) }
            td.number { (or_dash(bound.reference)) }
            td.text { (or_dash(bound.citation())) }
            td { (or_dash(strategy.as_deref().map(cwc_proto::view::strategy_name).or(bound.method.clone()))) }
            td title=[&bound.provenance] { (or_dash(bound.descent.map(|descent| descent.name()))) }
            td.text { (or_dash(bound.credit.as_ref())) }
            td { (time(stored)) }
        }
    }
}
