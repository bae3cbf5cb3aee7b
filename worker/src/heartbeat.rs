//! Renews the worker's leases, and stops the jobs that the coordinator no longer wants.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use cwc_proto::v1;
use tokio::sync::Notify;

use crate::Worker;
use crate::running::Running;

const FIRST_INTERVAL: Duration = Duration::from_millis(250);

/// The jobs that are running.
#[derive(Default)]
pub struct Roster {
    /// With the time at which the last one ended.
    jobs: Mutex<(Vec<Arc<Running>>, Option<Instant>)>,
    hurry: Notify,
}

impl Roster {
    fn lock(&self) -> MutexGuard<'_, (Vec<Arc<Running>>, Option<Instant>)> {
        self.jobs.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn add(&self, job: Arc<Running>) {
        self.lock().0.push(job);
    }

    pub fn remove(&self, lease: u64) {
        let (jobs, ended) = &mut *self.lock();
        jobs.retain(|job| job.lease != lease);
        *ended = Some(Instant::now());
    }

    /// Brings the next heartbeat forward: a new best may have made other jobs pointless.
    pub fn hurry(&self) {
        self.hurry.notify_one();
    }
}

pub async fn keep_up(worker: Arc<Worker>) {
    let (start, mut interval) = (Instant::now(), FIRST_INTERVAL);
    while !worker.stop.is_cancelled() {
        tokio::time::timeout(interval, worker.roster.hurry.notified()).await.ok();
        let (jobs, ended) = worker.roster.lock().clone();
        if jobs.is_empty() {
            let idle = ended.unwrap_or(start).elapsed();
            if worker.options.exit_when_idle.is_some_and(|limit| idle >= limit) {
                worker.stop.cancel();
            }
            continue;
        }
        let request =
            v1::HeartbeatRequest { jobs: jobs.iter().map(|job| job.progress()).collect() };
        // Jobs go on while the coordinator is away.
        let Ok(reply) = worker.client.work().heartbeat(request).await else { continue };
        let v1::HeartbeatReply { cancelled, interval_seconds } = reply.into_inner();
        jobs.iter()
            .filter(|job| cancelled.contains(&job.lease))
            .for_each(|job| job.cancel.cancel());
        interval = Duration::try_from_secs_f64(interval_seconds).unwrap_or(FIRST_INTERVAL);
    }
}
