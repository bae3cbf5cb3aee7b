//! Leases jobs from a coordinator, runs them on threads, and reports what they find.

mod courier;
mod delivery;
mod gate;
mod heartbeat;
mod lane;
mod link;
mod replay;
mod running;
mod seeds;
mod slot;
mod spool;

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use cwc_proto::{Client, v1};
use cwc_search::{Backend, Strategy};
use tokio::sync::Semaphore;
use tokio::task::JoinSet;
use tokio_util::sync::CancellationToken;
use tokio_util::task::TaskTracker;
use tonic::Status;

use self::gate::Gate;
use self::heartbeat::Roster;
use self::link::Link;
pub use self::replay::replay;
use self::seeds::Seeds;

/// How many jobs a thread may be ahead of the delivery of its finds.
const BACKLOG: usize = 8;
/// How long a worker with a spool goes on trying to report after it is told to stop.
const FAREWELL: Duration = Duration::from_secs(3);
/// Before a cutoff, time is kept for this many deliveries like the slowest so far.
const LAST_DELIVERIES: u32 = 2;
const CUTOFF_INTERVAL: Duration = Duration::from_millis(20);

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
    /// End then, and take only jobs that fit before it.
    pub deadline: Option<Instant>,
    /// Return then, even if that gives up large finds. Searching ends early enough to deliver
    /// them, by what earlier ones took. When it ends for time, the caller's token is cancelled.
    pub cutoff: Option<Instant>,
    /// The strategies to run, whatever their settings.
    pub strategies: Vec<Strategy>,
    /// The folder for finds that cannot be delivered at once.
    pub spool: Option<PathBuf>,
}

impl Options {
    pub fn new(name: String, threads: NonZeroUsize, backend: Backend) -> Self {
        Self {
            name,
            threads,
            backend,
            campaign: None,
            exit_when_idle: None,
            deadline: None,
            cutoff: None,
            strategies: Strategy::all(),
            spool: None,
        }
    }
}

/// What the threads of one worker share.
struct Worker {
    link: Link,
    options: Options,
    seeds: Seeds,
    roster: Roster,
    gate: Gate,
    couriers: TaskTracker,
    backlog: Arc<Semaphore>,
    /// Finds that are neither delivered nor in the spool.
    at_risk: AtomicUsize,
    stop: CancellationToken,
    /// Cancelled at the cutoff.
    cut_off: CancellationToken,
}

/// Works until `stop` is cancelled or the options say to end, and then delivers what it holds.
///
/// `clients` lead to coordinators of one database; it turns from one that fails to the next, and
/// waits if all are away. It fails if it is refused, or must abandon a find.
pub async fn run(
    clients: Vec<Client>,
    options: Options,
    stop: &CancellationToken,
) -> Result<(), Status> {
    let (threads, signature) =
        (options.threads.get(), cwc_search::joining_signature(options.backend));
    let hello = v1::JoinRequest {
        session: getrandom::u64().map_err(|error| Status::internal(error.to_string()))?,
        protocol: cwc_proto::PROTOCOL,
        version: env!("CARGO_PKG_VERSION").to_owned(),
        signature,
        name: options.name.clone(),
        backend: options.backend.name().to_owned(),
        threads: threads as u32,
        strategies: options.strategies.iter().map(|strategy| strategy.name().to_owned()).collect(),
    };
    let worker = Arc::new(Worker {
        link: Link::new(clients, hello)?,
        options,
        seeds: Seeds::default(),
        roster: Roster::default(),
        gate: Gate::new(),
        couriers: TaskTracker::new(),
        backlog: Arc::new(Semaphore::new(threads * BACKLOG)),
        at_risk: AtomicUsize::new(0),
        stop: stop.child_token(),
        cut_off: CancellationToken::new(),
    });
    let _stop_on_drop = worker.stop.clone().drop_guard();
    tokio::spawn(heartbeat::keep_up(worker.clone()));
    tokio::spawn(heartbeat::watch_clock(worker.clone()));
    if worker.options.spool.is_some() {
        worker.couriers.spawn(delivery::keep_draining(worker.clone()));
    }
    if let Some(cutoff) = worker.options.cutoff {
        tokio::spawn(keep_to(cutoff, worker.clone(), stop.clone()));
    }
    let overdue = async {
        worker.stop.cancelled().await;
        tokio::time::sleep(FAREWELL).await;
    };
    let mut outcome = Ok(());
    tokio::select! {
        () = work(&worker, &mut outcome) => {}
        () = overdue, if worker.options.spool.is_some() => {}
    }
    match worker.at_risk.load(Relaxed) {
        0 => outcome,
        lost => {
            outcome.and(Err(Status::unavailable(format!("codes not delivered or kept: {lost}"))))
        }
    }
}

async fn keep_to(cutoff: Instant, worker: Arc<Worker>, caller: CancellationToken) {
    let last = worker.options.deadline.map_or(cutoff, |deadline| deadline.min(cutoff));
    while !worker.stop.is_cancelled() {
        let now = Instant::now();
        if now >= last || now + LAST_DELIVERIES * worker.gate.slowest() >= cutoff {
            caller.cancel();
        }
        worker.stop.run_until_cancelled(tokio::time::sleep(CUTOFF_INTERVAL)).await;
    }
    if Instant::now() >= last {
        caller.cancel();
    }
    tokio::time::sleep_until(cutoff.into()).await;
    worker.cut_off.cancel();
}

async fn work(worker: &Arc<Worker>, outcome: &mut Result<(), Status>) {
    let threads = worker.options.threads.get() as u32;
    let mut slots: JoinSet<_> = (0..threads).map(|slot| slot::work(worker.clone(), slot)).collect();
    while let Some(ended) = slots.join_next().await {
        if let Ok(Err(status)) = ended {
            *outcome = Err(status);
        }
    }
    if worker.options.spool.is_some() {
        // Nothing is gained by waiting for the coordinator: the spool holds what it misses.
        worker.stop.cancel();
    }
    worker.couriers.close();
    worker.couriers.wait().await;
    let request = v1::LeaveRequest { session: worker.link.session() };
    worker.link.once(|client| async move { client.work().leave(request).await }).await.ok();
}
