//! No file makes the reader panic, and whatever it accepts is a code that reads back.
//!
//! The first line of the input is the file's path.

#![no_main]

use std::path::Path;

use cwc_codes::{Format, Hints, Reading, read, read_each, write};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let (path, bytes) = input.split_at(input.iter().position(|&b| b == b'\n').map_or(0, |i| i + 1));
    let path = String::from_utf8_lossy(path);
    let hints = Hints { path: Some(Path::new(path.trim())), ..Hints::default() };
    read_each(bytes, hints, |_, reading| reading.iter().for_each(check));
});

fn check(reading: &Reading) {
    let (code, cell) = (&reading.code, reading.code.cell());
    if code.size() > 500 {
        return;
    }
    for (i, word) in code.words().iter().enumerate() {
        assert!(word.count_ones() == cell.w() && word & !cell.mask() == 0);
        assert!(code.words()[..i].iter().all(|other| (word ^ other).count_ones() >= cell.d()));
    }
    for format in Format::all().filter(|&f| f != Format::Orbit || reading.group.is_some()) {
        let (mut text, name) = (Vec::new(), code.file_name(format));
        write(&mut text, code, reading.group.as_ref(), format).unwrap();
        let again = read(&text, Hints { path: Some(Path::new(&name)), ..Hints::default() });
        assert_eq!(again.as_ref().map(|again| &again.code), Ok(code), "{format}");
    }
}
