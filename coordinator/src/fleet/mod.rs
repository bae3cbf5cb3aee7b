//! The workers of this coordinator and the leases that each holds. Pure, like the scheduler.

mod hello;
mod session;
#[cfg(test)]
mod tests;

use std::collections::HashMap;

use cwc_proto::v1;
use tonic::Status;

pub use self::hello::Hello;
use self::session::Session;
use crate::base::error::{Error, Result};
use crate::scheduler::{EXPIRY, Scheduler, Terms};

const MAX_WORKERS: usize = 20_000;
const MAX_SLOTS: usize = 1_000_000;
/// Jobs lengthen to keep to this many a second: 10,000 slots get jobs of 30 s.
const JOBS_A_SECOND: f64 = 1000.0 / 3.0;
/// Jobs are as long as if this many times the running ones were running, if there are the slots.
const RAMP: f64 = 2.0;
/// Workers state their own threads, so their number cannot lengthen jobs past this.
const MOST_SECONDS: f64 = 300.0;
const HEARTBEATS_A_SECOND: f64 = 800.0;
/// The longest is what lets an improvement redirect everyone within two seconds.
const HEARTBEAT_SECONDS: (f64, f64) = (0.25, 1.25);
const SIGHTINGS_A_SECOND: f64 = 100.0;
const SIGHTING_SECONDS: (f64, f64) = (1.0, 20.0);

pub type SessionId = u64;

#[derive(Default)]
pub struct Fleet {
    sessions: HashMap<SessionId, Session>,
    slots: usize,
    /// Last words on those that have left, and sightings that could not be saved.
    unsaved: Vec<(SessionId, v1::Worker)>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Census {
    pub workers: usize,
    pub slots: usize,
    pub running: usize,
    pub stalled: usize,
}

impl Fleet {
    pub fn join(&mut self, id: SessionId, hello: Hello, now: f64) -> Result<()> {
        if self.sessions.contains_key(&id) {
            return Ok(());
        }
        if self.sessions.len() >= MAX_WORKERS || self.slots + hello.threads as usize > MAX_SLOTS {
            let limit = format!("{MAX_WORKERS} workers and {MAX_SLOTS} threads");
            return Err(Status::unavailable(format!("a coordinator takes at most {limit}")).into());
        }
        tracing::info!(worker = hello.name, hello.threads, hello.backend, "a worker joined");
        self.slots += hello.threads as usize;
        self.sessions.insert(id, Session::new(hello, now));
        Ok(())
    }

    fn session(&mut self, id: SessionId, now: f64) -> Result<&mut Session> {
        let session = self.sessions.get_mut(&id).ok_or_else(|| Status::aborted("join first"))?;
        session.heard = now;
        Ok(session)
    }

    /// The least length of a job, and so of the wait for one, at this size of fleet.
    pub fn shortest_job(&self) -> f64 {
        (self.slots as f64 / JOBS_A_SECOND).min(MOST_SECONDS)
    }

    /// Ends what the slot holds. Returns the CPU seconds of its job, if the request finishes it.
    pub fn finish(
        &mut self,
        scheduler: &mut Scheduler,
        request: &v1::NextRequest,
    ) -> Result<Option<f64>> {
        let session = self.session(request.session, scheduler.now())?;
        if request.slot >= session.hello.threads {
            return Err(Error::invalid("the worker joined with fewer threads"));
        }
        Ok(session.finish(scheduler, request))
    }

    pub fn lease(
        &mut self,
        scheduler: &mut Scheduler,
        request: &v1::NextRequest,
    ) -> Option<v1::Lease> {
        // Slots that have nothing to do put no load on the coordinator.
        let shortest =
            self.shortest_job().min(RAMP * scheduler.lease_count() as f64 / JOBS_A_SECOND);
        let session = self.sessions.get_mut(&request.session)?;
        let longest = request.seconds_left.unwrap_or(f64::INFINITY);
        if request.leaving || longest <= 0.0 || session.holds(request.slot) {
            return None;
        }
        let campaign = request.campaign.map(|id| id as i64);
        let strategies = &session.hello.strategies;
        let terms = Terms { campaign, strategies, shortest, longest, slots: self.slots };
        let lease = scheduler.lease(Some(&terms))?;
        session.hold(request.slot, lease.id, scheduler.now());
        Some(lease)
    }

    pub fn heartbeat(
        &mut self,
        scheduler: &mut Scheduler,
        request: &v1::HeartbeatRequest,
    ) -> Result<v1::HeartbeatReply> {
        let (least, most) = HEARTBEAT_SECONDS;
        let interval_seconds =
            (self.sessions.len() as f64 / HEARTBEATS_A_SECOND).clamp(least, most);
        let session = self.session(request.session, scheduler.now())?;
        Ok(v1::HeartbeatReply {
            cancelled: session.renew(scheduler, &request.jobs),
            interval_seconds,
        })
    }

    pub fn credit(&mut self, id: SessionId) {
        if let Some(session) = self.sessions.get_mut(&id) {
            session.finds += 1;
        }
    }

    pub fn leave(&mut self, scheduler: &mut Scheduler, id: SessionId) {
        if let Some(mut session) = self.remove(id) {
            tracing::info!(worker = session.hello.name, "a worker left");
            session.release(scheduler);
            let last = v1::Worker { present: false, ..session.sighting(scheduler.now()) };
            self.unsaved.push((id, last));
        }
    }

    /// Forgets silent workers. Their leases expire by themselves.
    pub fn expire(&mut self, now: f64) {
        let silent = self.sessions.iter().filter(|(_, session)| now - session.heard > EXPIRY);
        for id in silent.map(|(&id, _)| id).collect::<Vec<_>>() {
            if let Some(session) = self.remove(id) {
                tracing::warn!(worker = session.hello.name, "a worker fell silent");
            }
        }
    }

    fn remove(&mut self, id: SessionId) -> Option<Session> {
        let session = self.sessions.remove(&id)?;
        self.slots -= session.hello.threads as usize;
        Some(session)
    }

    /// What the database should now be told. `jobs` and `finds` count from the last sighting.
    pub fn sightings(&mut self, now: f64) -> Vec<(SessionId, v1::Worker)> {
        let (least, most) = SIGHTING_SECONDS;
        let interval = (self.sessions.len() as f64 / SIGHTINGS_A_SECOND).clamp(least, most);
        let due = self.sessions.iter_mut().filter(|(_, session)| session.is_due(now, interval));
        let due = due.map(|(&id, session)| (id, session.sighting(now)));
        self.unsaved.drain(..).chain(due).collect()
    }

    /// Takes back sightings that were not saved, keeping one a worker.
    pub fn restore(&mut self, sightings: Vec<(SessionId, v1::Worker)>) {
        for (id, sighting) in sightings {
            match self.sessions.get_mut(&id) {
                Some(session) => session.restore(&sighting),
                None => self.unsaved.push((id, sighting)),
            }
        }
    }

    pub fn census(&self, now: f64) -> Census {
        let mut census =
            Census { workers: self.sessions.len(), slots: self.slots, ..Census::default() };
        for session in self.sessions.values() {
            census.running += session.running();
            census.stalled += session.stalled(now);
        }
        census
    }
}
