//! The way to a code, a stop for each cell that it passed through.

use cwc_proto::view::Code;
use maud::{Markup, html};

use crate::web::html::{cell_link, time};

/// Of a longer stay in one cell, the middle is folded away.
const OPEN_STEPS: usize = 4;

/// `ancestry` has the newest code first.
pub fn list(ancestry: &[Code]) -> Markup {
    let stays = ancestry.chunk_by(|a, b| (a.n, a.d, a.w) == (b.n, b.d, b.w));
    html! {
        ol.ancestry.card {
            @for stay in stays {
                li {
                    @if let [first, ..] = stay { b { (cell_link(first.n, first.d, first.w)) } }
                    @match stay {
                        [newest, middle @ .., oldest] if stay.len() > OPEN_STEPS => {
                            (step(newest))
                            details {
                                summary { (middle.len()) " steps between" }
                                @for code in middle { (step(code)) }
                            }
                            (step(oldest))
                        }
                        _ => @for code in stay { (step(code)) },
                    }
                }
            }
        }
    }
}

fn step(code: &Code) -> Markup {
    html! {
        .step {
            a href={ "/codes/" (code.hash) "/bits" } download title="Download this code" { (code.size) }
            span { (code.origin()) @if !code.stored.is_empty() { br; small { (time(&code.stored)) " UTC" } } }
        }
    }
}
