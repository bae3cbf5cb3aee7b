//! No file of a group makes the reader panic, and a group that it accepts travels as text.
//!
//! The first byte of the input gives the number of points.

#![no_main]

use cwc_search::Strategy;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((&first, bytes)) = input.split_first() else { return };
    let n = u32::from(first % 128) + 1;
    let Ok(group) = cwc_codes::read_group(bytes, n) else { return };
    for images in group.generators() {
        let mut sorted = images.clone();
        sorted.sort_unstable();
        assert!(sorted.into_iter().map(u32::from).eq(0..n));
    }
    if let Ok(strategy) = Strategy::under(&group) {
        assert!(strategy.to_string().parse::<Strategy>().is_ok_and(|again| again == strategy));
    }
});
