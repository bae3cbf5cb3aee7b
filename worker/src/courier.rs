//! Delivers one job's finds while its thread searches on, skipping those that a burst outdates.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use cwc_codes::{Cell, Group};
use cwc_proto::v1;
use cwc_search::{Batch, Find, Job, Seed, Strategy};
use tokio::sync::watch;
use tokio_util::sync::DropGuard;

use crate::delivery::{PATIENCE, deliver};
use crate::{Event, Worker};

/// How long the first find waits for better ones. The wait doubles with each delivery.
pub const FIRST_WAIT: Duration = Duration::from_millis(100);
const LONGEST_WAIT: Duration = Duration::from_secs(1);
/// After a large find it is longer, so that verifying takes a small share of the time.
const WAIT_A_WORD: Duration = Duration::from_micros(50);
const LONGEST_LARGE_WAIT: Duration = Duration::from_secs(10);

pub struct Found {
    pub find: Find,
    pub cpu_seconds: f64,
    pub construction: String,
}

impl Found {
    pub fn size(&self) -> usize {
        self.find.words.len()
    }
}

/// The finds worth delivering: the last with the user's whole group, the last with a large group
/// and the last with any, which others may build on, and the largest.
#[derive(Default)]
pub struct Latest {
    wanted: Option<Arc<Found>>,
    lendable: Option<Arc<Found>>,
    symmetric: Option<Arc<Found>>,
    largest: Option<Arc<Found>>,
    /// The size of the largest so far.
    size: usize,
}

impl Latest {
    pub fn note(&mut self, found: Arc<Found>, given: Option<&Group>) {
        if given.is_some() && found.find.group.as_ref() == given {
            self.wanted = Some(found.clone());
        }
        if found.size() <= self.size {
            return;
        }
        if let Some(group) = &found.find.group {
            if Seed::is_worth_lending(group, found.size()) {
                self.lendable = Some(found.clone());
            }
            self.symmetric = Some(found.clone());
        }
        (self.size, self.largest) = (found.size(), Some(found));
    }

    /// Takes those that have come since the last call, smallest first.
    pub fn news(&mut self) -> Vec<Arc<Found>> {
        let all = [&mut self.lendable, &mut self.symmetric, &mut self.largest, &mut self.wanted];
        let mut finds: Vec<_> = all.into_iter().filter_map(Option::take).collect();
        finds.sort_by_key(|found| found.size());
        finds.dedup_by(|a, b| Arc::ptr_eq(a, b));
        finds
    }
}

/// Where a job leaves its finds. Dropping it sends the rest at once.
pub struct Outbox {
    worker: Arc<Worker>,
    cell: Cell,
    given: Option<Group>,
    latest: watch::Sender<Mutex<Latest>>,
    _ended: DropGuard,
}

impl Outbox {
    /// Starts a courier for `lease`, once there is room in the worker's backlog.
    pub async fn open(worker: &Arc<Worker>, lease: v1::Lease, job: &Job) -> Self {
        let place = Arc::new(worker.backlog.clone().acquire_owned().await);
        let (latest, mut finds) = watch::channel(Mutex::<Latest>::default());
        let ended = worker.stop.child_token();
        let outbox = Self {
            worker: worker.clone(),
            cell: job.cell,
            given: job.strategy.group_for(job.cell).cloned(),
            latest,
            _ended: ended.clone().drop_guard(),
        };
        let (couriers, worker) = (&worker.couriers, worker.clone());
        couriers.spawn(async move {
            let (mut wait, mut delivered) = (FIRST_WAIT, 0);
            while finds.changed().await.is_ok() {
                ended.run_until_cancelled(tokio::time::sleep(wait)).await;
                let news =
                    finds.borrow_and_update().lock().unwrap_or_else(PoisonError::into_inner).news();
                for found in news {
                    delivered = found.size().max(delivered);
                    let (report, place) = (report(&worker, &lease, &found), place.clone());
                    worker.at_risk.fetch_add(1, Relaxed);
                    let sender = worker.clone();
                    let delivery = worker.couriers.spawn(async move {
                        deliver(&sender, report).await;
                        drop(place);
                    });
                    // A delivery that hangs must not keep a better find from the spool.
                    worker.stop.run_until_cancelled(tokio::time::timeout(PATIENCE, delivery)).await;
                }
                wait = next_wait(wait, delivered);
            }
        });
        outbox
    }

    pub fn post(&self, found: Found) {
        let found = Arc::new(found);
        self.worker.tell(Event::Found(self.cell, &found));
        self.latest.send_modify(|latest| {
            let latest = latest.get_mut().unwrap_or_else(PoisonError::into_inner);
            latest.note(found, self.given.as_ref());
        });
    }
}

/// The wait for better finds that follows one of `wait`, once `size` words have been delivered.
pub fn next_wait(wait: Duration, size: usize) -> Duration {
    let earned = WAIT_A_WORD.saturating_mul(size as u32).min(LONGEST_LARGE_WAIT);
    LONGEST_WAIT.min(2 * wait).max(earned)
}

pub fn report(worker: &Worker, lease: &v1::Lease, found: &Found) -> v1::ReportChunk {
    let n = lease.job.as_ref().and_then(|job| job.cell).unwrap_or_default().n;
    let strategy = lease.job.as_ref().and_then(|job| job.strategy.parse::<Strategy>().ok());
    let width = n.div_ceil(8) as usize;
    let mut words = Vec::with_capacity(width * found.find.words.len());
    for word in &found.find.words {
        words.extend_from_slice(&word.to_le_bytes()[..width.min(size_of_val(word))]);
    }
    v1::ReportChunk {
        // The session is a secret, so it is filled in on the way and never reaches the spool.
        session: 0,
        campaign: lease.campaign,
        discovery: Some(v1::Discovery {
            job: lease.job.as_ref().map(|job| replaying(job, &found.find)),
            signature: strategy.map_or(0, |strategy| strategy.signature()),
            cpu_seconds: found.cpu_seconds,
            construction: found.construction.clone(),
        }),
        finder: worker.options.name.clone(),
        group: found.find.group.as_ref().map(Into::into),
        words,
    }
}

/// The job with just the groups that it needs, to find these words again.
fn replaying(job: &v1::Job, find: &Find) -> v1::Job {
    let batch = find.heats.clone().map(|heats| (&Batch::replaying(heats)).into());
    v1::Job { batch, ..job.clone() }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cycle(order: u8) -> Option<Group> {
        let turn = (1..=order).map(|point| point % order).collect();
        Group::new(order.into(), vec![turn]).ok().filter(|_| order > 1)
    }

    /// The sizes that are delivered of finds with these sizes and orders, under a user's group of 5.
    fn news(latest: &mut Latest, burst: &[(usize, u8)]) -> Vec<usize> {
        for &(size, order) in burst {
            let find = Find { words: vec![0; size], group: cycle(order), heats: None };
            let found = Found { find, cpu_seconds: 0.0, construction: String::new() };
            latest.note(Arc::new(found), cycle(5).as_ref());
        }
        latest.news().iter().map(|found| found.size()).collect()
    }

    #[test]
    fn a_burst_keeps_its_last_find_of_each_kind() {
        let latest = &mut Latest::default();
        assert_eq!(news(latest, &[(1, 3), (2, 3), (3, 2), (4, 2), (5, 1), (6, 1)]), [2, 4, 6]);
        assert_eq!(news(latest, &[]), [0; 0]);
        assert_eq!(news(latest, &[(2, 5), (7, 1), (3, 5)]), [3, 7]);
        assert_eq!(news(latest, &[(8, 5)]), [8]);
    }
}
