//! How old a page is, from the dates that it mentions.

use std::sync::LazyLock;

use html5gum::{Token, Tokenizer};
use regex_lite::Regex;

use super::Date;

const MONTHS: [&str; 12] =
    ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

/// The latest day or month, up to `today`, in the visible text of a page. It can be no older.
///
/// Dates are written `2026-11-05`, `5 November 2026`, `Nov 5, 2026` or `November 2026`.
pub fn page_date(html: &str, today: Date) -> Option<Date> {
    static DATE: LazyLock<Regex> = LazyLock::new(|| {
        let months = MONTHS.join("|");
        let month = format!(r"({months})(?:uary|ruary|ch|il|e|y|ust|t|tember|ober|ember)?\.?");
        let words = format!(r"(?:(\d\d?)\s+)?{month}\s+(?:(\d\d?),?\s+)?(\d{{4}})");
        Regex::new(&format!(r"\b(?:(\d{{4}}-\d\d-\d\d)|{words}\b)")).expect("a constant")
    });
    let text = visible(html).to_lowercase();
    let dates = DATE.captures_iter(&text).filter_map(|found| {
        if let Some(digits) = found.get(1) {
            return digits.as_str().parse().ok();
        }
        let month = 1 + MONTHS.iter().position(|&name| name == &found[3])?;
        let day = found.get(2).or(found.get(4)).map(|day| format!("-{}", day.as_str()));
        format!("{}-{month}{}", &found[5], day.unwrap_or_default()).parse().ok()
    });
    dates.filter(|&date| date <= today).max()
}

/// Without comments or scripts, where an archive notes the day of the visit.
fn visible(html: &str) -> String {
    let (mut text, mut hidden) = (String::new(), false);
    for Ok(token) in Tokenizer::new(html) {
        match token {
            Token::StartTag(tag) if &tag.name[..] == b"script" => hidden = true,
            Token::EndTag(tag) if &tag.name[..] == b"script" => hidden = false,
            Token::String(part) if !hidden => text += &(String::from_utf8_lossy(&part) + " "),
            _ => {}
        }
    }
    text
}
