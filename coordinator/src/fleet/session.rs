//! One run of one worker.

use std::collections::HashMap;

use cwc_proto::v1;

use super::Hello;
use crate::scheduler::arm::MOST_RATE;
use crate::scheduler::{EXPIRY, Scheduler};

/// A job whose ticks stand still for this many seconds is shown as stalled.
pub const STALL: f64 = 15.0;

struct Held {
    lease: u64,
    granted: f64,
    ticks: u64,
    /// When `ticks` last rose.
    advanced: f64,
}

pub struct Session {
    pub hello: Hello,
    pub heard: f64,
    slots: HashMap<u32, Held>,
    joined: f64,
    /// The time of the last sighting, from which the next three count.
    sighted: Option<f64>,
    ticks: f64,
    jobs: u64,
    pub finds: u64,
}

impl Session {
    pub fn new(hello: Hello, now: f64) -> Self {
        let slots = HashMap::new();
        Self { hello, heard: now, slots, joined: now, sighted: None, ticks: 0.0, jobs: 0, finds: 0 }
    }

    pub fn holds(&self, slot: u32) -> bool {
        self.slots.contains_key(&slot)
    }

    pub fn hold(&mut self, slot: u32, lease: u64, now: f64) {
        self.slots.insert(slot, Held { lease, granted: now, ticks: 0, advanced: now });
    }

    pub fn finish(&mut self, scheduler: &mut Scheduler, request: &v1::NextRequest) -> Option<f64> {
        let held = self.slots.remove(&request.slot)?;
        let Some(end) = request.finished.filter(|end| end.lease == held.lease) else {
            // The reply that carried this lease was lost.
            scheduler.release(held.lease);
            return None;
        };
        // A claim to more time than has passed would let a worker use up a campaign's budget.
        let seconds = end.cpu_seconds.max(0.0).min(scheduler.now() - held.granted);
        scheduler.observe(held.lease, end.size as usize);
        request.findings.iter().for_each(|findings| scheduler.learn(held.lease, findings.into()));
        scheduler.finish(held.lease, end.ticks, seconds, !request.failure.is_empty());
        self.ticks += end.ticks.saturating_sub(held.ticks) as f64;
        self.jobs += 1;
        Some(seconds)
    }

    /// Returns the leases whose jobs should stop. A job from before a restart may as well finish.
    pub fn renew(&mut self, scheduler: &mut Scheduler, jobs: &[v1::Progress]) -> Vec<u64> {
        let jobs: HashMap<_, _> = jobs.iter().map(|job| (job.lease, job)).collect();
        let (now, mut cancelled) = (scheduler.now(), Vec::new());
        for held in self.slots.values_mut() {
            let Some(job) = jobs.get(&held.lease) else { continue };
            let size = job.size as usize;
            let goes_on = if job.ticks > held.ticks {
                self.ticks += (job.ticks - held.ticks) as f64;
                (held.ticks, held.advanced) = (job.ticks, now);
                scheduler.renew(held.lease, size)
            } else {
                now - held.advanced <= EXPIRY && scheduler.is_wanted(held.lease, size)
            };
            cancelled.extend((!goes_on).then_some(held.lease));
        }
        cancelled
    }

    pub fn release(&mut self, scheduler: &mut Scheduler) {
        self.slots.drain().for_each(|(_, held)| scheduler.release(held.lease));
    }

    pub fn running(&self) -> usize {
        self.slots.len()
    }

    pub fn stalled(&self, now: f64) -> usize {
        self.slots.values().filter(|held| now - held.advanced > STALL).count()
    }

    pub fn is_due(&self, now: f64, interval: f64) -> bool {
        self.sighted.is_none_or(|then| self.heard > then && now - then >= interval)
    }

    pub fn sighting(&mut self, now: f64) -> v1::Worker {
        let seconds = now - self.sighted.replace(now).unwrap_or(self.joined);
        let rate = std::mem::take(&mut self.ticks) / seconds.max(1.0);
        v1::Worker {
            name: self.hello.name.clone(),
            version: self.hello.version.clone(),
            backend: self.hello.backend.clone(),
            threads: self.hello.threads,
            running: self.running() as u32,
            stalled: self.stalled(now) as u32,
            ticks_per_second: rate.min(MOST_RATE * f64::from(self.hello.threads)),
            jobs: std::mem::take(&mut self.jobs),
            finds: std::mem::take(&mut self.finds),
            seconds_since_seen: (now - self.heard) as u64,
            present: true,
        }
    }

    pub fn restore(&mut self, unsaved: &v1::Worker) {
        self.jobs += unsaved.jobs;
        self.finds += unsaved.finds;
    }
}
