//! One slot's job, as the virtual clock sees it.

use std::sync::Arc;
use std::time::Duration;

use cwc_codes::{Cell, Group};
use cwc_proto::{Client, v1};
use cwc_search::Strategy;
use tokio::sync::Notify;
use tokio::task::JoinHandle;

use super::ahead::Ahead;
use crate::courier::{FIRST_WAIT, Found, Latest, next_wait};
use crate::lane::Lane;
use crate::{Event, Worker};

/// What taking a lease costs. Without it, jobs that end at once would stop the clock.
const LEASING: u64 = 1_000_000;

/// Times are ticks of the virtual clock.
pub struct Slot {
    pub lease: v1::Lease,
    ahead: Arc<Ahead>,
    task: JoinHandle<()>,
    granted: u64,
    cell: Option<Cell>,
    given: Option<Group>,
    latest: Latest,
    /// The size of the largest find that the clock has reached.
    size: usize,
    wait: Duration,
    /// When the finds in `latest` are reported.
    due: Option<u64>,
}

/// What is known of a job's end.
pub enum End {
    At(u64),
    After(u64),
}

impl Slot {
    pub fn start(
        worker: &Arc<Worker>,
        cores: &Arc<Lane>,
        changed: &Arc<Notify>,
        lease: v1::Lease,
        now: u64,
    ) -> Self {
        let ahead = Ahead::new(changed.clone(), worker.stop.child_token());
        let message = lease.job.clone().unwrap_or_default();
        let cell = cwc_proto::cell(message.cell).ok();
        let strategy = message.strategy.parse::<Strategy>().ok();
        let given =
            strategy.zip(cell).and_then(|(strategy, cell)| strategy.group_for(cell).cloned());
        let task = tokio::spawn(perform(worker.clone(), cores.clone(), ahead.clone(), message));
        let latest = Latest::default();
        Self {
            lease,
            ahead,
            task,
            granted: now,
            cell,
            given,
            latest,
            size: 0,
            wait: FIRST_WAIT,
            due: None,
        }
    }

    pub fn end(&self) -> End {
        let (record, began) = (self.ahead.record(), self.granted + LEASING);
        match &record.end {
            Some(Ok(outcome)) => End::At(began.saturating_add(outcome.ticks)),
            Some(Err(_)) => End::At(began.saturating_add(record.ticks)),
            None => End::After(began.saturating_add(record.ticks) - 1),
        }
    }

    /// Takes in what the job found up to `now`.
    pub fn catch_up(&mut self, worker: &Worker, now: u64) {
        let is_past = |find: &mut (u64, _)| (self.granted + LEASING).saturating_add(find.0) <= now;
        let finds: Vec<_> = {
            let finds = &mut self.ahead.record().finds;
            std::iter::from_fn(|| finds.pop_front_if(is_past)).collect()
        };
        for (_, found) in finds {
            self.cell.iter().for_each(|&cell| worker.tell(Event::Found(cell, &found)));
            self.size = self.size.max(found.size());
            self.latest.note(found, self.given.as_ref());
            self.due.get_or_insert(now.saturating_add(self.wait.as_nanos() as u64));
        }
    }

    /// The finds to report at `now`, at the pace of any worker.
    pub fn news(&mut self, now: u64) -> Vec<Arc<Found>> {
        if self.due.take_if(|due| *due <= now).is_none() {
            return Vec::new();
        }
        self.wait = next_wait(self.wait, self.size);
        self.latest.news()
    }

    pub fn progress(&self, now: u64) -> v1::Progress {
        let ticks = now - self.granted;
        let cpu_seconds = Duration::from_nanos(ticks).as_secs_f64();
        v1::Progress { lease: self.lease.id, ticks, cpu_seconds, size: self.size as u64 }
    }

    /// Ends the job at `now`. Whatever its thread did after that never happened.
    pub fn finish(&mut self, now: u64) -> v1::NextRequest {
        self.ahead.cancel.cancel();
        self.due = Some(now);
        let (mut finished, mut failure, mut findings) = (self.progress(now), String::new(), None);
        if matches!(self.end(), End::At(end) if end <= now) {
            match &self.ahead.record().end {
                Some(Ok(outcome)) => {
                    (finished.size, findings) =
                        (outcome.size as u64, Some((&outcome.findings).into()));
                }
                Some(Err(cause)) => cause.clone_into(&mut failure),
                None => {}
            }
        }
        v1::NextRequest { finished: Some(finished), failure, findings, ..Default::default() }
    }

    /// Waits for the job's thread, which must have been told to stop.
    pub async fn join(&mut self) {
        (&mut self.task).await.ok();
    }
}

async fn perform(worker: Arc<Worker>, cores: Arc<Lane>, ahead: Arc<Ahead>, message: v1::Job) {
    let (seeds, message, backend) = (&worker.seeds, &message, worker.options.backend);
    let fetch = |client: Client| async move { seeds.job(&client, message).await };
    let outcome = async {
        let job = ahead.cancel.run_until_cancelled(worker.link.patiently(&worker.stop, fetch));
        let (job, _) = job.await.ok_or("it was stopped")?.map_err(|s| s.message().to_owned())?;
        let ahead = ahead.clone();
        cores.run(move || ahead.run(&job, backend)).await.ok_or("the search panicked")?
    };
    ahead.end(outcome.await);
}
