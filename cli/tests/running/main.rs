//! The binary as users run it: searches, campaigns and fleets of real processes.

#![cfg(unix)]

mod campaign;
mod databases;
mod faults;
mod fleet;
mod home;
mod manners;
mod nodes;
mod pages;
mod repeats;
mod search;
mod security;
mod steering;
mod wire;
mod worker;

use std::io::Write;

/// Says that a test is left out for want of `what`, which CI must have.
fn skip(what: &str) {
    assert!(std::env::var("CI").as_deref() != Ok("true"), "CI must have {what}");
    // Written past the test harness, which hides what a passing test prints.
    std::io::stderr().write_all(format!("skipped: this needs {what}\n").as_bytes()).unwrap();
}
