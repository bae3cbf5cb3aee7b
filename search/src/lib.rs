//! Search strategies for constant-weight codes. Pure: no I/O, no threads, no clock.
//!
//! [`run`] takes a [`Job`] and reports its finds to a [`Monitor`].

mod bench;
mod bits;
mod design;
mod dice;
mod field;
mod job;
mod kernel;
mod list;
mod orbits;
mod pack;
mod role;
mod search;
mod signature;
mod space;
mod strategies;
mod strategy;
mod symmetry;
mod tabu;
#[cfg(test)]
mod testing;

pub use bench::{BENCH_CELLS, Bench};
pub use job::{Find, Job, JobError, Monitor, Outcome, Seed, run};
pub use kernel::{Backend, UnknownBackend};
pub use role::Role;
pub use signature::signature;
pub use strategy::{Strategy, StrategyError};

pub(crate) fn knob(name: &str, default: usize) -> usize {
    static ALL: std::sync::OnceLock<Vec<(String, usize)>> = std::sync::OnceLock::new();
    let all = ALL.get_or_init(|| {
        std::env::vars()
            .filter_map(|(k, v)| Some((k.strip_prefix("K_")?.to_owned(), v.parse().ok()?)))
            .collect()
    });
    all.iter().find(|(k, _)| k == name).map_or(default, |(_, v)| *v)
}
pub(crate) fn trace(line: impl FnOnce() -> String) {
    if knob("TRACE", 0) > 0 {
        eprintln!("{}", line());
    }
}
pub static COUNTS: [std::sync::atomic::AtomicU64; 4] =
    [const { std::sync::atomic::AtomicU64::new(0) }; 4];
pub(crate) fn count(at: usize, by: u64) {
    COUNTS[at].fetch_add(by, std::sync::atomic::Ordering::Relaxed);
}
