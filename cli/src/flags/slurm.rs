//! What Slurm has allotted to this process, if it started it.

use std::num::NonZeroUsize;
use std::str::FromStr;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

fn variable<T: FromStr>(name: &str) -> Option<T> {
    std::env::var(name).ok()?.trim().parse().ok()
}

/// Not every cluster confines a job to its cores.
pub fn cores() -> Option<NonZeroUsize> {
    variable("SLURM_CPUS_PER_TASK").or_else(|| variable("SLURM_CPUS_ON_NODE"))
}

/// Read once, so that a later change of the clock does no harm. A time that has passed counts for
/// nothing, since the job's limit may have been raised.
pub fn time_left() -> Option<Duration> {
    let end = UNIX_EPOCH.checked_add(Duration::from_secs(variable("SLURM_JOB_END_TIME")?))?;
    end.duration_since(SystemTime::now()).ok()
}
