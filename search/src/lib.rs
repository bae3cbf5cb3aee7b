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
