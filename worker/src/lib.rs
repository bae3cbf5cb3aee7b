//! Leases jobs from a coordinator, runs them on threads, and reports what they find.

mod courier;
mod heartbeat;
mod replay;
mod retry;
mod running;
mod seeds;
mod slot;

use std::num::NonZeroUsize;
use std::sync::Arc;
use std::time::Duration;

use cwc_proto::{Client, v1};
use cwc_search::Backend;
use tokio::sync::Semaphore;
use tokio::task::JoinSet;
use tokio_util::sync::CancellationToken;
use tokio_util::task::TaskTracker;
use tonic::Status;

use self::heartbeat::Roster;
pub use self::replay::replay;
use self::seeds::Seeds;

/// How many jobs a thread may be ahead of the delivery of its finds.
const BACKLOG: usize = 8;

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Stored as the finder of its codes.
    pub name: String,
    pub threads: NonZeroUsize,
    pub backend: Backend,
    /// Work on this campaign only, and end with it.
    pub campaign: Option<u64>,
    /// End after this long without a job.
    pub exit_when_idle: Option<Duration>,
}

impl Options {
    pub fn new(name: String, threads: NonZeroUsize, backend: Backend) -> Self {
        Self { name, threads, backend, campaign: None, exit_when_idle: None }
    }
}

/// What the threads of one worker share.
struct Worker {
    client: Client,
    options: Options,
    signature: u64,
    seeds: Seeds,
    roster: Roster,
    couriers: TaskTracker,
    backlog: Arc<Semaphore>,
    /// The first reason why a find was lost.
    loss: std::sync::OnceLock<Status>,
    stop: CancellationToken,
}

/// Works until `stop` is cancelled or the options say to end, and then delivers what it holds.
///
/// It waits for a coordinator that is away. It fails if it is refused, or must abandon a find.
pub async fn run(client: Client, options: Options, stop: &CancellationToken) -> Result<(), Status> {
    let threads = options.threads.get();
    let worker = Arc::new(Worker {
        client,
        signature: cwc_search::signature(options.backend),
        options,
        seeds: Seeds::default(),
        roster: Roster::default(),
        couriers: TaskTracker::new(),
        backlog: Arc::new(Semaphore::new(threads * BACKLOG)),
        loss: std::sync::OnceLock::new(),
        stop: stop.child_token(),
    });
    let _stop_on_drop = worker.stop.clone().drop_guard();
    tokio::spawn(heartbeat::keep_up(worker.clone()));
    let slots: JoinSet<_> = (0..threads).map(|_| slot::work(worker.clone())).collect();
    let outcomes = slots.join_all().await;
    worker.couriers.close();
    worker.couriers.wait().await;
    if let campaign @ Some(_) = worker.options.campaign {
        // Has the coordinator save the campaign's counters, the last finds' gains included.
        let request = v1::NextRequest { leaving: true, campaign, ..Default::default() };
        worker.client.work().next(request).await.ok();
    }
    outcomes.into_iter().chain(worker.loss.get().cloned().map(Err)).collect()
}
