//! Small pieces that several pages use.

use std::fmt::Display;

use cwc_proto::view::{Standing, clock};
use maud::{Markup, Render, html};

/// Each standing has a mark as well as a colour.
pub fn mark(standing: Standing) -> &'static str {
    match standing {
        Standing::Record => "★",
        Standing::Atlas => "☆",
        Standing::Optimal => "■",
        Standing::Tie => "=",
        Standing::Below => "▼",
        Standing::Unlisted | Standing::Missing => "",
    }
}

pub fn badge(standing: Standing) -> Markup {
    html! { span class={ "badge " (standing.name()) } { (mark(standing)) " " (standing.name()) } }
}

pub fn cell_link(n: u32, d: u32, w: u32) -> Markup {
    html! { a href={ "/cells/" (n) "," (d) "," (w) } { "A(" (n) "," (d) "," (w) ")" } }
}

pub fn or_dash(value: Option<impl Display>) -> String {
    value.map_or("–".to_owned(), |value| value.to_string())
}

/// `stored` is in RFC 3339.
pub fn time(stored: &str) -> Markup {
    html! { time datetime=(stored) { (stored.replace('T', " ").trim_end_matches('Z')) } }
}

/// For a whole number of seconds.
pub fn whole_clock(seconds: f64) -> String {
    clock(seconds).replace(".0s", "s")
}

/// A heading that starts with `>` is that of a column of numbers.
pub fn table(headings: &[&str], rows: Markup) -> Markup {
    html! {
        .scroll tabindex="0" {
            table.list {
                thead { tr {
                    @for heading in headings {
                        th.number[heading.starts_with('>')] { (heading.trim_start_matches('>')) }
                    }
                } }
                tbody { (rows) }
            }
        }
    }
}

/// Says so if a list of `all` entries stops at `shown`.
pub fn cut_short(shown: usize, all: usize) -> Markup {
    html! { @if all > shown { p.note { "These are " (shown) " of " (all) ". The JSON has them all." } } }
}

pub fn tile(label: &str, value: impl Render, remark: impl Render) -> Markup {
    html! { .tile { small { (label) } b { (value) } small { (remark) } } }
}

/// Says that there is nothing to show, and which commands change that.
pub fn advice(title: &str, steps: &[(&str, &str)]) -> Markup {
    html! {
        section.advice {
            h2 { (title) }
            @for (purpose, command) in steps { p { (purpose) } pre { code { (command) } } }
        }
    }
}
