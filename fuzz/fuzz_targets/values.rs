//! No typed value makes its parser panic: cells, dates, times, strategies, tokens and connection
//! strings. What can be printed reads back.

#![no_main]

use std::fmt::Display;
use std::str::FromStr;

#[path = "../../coordinator/src/store/links/conninfo.rs"]
mod conninfo;
#[path = "../../cli/src/flags/time.rs"]
mod time;

libfuzzer_sys::fuzz_target!(|text: &str| {
    reads_back::<cwc_codes::Cell>(text);
    reads_back::<cwc_codes::reference::Date>(text);
    reads_back::<cwc_search::Strategy>(text);
    text.parse::<cwc_proto::Token>().ok();
    assert!(!time::duration(text).is_ok_and(|time| time.is_zero()));
    if conninfo::is_conninfo(text) {
        assert!(!conninfo::parse(text).is_err_and(|error| error.contains("SECRET")));
    }
});

fn reads_back<T: FromStr + Display + PartialEq>(text: &str) {
    if let Ok(value) = text.parse::<T>() {
        assert!(value.to_string().parse::<T>().is_ok_and(|again| again == value), "{value}");
    }
}
