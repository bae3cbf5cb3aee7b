//! Renews the worker's leases, and stops the jobs that the coordinator no longer wants.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use cwc_proto::{Client, v1};
use tokio::sync::Notify;

use crate::Worker;
use crate::running::Running;

const FIRST_INTERVAL: Duration = Duration::from_millis(250);
const CLOCK_INTERVAL: Duration = Duration::from_millis(100);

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
    let mut interval = FIRST_INTERVAL;
    while !worker.stop.is_cancelled() {
        tokio::time::timeout(interval, worker.roster.hurry.notified()).await.ok();
        let jobs = worker.roster.lock().0.clone();
        if jobs.is_empty() {
            continue;
        }
        let beat = |client: Client| {
            let jobs = jobs.iter().map(|job| job.progress()).collect();
            let request = v1::HeartbeatRequest { session: worker.link.session(), jobs };
            async move { client.work().heartbeat(request).await }
        };
        // Jobs go on while the coordinator is away.
        let Ok(reply) = worker.link.patiently(&worker.stop, beat).await else { continue };
        let v1::HeartbeatReply { cancelled, interval_seconds } = reply.into_inner();
        jobs.iter()
            .filter(|job| cancelled.contains(&job.lease))
            .for_each(|job| job.cancel.cancel());
        interval = Duration::try_from_secs_f64(interval_seconds).unwrap_or(FIRST_INTERVAL);
    }
}

/// Stops the worker at its deadline, or once it has been idle for too long.
pub async fn watch_clock(worker: Arc<Worker>) {
    let start = Instant::now();
    while !worker.stop.is_cancelled() {
        tokio::time::sleep(CLOCK_INTERVAL).await;
        let (jobs, ended) = &*worker.roster.lock();
        let idle = if jobs.is_empty() { ended.unwrap_or(start).elapsed() } else { Duration::ZERO };
        if worker.options.exit_when_idle.is_some_and(|limit| idle >= limit) {
            tracing::info!("stopping, for want of jobs");
            worker.stop.cancel();
        } else if worker.options.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            tracing::info!("stopping, as the time is up");
            worker.stop.cancel();
        }
    }
}
