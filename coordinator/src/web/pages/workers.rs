//! The workers seen in the last day, the troubled ones first.

use cwc_proto::view::Worker;
use maud::{Markup, html};

use crate::web::Shared;
use crate::web::failure::Result;
use crate::web::html::{advice, cut_short, table, tile, whole_clock};
use crate::web::layout::{Section, live, page};

const MOST_SHOWN: usize = 1000;
const ORDER: [&str; 4] = ["stalled", "working", "idle", "gone"];
const HEADINGS: [&str; 8] =
    ["Name", "State", "Back end", ">Threads", ">Mticks/s", ">Jobs", ">Finds", ">Seen"];
const FIRST_STEP: (&str, &str) = (
    "Start one, with the address that the coordinator listens on:",
    "cwc worker --coordinator URL",
);

pub async fn serve(source: Shared) -> Result<Markup> {
    let mut workers = source.workers().await?;
    workers.sort_by_key(|worker| ORDER.iter().position(|&state| state == worker.state));
    let present = &workers[..workers.partition_point(|worker| worker.state != "gone")];
    let sum = |field: fn(&Worker) -> f64| present.iter().map(field).fold(0.0, |a, b| a + b);
    let body = html! {
        h1 { "Workers" }
        p.lead { "A tick is a unit of counted work, of very roughly a nanosecond." }
        @if present.is_empty() {
            (advice("No worker is connected", &[FIRST_STEP]))
        } @else {
            .tiles {
                (tile("Connected", present.len(), html! { (workers.len() - present.len()) " gone" }))
                (tile("Jobs under way", sum(|w| w.running.into()), html! { "with room for " (sum(|w| w.threads.into())) }))
                (tile("Rate", millions(sum(|w| w.ticks_per_second)), "million ticks a second"))
            }
        }
        @if !workers.is_empty() {
            (table(&HEADINGS, html! { @for worker in workers.iter().take(MOST_SHOWN) { (row(worker)) } }))
        }
        (cut_short(MOST_SHOWN, workers.len()))
    };
    Ok(page(Section::Workers, "Workers", live("/workers"), body))
}

fn millions(ticks: f64) -> String {
    format!("{:.0}", ticks / 1e6)
}

fn row(worker: &Worker) -> Markup {
    html! {
        tr {
            td.text { (worker.name) }
            td { span class={ "badge " (worker.state) } { (worker.state) } }
            td { (worker.backend) }
            td.number { (worker.threads) }
            td.number { (millions(worker.ticks_per_second)) }
            td.number { (worker.jobs) }
            td.number { (worker.finds) }
            td.number { (whole_clock(worker.seconds_since_seen as f64)) " ago" }
        }
    }
}
