//! Search strategies for constant-weight codes. Pure: no I/O, no threads, no clock.
//!
//! [`run`] takes a [`Job`] and reports its finds to a [`Monitor`].
//!
//! The modules are layers. Each imports only from those before it in this list:
//! `base`, `kernel`, `work`, `algebra`, `catalogue`, `engines`, `roots`, `strategies`, `job`.

mod algebra;
mod base;
mod catalogue;
mod engines;
mod job;
mod kernel;
mod roots;
mod strategies;
#[cfg(test)]
mod testing;
mod work;

pub use base::options::{OptionError, OptionRow, Options, Scope};
pub use catalogue::{
    Batch, Coverage, Entry, Findings, Heat, MOST_DEPTH, Raced, Rungs, Standing, Traits, heat_ticks,
};
pub use job::bench::{BENCH_CELLS, Bench};
pub use job::core::Core;
pub use job::counted::Counted;
#[cfg(feature = "lists")]
#[doc(hidden)]
pub use job::lists::List;
pub use job::oversize::Oversize;
pub use job::run::{Job, JobError, Monitor, Outcome, run};
pub use job::signature::signature;
pub use job::strategy::{Strategy, StrategyError};
pub use kernel::{Backend, UnknownBackend};
pub use strategies::frame::{Demand, Find, Role, Seed};
