//! What `cwc inspect` says of a code, within the little work that a visitor may cause.

use std::collections::VecDeque;
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use cwc_codes::inspect::{Inspection, inspect};
use maud::{Markup, html};
use tokio::task::spawn_blocking;
use tokio::time::timeout;

use crate::web::source::Source;

/// A larger code is not even loaded.
const MOST_WORDS: u64 = 50_000;
/// The steps for each question.
const EFFORT: u64 = 100_000_000;
/// The page does not wait longer for its turn behind downloads. It asks again by itself.
const PATIENCE: Duration = Duration::from_secs(3);
const REMEMBERED: usize = 256;

/// A page is fetched every few seconds. A hash stands for one code in any database, so every
/// coordinator of a process can share this.
static KNOWN: Mutex<VecDeque<(String, Markup)>> = Mutex::new(VecDeque::new());

pub async fn section(source: &Source, hash: &str, size: u64) -> Markup {
    if size > MOST_WORDS {
        return left_out(
            &format!("This page inspects no code of more than {MOST_WORDS} words."),
            hash,
        );
    } else if let Some(known) = recall(hash) {
        return known;
    }
    let Ok(Ok(held)) = timeout(PATIENCE, source.code(hash.to_owned())).await else {
        return left_out("The code could not be loaded just now.", hash);
    };
    let key = hash.to_owned();
    // The permit goes with the work, so only a few inspections run at once.
    let inspected = spawn_blocking(move || {
        let held = held;
        recall(&key).unwrap_or_else(|| {
            let markup = facts(&inspect(&held.code, EFFORT), &key);
            let mut known = KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
            known.truncate(REMEMBERED - 1);
            known.push_front((key, markup.clone()));
            markup
        })
    });
    inspected.await.unwrap_or_else(|_| left_out("The inspection failed.", hash))
}

fn recall(hash: &str) -> Option<Markup> {
    let known = KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
    known.iter().find(|(other, _)| other == hash).map(|(_, markup)| markup.clone())
}

fn facts(inspection: &Inspection, hash: &str) -> Markup {
    html! {
        dl.facts.card {
            @for (heading, lines) in inspection.facts() {
                dt { (heading) }
                dd { @for line in lines { div { (line) } } }
            }
        }
        p.note { "Point 0 is the rightmost bit." }
        @if !inspection.is_complete() { (left_out("A page may take only a little work.", hash)) }
    }
}

fn left_out(why: &str, hash: &str) -> Markup {
    html! { p.note { (why) " For more, run " code { "cwc inspect " (hash) } } }
}

#[cfg(test)]
mod tests {
    use cwc_codes::{Cell, Code};

    use super::*;

    #[test]
    fn the_page_says_what_it_left_out() {
        let fano =
            Code::new(Cell::new(7, 4, 3).unwrap(), vec![11, 22, 44, 88, 49, 98, 69]).unwrap();
        let [whole, hurried] =
            [EFFORT, 1].map(|effort| facts(&inspect(&fano, effort), "ab").into_string());
        assert!(whole.contains("a group of order 168") && !whole.contains("cwc inspect"));
        assert!(hurried.contains("left out") && hurried.contains("cwc inspect ab"));
    }
}
