//! No campaign file makes its reader panic, or gives more cells than the limit.
//!
//! The reader belongs to the binary, so its files are included here, with `files` stood in for.

#![no_main]
#![allow(dead_code)]

use std::path::Path;

#[path = "../../cli/src/campaign"]
mod campaign {
    mod document;
    mod entry;
    pub mod file;
    pub mod goals;
    mod group;
    mod overrides;
}

#[path = "../../cli/src/flags"]
mod flags {
    pub mod time;
}

mod files {
    use std::cell::RefCell;
    use std::path::Path;

    thread_local!(pub static INPUT: RefCell<Vec<u8>> = RefCell::default());

    /// Any other file than the campaign's is a group.
    pub fn read(path: &Path, _: u64) -> anyhow::Result<Vec<u8>> {
        Ok(if path == "campaign" { INPUT.take() } else { b"(1,2,3)".to_vec() })
    }

    pub fn name(path: &Path) -> String {
        path.display().to_string()
    }
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    files::INPUT.set(input.to_vec());
    if let Ok(plan) = campaign::file::read(Path::new("campaign")) {
        assert!((1..=campaign::goals::MAX_CELLS).contains(&plan.goals.len()));
        assert!(plan.goals.iter().all(|goal| cwc_proto::cell(goal.cell).is_ok()));
    }
});
