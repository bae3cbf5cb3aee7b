//! The date of a copy of the page. It errs on the old side, which can only cause a warning.

use anyhow::Result;
use cwc_codes::reference::{Date, page_date};

/// The earliest that can be written, so that nobody takes it for a real one.
const UNDATED: &str = "1900";

/// With a line that says where the date comes from.
pub fn mirror(html: &str, modified: Option<&str>) -> Result<(Date, String)> {
    let today = Date::today();
    // The server's date comes second, since copying a file renews it.
    let (date, kind, why) =
        match (page_date(html, today), modified.and_then(|m| page_date(m, today))) {
            (Some(date), _) => (date, "note", "the latest date in the page"),
            (None, Some(date)) => (date, "note", "when the server's file last changed"),
            (None, None) => (UNDATED.parse()?, "warning", "as the page gives no date"),
        };
    Ok((date, format!("{kind}: the figures are dated {date}, {why}; --date gives another")))
}
