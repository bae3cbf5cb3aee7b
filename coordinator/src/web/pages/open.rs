//! The open cells, in the order that says where more CPU time may pay.

use axum::extract::Path;
use axum::http::StatusCode;
use cwc_proto::view::{Bound, Order, clock};
use maud::{Markup, html};

use crate::web::Shared;
use crate::web::failure::{Failure, Result};
use crate::web::html::{advice, badge, cell_link, cut_short, or_dash, table, time};
use crate::web::layout::{Live, Section, page};

const HEADINGS: [&str; 8] =
    ["Cell", ">Size", "Standing", ">Reference", ">Upper bound", ">Gap", ">CPU", "Last gain"];
const MOST_SHOWN: usize = 200;

pub async fn serve(source: Shared, Path(name): Path<String>) -> Result<Markup> {
    let order: Order =
        name.parse().map_err(|cause: &str| Failure::new(StatusCode::NOT_FOUND, cause))?;
    let known = source.table().await?;
    let mut open = Vec::from_iter(known.bounds.iter().filter(|bound| bound.is_open()).cloned());
    order.sort(&mut open);
    let query = format!(
        "cwc bounds --open --sort {name} --top 50 --format csv | cwc campaign submit - --cpu-time 100h"
    );
    let body = html! {
        .heading {
            h1 { "Open cells" }
            nav.tabs aria-label="Order" {
                @for (other, name, _) in Order::ALL {
                    a href={ "/open/" (name) } aria-current=[(other == order).then_some("page")] { (name) }
                }
            }
        }
        p.lead { (order.meaning()) }
        (table(&HEADINGS, html! { @for bound in open.iter().take(MOST_SHOWN) { (row(bound)) } }))
        (cut_short(MOST_SHOWN, open.len()))
        (advice("Search them", &[("Make a campaign of the first fifty:", &query)]))
    };
    let live = Live { path: &format!("/open/{name}"), json: "/bounds" };
    Ok(page(Section::Open, "Open cells", Some(live), body))
}

fn row(bound: &Bound) -> Markup {
    html! {
        tr {
            td { (cell_link(bound.n, bound.d, bound.w)) }
            td.number { b { (or_dash(bound.size)) } }
            td { (badge(bound.standing)) }
            td.number { (or_dash(bound.reference)) }
            td.number { (or_dash(bound.upper)) }
            td.number { (or_dash(bound.gap_text())) }
            td.number { (clock(bound.cpu_seconds)) }
            td { @if let Some(gained) = &bound.last_gain { (time(gained)) } @else { "–" } }
        }
    }
}
