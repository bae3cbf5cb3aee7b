//! Workers that speak the real protocol, and sleep instead of searching.

use std::collections::HashMap;
use std::hash::{BuildHasher, RandomState};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use cwc_proto::{Client, v1};
use cwc_search::{Backend, Standing, Strategy};
use tokio::sync::Notify;
use tokio::time::{sleep, timeout};
use tonic::transport::Endpoint;
use tonic::{Code, Status};

/// The coordinator lengthens jobs by this for each slot.
const SLOT_TIME: Duration = Duration::from_millis(3);

#[derive(Default)]
pub struct Swarm {
    pub job_time: Duration,
    /// Jobs end as soon as they are leased.
    pub flat_out: AtomicBool,
    pub joins: AtomicU64,
    pub leases: AtomicU64,
    /// Of each call for a job since the list was last taken.
    pub latencies: Mutex<Vec<Duration>>,
    workers: Mutex<Vec<Arc<Worker>>>,
}

struct Worker {
    client: Client,
    hello: v1::JoinRequest,
    /// By slot, with the means to cancel each.
    jobs: Mutex<HashMap<u32, (v1::Lease, Arc<Notify>)>>,
    /// When it last joined.
    joined: tokio::sync::Mutex<Option<Instant>>,
}

fn share_of(time: Duration) -> Duration {
    time.mul_f64(RandomState::new().hash_one(()) as f64 / u64::MAX as f64)
}

/// A result for each group of the job's batch, and as many new groups as it asks for.
fn findings(job: &v1::Job) -> Option<v1::Findings> {
    let (batch, degree, hasher) = (job.batch.as_ref()?, job.cell?.n, RandomState::new());
    let mut races = v1::Races::default();
    for (group, &depth) in batch.groups.iter().zip(&batch.depths) {
        let size = (hasher.hash_one(group.name) % job.best.max(1)) as u32;
        races.push(group.name, Standing { depth, size, ..Standing::default() });
    }
    let group = |number: u32| v1::NamedGroup {
        name: hasher.hash_one(number),
        degree,
        generators: (1..=3 * degree).map(|point| (point % degree) as u8).collect(),
        order: 8 << (number % 7),
        orbits: 1 + number % 4,
        most_fixed: number % 5 * degree / 10,
        is_mathieu: false,
    };
    let met = (0..batch.most_new).map(group).collect();
    Some(v1::Findings { met, related: Vec::new(), races: Some(races) })
}

impl Swarm {
    /// The workers start at random over one job's time, each on a connection of its own.
    pub fn start(url: &str, workers: u64, threads: u32) -> Arc<Self> {
        let job_time = SLOT_TIME * threads * workers as u32;
        let swarm = Arc::new(Self { job_time, ..Self::default() });
        let signature = cwc_search::signature(Backend::best());
        for session in 1..=workers {
            let hello = v1::JoinRequest {
                session,
                protocol: cwc_proto::PROTOCOL,
                version: env!("CARGO_PKG_VERSION").to_owned(),
                signature,
                name: format!("load-{session}"),
                threads,
                strategies: Strategy::all().iter().map(|s| s.name().to_owned()).collect(),
                ..Default::default()
            };
            let client =
                Client::new(Endpoint::from_shared(url.to_owned()).unwrap().connect_lazy(), None);
            let (jobs, joined) = Default::default();
            let worker = Arc::new(Worker { client, hello, jobs, joined });
            swarm.workers.lock().unwrap().push(worker.clone());
            tokio::spawn(swarm.clone().beat(worker.clone()));
            for slot in 0..threads {
                tokio::spawn(swarm.clone().work(worker.clone(), slot));
            }
        }
        swarm
    }

    /// What `pick` takes from each lease that is held.
    pub fn survey<T>(&self, pick: impl Fn(&v1::Lease) -> Option<T>) -> Vec<T> {
        let mut picked = Vec::new();
        for worker in self.workers.lock().unwrap().iter() {
            picked
                .extend(worker.jobs.lock().unwrap().values().filter_map(|(lease, _)| pick(lease)));
        }
        picked
    }

    /// Joins and backs off as a real worker does.
    async fn call<T, F: Future<Output = Result<T, Status>>>(
        &self,
        worker: &Worker,
        call: impl Fn() -> F,
    ) -> T {
        let mut pause = Duration::from_millis(100);
        loop {
            let start = Instant::now();
            match call().await {
                Ok(reply) => return reply,
                Err(status) if status.code() == Code::Aborted => {
                    let mut joined = worker.joined.lock().await;
                    if *joined < Some(start)
                        && worker.client.work().join(worker.hello.clone()).await.is_ok()
                    {
                        *joined = Some(Instant::now());
                        self.joins.fetch_add(1, Relaxed);
                    }
                }
                Err(_) => {
                    sleep(pause + share_of(pause)).await;
                    pause = Duration::from_millis(2500).min(2 * pause);
                }
            }
        }
    }

    async fn work(self: Arc<Self>, worker: Arc<Worker>, slot: u32) {
        let mut request =
            v1::NextRequest { session: worker.hello.session, slot, ..Default::default() };
        sleep(share_of(self.job_time)).await;
        loop {
            let start = Instant::now();
            let reply = self
                .call(&worker, || async { worker.client.work().next(request.clone()).await })
                .await;
            self.latencies.lock().unwrap().push(start.elapsed());
            (request.finished, request.findings) = (None, None);
            let Some(lease) = reply.into_inner().lease else {
                sleep(Duration::from_secs(1)).await;
                continue;
            };
            self.leases.fetch_add(1, Relaxed);
            request.findings = lease.job.as_ref().and_then(findings);
            let (id, cancel, start) = (lease.id, Arc::new(Notify::new()), Instant::now());
            if !self.flat_out.load(Relaxed) {
                worker.jobs.lock().unwrap().insert(slot, (lease, cancel.clone()));
                timeout(self.job_time, cancel.notified()).await.ok();
                worker.jobs.lock().unwrap().remove(&slot);
            }
            let (ticks, cpu_seconds) =
                (start.elapsed().as_nanos() as u64, start.elapsed().as_secs_f64());
            request.finished = Some(v1::Progress { lease: id, ticks, cpu_seconds, size: 0 });
        }
    }

    async fn beat(self: Arc<Self>, worker: Arc<Worker>) {
        let mut interval = share_of(Duration::from_secs(1));
        for ticks in 1.. {
            sleep(interval).await;
            let progress = |(lease, _): &(v1::Lease, _)| v1::Progress {
                lease: lease.id,
                ticks,
                ..Default::default()
            };
            let jobs: Vec<_> = worker.jobs.lock().unwrap().values().map(progress).collect();
            if jobs.is_empty() {
                interval = Duration::from_secs(1);
                continue;
            }
            let request = v1::HeartbeatRequest { session: worker.hello.session, jobs };
            let reply = self
                .call(&worker, || async { worker.client.work().heartbeat(request.clone()).await });
            let reply = reply.await.into_inner();
            let jobs = worker.jobs.lock().unwrap();
            let cancelled = jobs.values().filter(|(lease, _)| reply.cancelled.contains(&lease.id));
            cancelled.for_each(|(_, cancel)| cancel.notify_one());
            interval = Duration::from_secs_f64(reply.interval_seconds);
        }
    }

    /// Ends every job now.
    pub fn cancel_all(&self) {
        for worker in self.workers.lock().unwrap().iter() {
            worker.jobs.lock().unwrap().values().for_each(|(_, cancel)| cancel.notify_one());
        }
    }
}
