//! No table or page makes a reader panic, or gives a figure that cannot be true.

#![no_main]

use cwc_codes::reference::{read_csv, read_page};
use cwc_codes::upper::johnson;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let date = "2026".parse().unwrap();
    let sheet = read_csv(input, "fuzz", Some(date)).unwrap_or_default();
    let page = read_page(&String::from_utf8_lossy(input), "fuzz", date);
    for reference in sheet.references.iter().chain(&page.references) {
        let lower = reference.lower.unwrap_or(1);
        assert!(u128::from(lower) <= johnson(reference.cell));
        assert!(reference.upper.is_none_or(|upper| lower <= upper));
        assert_eq!(reference.cell, reference.cell.canonical());
    }
});
