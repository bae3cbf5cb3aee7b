//! A job on its thread. Nothing here waits for the network.

use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use cpu_time::ThreadTime;
use cwc_proto::v1;
use cwc_search::{Backend, Find, Findings, Job, JobError, Monitor};
use tokio_util::sync::CancellationToken;

use crate::courier::{Found, Outbox};

/// What other threads see of a running job.
pub struct Running {
    pub lease: u64,
    pub cancel: CancellationToken,
    ticks: AtomicU64,
    size: AtomicU64,
}

impl Running {
    pub fn new(lease: u64, cancel: CancellationToken) -> Arc<Self> {
        Arc::new(Self { lease, cancel, ticks: AtomicU64::new(0), size: AtomicU64::new(0) })
    }

    pub fn progress(&self) -> v1::Progress {
        let (ticks, size) = (self.ticks.load(Relaxed), self.size.load(Relaxed));
        v1::Progress { lease: self.lease, ticks, size, cpu_seconds: 0.0 }
    }

    pub fn run(
        &self,
        job: &Job,
        backend: Backend,
        outbox: Outbox,
    ) -> Result<(v1::Progress, Findings), JobError> {
        let mut watcher = Watcher {
            running: self,
            outbox,
            start: ThreadTime::now(),
            construction: String::new(),
        };
        let outcome = cwc_search::run(job, backend, &mut watcher)?;
        let progress = v1::Progress {
            lease: self.lease,
            ticks: outcome.ticks,
            cpu_seconds: watcher.start.elapsed().as_secs_f64(),
            size: outcome.size as u64,
        };
        Ok((progress, outcome.findings))
    }
}

struct Watcher<'a> {
    running: &'a Running,
    outbox: Outbox,
    start: ThreadTime,
    construction: String,
}

impl Monitor for Watcher<'_> {
    fn found(&mut self, find: Find) {
        self.running.size.store(find.words.len() as u64, Relaxed);
        let cpu_seconds = self.start.elapsed().as_secs_f64();
        self.outbox.post(Found { find, cpu_seconds, construction: self.construction.clone() });
    }

    fn constructed(&mut self, construction: &str) {
        construction.clone_into(&mut self.construction);
    }

    fn proceed(&mut self, ticks: u64) -> bool {
        self.running.ticks.store(ticks, Relaxed);
        !self.running.cancel.is_cancelled()
    }
}
