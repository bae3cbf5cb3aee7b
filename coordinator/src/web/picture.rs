//! A code as a picture: a column for each word, with a square for each one.

use std::fmt::Write;

use axum::extract::Path;
use axum::http::header::{CACHE_CONTROL, CONTENT_TYPE};
use axum::response::IntoResponse;
use cwc_codes::Code;
use maud::{Markup, html};

use super::Shared;
use super::failure::Result;

/// Of a larger code, an even sample is drawn.
pub const MOST_WORDS: usize = 480;
const WORDS_A_BAND: usize = 160;
const GAP: usize = 3;
const PIXELS: usize = 10;

pub async fn serve(source: Shared, Path(hash): Path<String>) -> Result<impl IntoResponse> {
    let picture = draw(&source.code(hash).await?.code).into_string();
    Ok(([(CONTENT_TYPE, "image/svg+xml"), (CACHE_CONTROL, "private, max-age=86400")], picture))
}

fn draw(code: &Code) -> Markup {
    let (n, count) = (code.cell().n() as usize, code.size().min(MOST_WORDS));
    let bands = count.div_ceil(WORDS_A_BAND).max(1);
    let (width, height) = (count.div_ceil(bands), bands * (n + GAP) - GAP);
    let mut ones = String::new();
    for index in 0..count {
        let word = code.words()[(index as u64 * code.size() as u64 / count as u64) as usize];
        let (x, top) = (index % width, index / width * (n + GAP));
        for point in (0..n).filter(|point| word >> point & 1 == 1) {
            write!(ones, "M{x} {}h.9v.9h-.9z", top + point).ok();
        }
    }
    html! {
        svg xmlns="http://www.w3.org/2000/svg" viewBox={ "0 0 " (width) " " (height) }
            width=(width * PIXELS) height=(height * PIXELS) {
            @for band in 0..bands {
                rect y=(band * (n + GAP)) width=(width.min(count - band * width)) height=(n)
                    fill="#8092ad" fill-opacity=".13" {}
            }
            path d=(ones) fill="#3f74d8" {}
        }
    }
}
