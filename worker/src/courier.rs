//! Delivers one job's finds while its thread searches on, skipping those that a burst outdates.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use cwc_proto::v1;
use cwc_search::{Find, Seed, Strategy};
use tokio::sync::watch;
use tokio_util::sync::DropGuard;

use crate::Worker;
use crate::delivery::{PATIENCE, deliver};

/// How long the first find waits for better ones. The wait doubles with each delivery.
const FIRST_WAIT: Duration = Duration::from_millis(100);
const LONGEST_WAIT: Duration = Duration::from_secs(1);
/// After a large find it is longer, so that verifying takes a small share of the time.
const WAIT_A_WORD: Duration = Duration::from_micros(50);
const LONGEST_LARGE_WAIT: Duration = Duration::from_secs(10);

pub struct Found {
    pub find: Find,
    pub cpu_seconds: f64,
    pub construction: String,
}

/// The finds worth delivering: the last with a large group and the last with any, which others may
/// build on, and the last of all.
#[derive(Clone, Default)]
struct Latest {
    lendable: Option<Arc<Found>>,
    symmetric: Option<Arc<Found>>,
    largest: Option<Arc<Found>>,
}

impl Latest {
    fn note(&mut self, found: Found) {
        let found = Arc::new(found);
        if let Some(group) = &found.find.group {
            if Seed::is_worth_lending(group, found.find.words.len()) {
                self.lendable = Some(found.clone());
            }
            self.symmetric = Some(found.clone());
        }
        self.largest = Some(found);
    }

    /// Those with more than `delivered` words, smallest first. `delivered` is brought up to date.
    fn news(self, delivered: &mut usize) -> Vec<Arc<Found>> {
        let mut finds: Vec<_> =
            [self.lendable, self.symmetric, self.largest].into_iter().flatten().collect();
        finds.retain(|found| {
            let size = found.find.words.len();
            size > std::mem::replace(delivered, size.max(*delivered))
        });
        finds
    }
}

/// Where a job leaves its finds. Dropping it sends the rest at once.
pub struct Outbox {
    latest: watch::Sender<Latest>,
    _ended: DropGuard,
}

impl Outbox {
    /// Starts a courier for `lease`, once there is room in the worker's backlog.
    pub async fn open(worker: &Arc<Worker>, lease: v1::Lease) -> Self {
        let place = Arc::new(worker.backlog.clone().acquire_owned().await);
        let (latest, mut finds) = watch::channel(Latest::default());
        let ended = worker.stop.child_token();
        let outbox = Self { latest, _ended: ended.clone().drop_guard() };
        let (couriers, worker) = (&worker.couriers, worker.clone());
        couriers.spawn(async move {
            let (mut wait, mut delivered) = (FIRST_WAIT, 0);
            while finds.changed().await.is_ok() {
                ended.run_until_cancelled(tokio::time::sleep(wait)).await;
                let latest = finds.borrow_and_update().clone();
                for found in latest.news(&mut delivered) {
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
                let earned = WAIT_A_WORD.saturating_mul(delivered as u32).min(LONGEST_LARGE_WAIT);
                wait = LONGEST_WAIT.min(2 * wait).max(earned);
            }
        });
        outbox
    }

    pub fn post(&self, found: Found) {
        self.latest.send_modify(|latest| latest.note(found));
    }
}

fn report(worker: &Worker, lease: &v1::Lease, found: &Found) -> v1::ReportChunk {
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
            job: lease.job.clone(),
            signature: strategy.map_or(0, |strategy| strategy.signature()),
            cpu_seconds: found.cpu_seconds,
            construction: found.construction.clone(),
        }),
        finder: worker.options.name.clone(),
        group: found.find.group.as_ref().map(Into::into),
        words,
    }
}

#[cfg(test)]
mod tests {
    use cwc_codes::Group;

    use super::*;

    #[test]
    fn a_burst_keeps_its_last_finds_with_a_large_group_a_small_one_and_none() {
        let mut latest = Latest::default();
        for (size, order) in [(1, 3), (2, 3), (3, 2), (4, 2), (5, 1), (6, 1)] {
            let turn = (1..=order).map(|point| point % order).collect();
            let group = Group::new(order.into(), vec![turn]).ok().filter(|_| order > 1);
            latest.note(Found {
                find: Find { words: vec![0; size], group },
                cpu_seconds: 0.0,
                construction: String::new(),
            });
        }
        let sizes = |mut delivered| -> Vec<_> {
            latest.clone().news(&mut delivered).iter().map(|found| found.find.words.len()).collect()
        };
        assert_eq!([sizes(0), sizes(4), sizes(6)], [vec![2, 4, 6], vec![6], vec![]]);
    }
}
