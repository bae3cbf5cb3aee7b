//! A job, and how to run it.

use std::cell::RefCell;

use cwc_codes::Cell;

use super::strategy::Strategy;
use crate::base::space::Space;
use crate::base::{Allowance, BYTES_A_WORD};
use crate::catalogue::{Batch, Findings};
use crate::kernel::Backend;
use crate::strategies::frame::{Brief, Find, Report, Search, Seed};
use crate::work::Work;

/// Everything that decides a search. The same job gives the same finds on any CPU.
#[derive(Clone, Debug)]
pub struct Job {
    pub cell: Cell,
    pub strategy: Strategy,
    /// What these must be depends on the strategy's [`Role`](crate::Role).
    pub seeds: Vec<Seed>,
    /// Only `orbit` reads it.
    pub batch: Batch,
    pub seed: u64,
    /// In ticks: counted work, of very roughly a nanosecond each.
    pub budget: u64,
    /// The size of the cell's best code when the job was made.
    pub best: usize,
    /// Only larger codes are reported.
    pub floor: usize,
    /// The job ends at this size.
    pub target: Option<usize>,
    /// The cap on the job's memory, in bytes.
    pub memory: u64,
}

impl Job {
    /// With no seeds and no batch, for a cell with no code.
    pub fn new(cell: Cell, strategy: Strategy, budget: u64) -> Self {
        let (seeds, batch, target, memory) = (Vec::new(), Batch::default(), None, 1 << 30);
        Self { cell, strategy, seeds, batch, seed: 1, budget, best: 0, floor: 0, target, memory }
    }

    /// A job of this cell, kept to `cap` bytes, ends when its code has so many words.
    pub fn most_words(cell: Cell, cap: u64) -> usize {
        Allowance::new(0, usable(cell, cap), &|_| false).most_words()
    }
}

/// The bytes that a job may reckon with. Listing keeps a bit of each word for each depth and each
/// number of shared points, which for heavy words must be held to a fifth of the cap.
fn usable(cell: Cell, cap: u64) -> u64 {
    let light = cell.canonical();
    let table_bytes = u64::from(light.w() * (light.lambda().unwrap_or(0) + 2)) / 8;
    cap.min((cap / 5 / table_bytes.max(1)).saturating_mul(BYTES_A_WORD))
}

/// The caller's side of a running job.
pub trait Monitor {
    /// Each find is larger than the last, or than the last that has the user's whole group.
    fn found(&mut self, find: Find);
    /// Says in words what construction the finds that follow start from.
    fn constructed(&mut self, _construction: &str) {}
    /// Polled about once a millisecond with the ticks spent; `false` stops the job.
    fn proceed(&mut self, ticks: u64) -> bool;
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outcome {
    pub ticks: u64,
    /// The largest code that the job held, reported or not.
    pub size: usize,
    pub findings: Findings,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum JobError {
    #[error("{0} has no two words far enough apart, so there is nothing to search")]
    Trivial(Cell),
    #[error("`{strategy}` on {cell} needs {needs}")]
    Seed { strategy: &'static str, cell: Cell, needs: &'static str },
    #[error("a benchmark needs from 2 to {most} words, not {size}")]
    Size { size: usize, most: usize },
}

/// Runs a job until its budget is spent, its target is met, its strategy has nothing left to try,
/// or the monitor stops it.
pub fn run(job: &Job, backend: Backend, monitor: &mut dyn Monitor) -> Result<Outcome, JobError> {
    let space = Space::of(job.cell).ok_or(JobError::Trivial(job.cell))?;
    let role = job.strategy.role();
    let start = &role.start(job.cell, job.seeds.first()).ok_or(JobError::Seed {
        strategy: job.strategy.name(),
        cell: job.cell,
        needs: role.needs(),
    })?;
    let monitor = RefCell::new(monitor);
    let proceed = |ticks| monitor.borrow_mut().proceed(ticks);
    let report = |report: Report| match report {
        Report::Find(find) => monitor.borrow_mut().found(find),
        Report::Construction(text) => monitor.borrow_mut().constructed(text),
    };
    let allowance = Allowance::new(job.budget, usable(job.cell, job.memory), &proceed);
    let work =
        Work { options: job.strategy.options(), ..Work::new(space, backend, job.seed, allowance) };
    let Job { cell, seed, best, floor, target, .. } = *job;
    let (group, seeds, batch) = (job.strategy.group_for(cell), &job.seeds, &job.batch);
    let mut search = Search::new(
        work,
        Brief {
            cell,
            group,
            rules: &job.strategy.rules,
            seeds,
            batch,
            seed,
            start,
            best,
            floor,
            target,
        },
        &report,
    );
    // Running out of budget is as good an end as running out of ideas.
    let _ = (job.strategy.method().run)(&mut search);
    Ok(Outcome { ticks: search.all_ticks(), size: search.size(), findings: search.findings })
}
