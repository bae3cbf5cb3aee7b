//! A researcher's own files, and the questions asked of them, run as a user runs them.

#[allow(dead_code, reason = "the other program uses the rest")]
#[path = "../publishing/desk.rs"]
mod desk;
mod files;
mod inspect;

use std::path::{Path, PathBuf};

use desk::Desk;

fn input(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/reading/inputs").join(name)
}

fn desk_with(names: &[&str]) -> Desk {
    let desk = Desk::new();
    for name in names {
        desk.put(name, std::fs::read(input(name)).unwrap());
    }
    desk
}
