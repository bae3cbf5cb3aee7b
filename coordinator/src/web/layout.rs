//! The frame around every page.

use cwc_proto::view::plain_lines;
use maud::{DOCTYPE, Markup, PreEscaped, html};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Section {
    Bounds,
    Open,
    Records,
    Campaigns,
    Workers,
    Kissing,
    None,
}

const MENU: [(Section, &str, &str); 6] = [
    (Section::Bounds, "/", "Bounds"),
    (Section::Open, "/open/gap", "Open cells"),
    (Section::Records, "/records", "Records"),
    (Section::Campaigns, "/campaigns", "Campaigns"),
    (Section::Workers, "/workers", "Workers"),
    (Section::Kissing, "/kissing", "Kissing"),
];

/// A page that keeps itself up to date.
pub struct Live<'a> {
    /// Where the script finds the page again.
    pub path: &'a str,
    /// The route under `/api` that has the same data.
    pub json: &'a str,
}

pub fn page(section: Section, title: &str, live: Option<Live>, body: Markup) -> Markup {
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                title { (title) " · cwc" }
                link rel="icon" href="/icon.svg";
                link rel="stylesheet" href="/style.css";
                @if live.is_some() { script defer src="/live.js" {} }
            }
            body {
                header {
                    a.brand href="/" { img src="/icon.svg" alt="" width="20" height="20"; "cwc" }
                    nav {
                        @for (place, path, name) in MENU {
                            a href=(path) aria-current=[(place == section).then_some("page")] { (name) }
                        }
                    }
                    span #pulse role="status" {}
                }
                main data-live=[live.as_ref().map(|live| live.path)] { (body) }
                footer {
                    "cwc " (env!("CARGO_PKG_VERSION"))
                    @if let Some(live) = live { " · " a href={ "/api" (live.json) } { "JSON" } }
                }
            }
        }
    };
    // Control characters in a name could turn the text around it.
    PreEscaped(plain_lines(&page.into_string()))
}

/// For a page that the script finds at `path`, and whose data is at `/api` and `path`.
pub fn live(path: &str) -> Option<Live<'_>> {
    Some(Live { path, json: path })
}
