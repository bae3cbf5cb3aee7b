//! The front page: the table for one distance, and how the search stands.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use axum::extract::Path;
use axum::http::StatusCode;
use cwc_proto::view::{Bound, Standing};
use maud::{Markup, html};

use super::{campaigns, grid};
use crate::web::Shared;
use crate::web::claims::staleness;
use crate::web::failure::{Failure, Result};
use crate::web::html::{advice, cell_link, mark, or_dash};
use crate::web::layout::{Live, Section, page};

const SHOWN_AT_THE_SIDE: usize = 6;
const FIRST_STEPS: [(&str, &str); 3] = [
    ("Search one cell:", "cwc search 21 6 5 --target 110"),
    ("Import codes that you have, from files or folders:", "cwc import PATH"),
    ("Fetch Brouwer's table and its codes:", "cwc sync"),
];

pub async fn busiest(source: Shared) -> Result<Markup> {
    render(source, None).await
}

pub async fn chosen(source: Shared, Path(d): Path<String>) -> Result<Markup> {
    render(source, Some(d.parse().map_err(|_| Failure::invalid("a distance is a number"))?)).await
}

async fn render(source: Shared, wanted: Option<u32>) -> Result<Markup> {
    let (table, mut running) = (source.table().await?, source.campaigns().await?);
    running.retain(|campaign| campaign.state == "running");
    let mut distances: BTreeMap<u32, Vec<&Bound>> = BTreeMap::new();
    for bound in &table.bounds {
        distances.entry(bound.d).or_default().push(bound);
    }
    let codes = |bounds: &[&Bound]| bounds.iter().filter(|bound| bound.size.is_some()).count();
    let busiest = distances.iter().min_by_key(|(_, all)| Reverse((codes(all), all.len())));
    let d = wanted.or(busiest.map(|(&d, _)| d)).unwrap_or_default();
    let bounds = distances.get(&d).ok_or_else(|| {
        Failure::new(StatusCode::NOT_FOUND, format!("no code or reference has the distance {d}"))
    })?;
    let empty = busiest.is_none_or(|(_, all)| codes(all) == 0);
    let body = html! {
        @if empty { (advice("This database has no codes yet", &FIRST_STEPS)) }
        .split {
            section {
                .heading {
                    h1 { "Lower bounds on A(" i { "n" } "," (d) "," i { "w" } ")" }
                    nav.tabs aria-label="Distance" {
                        i { "d" }
                        @for &other in distances.keys() {
                            a href={ "/bounds/" (other) } aria-current=[(other == d).then_some("page")] { (other) }
                        }
                    }
                }
                (grid::legend(bounds))
                (grid::grid(bounds))
                (grid::citations(bounds))
                (staleness(&table.bounds))
            }
            @if !running.is_empty() || !table.records.is_empty() {
                aside {
                    @if !running.is_empty() { h2 { a href="/campaigns" { "Running" } } }
                    @for campaign in running.iter().rev().take(SHOWN_AT_THE_SIDE) {
                        .entry { (campaigns::link(campaign)) (campaigns::budget(campaign)) }
                    }
                    @if !table.records.is_empty() { h2 { a href="/records" { "Latest records" } } }
                    @for record in table.records.iter().take(SHOWN_AT_THE_SIDE) { (news(&record.bound)) }
                }
            }
        }
    };
    // Once there are codes, the page stays with its distance, whichever becomes the busiest.
    let path = if empty && wanted.is_none() { "/".to_owned() } else { format!("/bounds/{d}") };
    let live = Live { path: &path, json: "/bounds" };
    Ok(page(Section::Bounds, &format!("A(n,{d},w)"), Some(live), body))
}

fn news(bound: &Bound) -> Markup {
    html! {
        .entry {
            .row {
                span { (cell_link(bound.n, bound.d, bound.w)) (if bound.optimal { " = " } else { " ≥ " }) (or_dash(bound.size)) }
                span.badge.record { (mark(Standing::Record)) " +" (or_dash(bound.gain)) }
            }
            small { (or_dash(bound.reference)) " in " (or_dash(bound.citation())) }
            @if let Some(descent) = bound.descent {
                br; small { (descent.name()) @if let Some(credit) = &bound.credit { ": " (credit) } }
            }
        }
    }
}
