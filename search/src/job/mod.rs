//! The public face: jobs, strategies by name, signatures and the benchmark.

pub mod bench;
pub mod core;
pub mod counted;
mod given;
#[cfg(feature = "lists")]
pub mod lists;
pub mod oversize;
pub mod run;
pub mod signature;
pub mod strategy;
