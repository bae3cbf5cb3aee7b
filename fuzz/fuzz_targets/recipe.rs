//! No damage to stored words makes their reader panic.
//!
//! Bytes of 255 separate the recipes of a chain, and each starts with its n, d and w.

#![no_main]

use cwc_codes::derive::recipe::follow;
use cwc_codes::{Cell, Code};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let link = |bytes: &[u8]| {
        let (&[n, d, w], recipe) = bytes.split_first_chunk()?;
        Some((Cell::new(n.into(), d.into(), w.into()).ok()?, recipe.to_vec()))
    };
    let chain: Vec<_> = input.split(|&byte| byte == 255).filter_map(link).collect();
    if let (Some(words), Some((cell, _))) = (follow(&chain), chain.last()) {
        assert_eq!(words.len() % cell.n().div_ceil(8) as usize, 0);
        Code::from_bytes(*cell, &words).ok();
    }
});
