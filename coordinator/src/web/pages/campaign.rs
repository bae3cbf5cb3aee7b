//! One campaign: its progress, what each strategy gained, and its cells.

use std::collections::HashMap;

use axum::extract::Path;
use cwc_proto::view::{Bound, CampaignReport, Goal, Spending, Standing, clock, strategy_name};
use maud::{Markup, html};

use super::campaigns::{budget, name, state};
use crate::web::Shared;
use crate::web::claims::staleness;
use crate::web::failure::Result;
use crate::web::html::{badge, cell_link, cut_short, or_dash, table, tile};
use crate::web::layout::{Section, live, page};

const CELL_HEADINGS: [&str; 11] = [
    "Cell",
    ">Size",
    "Standing",
    ">Gain",
    ">Start",
    ">Reference",
    "Dated",
    ">Target",
    ">Left",
    ">CPU",
    ">Last gain",
];
const MOST_SHOWN: usize = 2000;

pub async fn serve(source: Shared, Path(id): Path<String>) -> Result<Markup> {
    let CampaignReport { campaign, cells, strategies, .. } = source.campaign(&id).await?;
    let known = source.table().await?;
    let bounds: HashMap<_, _> = known.bounds.iter().map(|b| ((b.n, b.d, b.w), b)).collect();
    let bound = |cell: &Goal| bounds.get(&(cell.n, cell.d, cell.w)).copied();
    let count = |test: fn(&Goal) -> bool| cells.iter().filter(|cell| test(cell)).count();
    let body = html! {
        .heading { h1 { (name(&campaign)) } (state(&campaign)) }
        p.lead {
            "Campaign " (campaign.id) ", priority " (campaign.priority) ", seed " (or_dash(campaign.seed))
            @if let Some(time) = campaign.time_left() { "; " (time) " left" }
        }
        .tiles {
            (tile("Time", clock(campaign.wall_seconds), budget(&campaign)))
            (tile("Jobs", campaign.jobs, html! { (clock(campaign.cpu_seconds)) " of CPU" }))
            (tile("Cells that gained", count(|cell| cell.size > cell.start), html! { "of " (cells.len()) }))
            (tile("Above the reference", count(|cell| cell.standing() == Standing::Record), html! {
                "of " (count(|cell| cell.reference.is_some())) " that have one"
            }))
        }
        h2 { "Gain by strategy" }
        @if strategies.is_empty() {
            p.note { "No job has finished yet. Jobs need a worker: " code { "cwc worker --coordinator URL" } }
        } @else {
            (spending(&strategies))
        }
        h2 { "Cells" }
        (staleness(cells.iter().filter_map(bound)))
        (table(&CELL_HEADINGS, html! { @for cell in cells.iter().take(MOST_SHOWN) { (row(cell, bound(cell))) } }))
        (cut_short(MOST_SHOWN, cells.len()))
    };
    let path = format!("/campaigns/{}", campaign.id);
    Ok(page(Section::Campaigns, &name(&campaign), live(&path), body))
}

fn spending(strategies: &[Spending]) -> Markup {
    let most_gain = strategies.iter().map(|strategy| strategy.gain).fold(1, u64::max);
    let most_time = strategies.iter().map(|strategy| strategy.cpu_seconds).fold(1e-9, f64::max);
    let rows = html! {
        @for Spending { strategy, jobs, cpu_seconds, gain, .. } in strategies {
            tr {
                td.text { (strategy_name(strategy)) }
                td.number { (gain) }
                td.bar { progress.gain value=(gain) max=(most_gain) {} }
                td.number { (clock(*cpu_seconds)) }
                td.bar { progress value=(cpu_seconds) max=(most_time) {} }
                td.number { (jobs) }
            }
        }
    };
    table(&["Strategy", ">Words gained", "", ">CPU", "", ">Jobs"], rows)
}

fn row(cell: &Goal, bound: Option<&Bound>) -> Markup {
    html! {
        tr {
            td { (cell_link(cell.n, cell.d, cell.w)) }
            td.number { b { (cell.size) } }
            td {
                (badge(cell.standing()))
                @if let Some(size) = cell.ruled { " " (size) " under the rules" }
                @if cell.standing() == Standing::Record && cell.size == cell.upper { " " (badge(Standing::Optimal)) }
            }
            td.number.gain { @if cell.size > cell.start { "+" (cell.size - cell.start) } }
            td.number { (cell.start) }
            td.number { (or_dash(cell.reference)) }
            td { (or_dash(bound.and_then(|bound| bound.reference_date.as_ref()))) }
            td.number { (or_dash(cell.target)) }
            td.number { (or_dash(cell.left)) }
            td.number { (clock(cell.cpu_seconds)) }
            td.number { (or_dash(cell.seconds_since_gain.map(|age| clock(age as f64) + " ago"))) }
        }
    }
}
