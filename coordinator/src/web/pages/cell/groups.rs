//! The groups that have been raced on a cell.

use cwc_proto::view::Ledger;
use maud::{Markup, html};

use crate::web::html::table;

pub fn section(ledger: &Ledger) -> Markup {
    let rows = html! {
        @for group in &ledger.best {
            tr {
                td.number { (group.size) }
                td.number { (group.order) }
                td.text { (group.orbits) }
                td.text { (group.search()) }
            }
        }
    };
    html! {
        h2 { "Groups" }
        p { (ledger.headline()) ". The sizes are as workers report them." }
        (table(&[">Size", ">Order", "Orbits", "Search"], rows))
    }
}
