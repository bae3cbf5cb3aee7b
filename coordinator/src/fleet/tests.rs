//! Sessions and leases, on a clock that the test turns.

use std::collections::HashSet;

use super::*;
use crate::scheduler::campaign::Stored;
use crate::scheduler::plan::Settings;
use crate::tests::{cell, hello};

struct Site {
    fleet: Fleet,
    scheduler: Scheduler,
}

impl Site {
    /// One campaign, on one cell, with no code yet.
    fn new(strategies: &[&str]) -> Self {
        let strategies = strategies.iter().map(|&name| name.to_owned()).collect();
        let plan = v1::Plan { strategies, scheduler: "equal".to_owned(), ..Default::default() };
        let (settings, targets) = (Settings::new(&plan).unwrap(), [(cell(28, 8, 6), None)].into());
        let mut scheduler = Scheduler::new(0);
        let stored = Stored {
            id: 1,
            settings,
            targets,
            jobs: 0,
            cpu_seconds: 0.0,
            wall_seconds: 0.0,
            list: Default::default(),
        };
        scheduler.add_campaign(stored);
        Self { fleet: Fleet::default(), scheduler }
    }

    fn join(&mut self, request: v1::JoinRequest) {
        let (id, hello) = (request.session, Hello::new(request).unwrap());
        self.fleet.join(id, hello, self.scheduler.now()).unwrap();
    }

    fn ask(&mut self, request: &v1::NextRequest) -> Option<v1::Lease> {
        self.fleet.finish(&mut self.scheduler, request).unwrap();
        self.fleet.lease(&mut self.scheduler, request)
    }

    /// Joins a worker of one thread, and leases it a job.
    fn start(&mut self, session: u64) -> Option<v1::Lease> {
        self.join(hello(session, 1));
        self.ask(&next(session))
    }

    /// Says whether the job is to go on.
    fn beat(&mut self, session: u64, lease: u64, ticks: u64) -> bool {
        let jobs = vec![v1::Progress { lease, ticks, ..Default::default() }];
        let request = v1::HeartbeatRequest { session, jobs };
        self.fleet.heartbeat(&mut self.scheduler, &request).unwrap().cancelled.is_empty()
    }

    fn wait(&mut self, seconds: f64) {
        self.scheduler.advance(seconds);
        self.scheduler.expire();
        self.fleet.expire(self.scheduler.now());
    }
}

fn next(session: u64) -> v1::NextRequest {
    v1::NextRequest { session, ..Default::default() }
}

/// At the nominal rate, which holds until a job has finished.
fn seconds(lease: Option<v1::Lease>) -> f64 {
    (lease.unwrap().job.unwrap().budget as f64 / 1e7).round() / 100.0
}

#[test]
fn a_worker_of_another_release_is_told_what_to_do() {
    for (protocol, version) in [(1, "0.1.0"), (1, "0.2.0"), (cwc_proto::PROTOCOL, "9.0.0")] {
        let request = v1::JoinRequest { protocol, version: version.to_owned(), ..hello(1, 1) };
        let refusal = Hello::new(request).unwrap_err().to_string();
        assert!(refusal.starts_with(&format!("the worker is cwc {version} and")), "{refusal}");
        assert!(refusal.contains("install the newer on both"));
    }
}

#[test]
fn a_worker_that_computes_wrongly_is_refused() {
    let wrong = v1::JoinRequest { signature: 1, ..hello(1, 1) };
    assert!(Hello::new(wrong).unwrap_err().to_string().contains("computes wrongly"));
}

#[test]
fn workers_of_one_name_cannot_touch_each_others_leases() {
    let mut site = Site::new(&["direct"]);
    let theirs = site.start(1).unwrap().id;
    site.join(hello(2, 1));
    let finished = Some(v1::Progress { lease: theirs, cpu_seconds: 1e9, ..Default::default() });
    site.ask(&v1::NextRequest { finished, ..next(2) });
    site.fleet.leave(&mut site.scheduler, 2);
    assert_eq!(site.scheduler.lease_count(), 1);
    assert!(site.scheduler.unsaved.spending.is_empty());

    site.wait(3.0);
    let claimed = site.fleet.finish(&mut site.scheduler, &v1::NextRequest { finished, ..next(1) });
    assert_eq!(claimed.unwrap(), Some(3.0));
}

#[test]
fn a_repeated_request_leaks_no_lease() {
    let mut site = Site::new(&["direct"]);
    assert_ne!(site.start(1).unwrap().id, site.start(1).unwrap().id);
    assert_eq!((site.scheduler.lease_count(), site.fleet.census(0.0).slots), (1, 1));
    assert!(
        site.fleet.finish(&mut site.scheduler, &v1::NextRequest { slot: 1, ..next(1) }).is_err()
    );
}

#[test]
fn a_worker_gets_only_its_strategies() {
    let mut site = Site::new(&["direct", "random:idle=9"]);
    site.join(v1::JoinRequest { strategies: vec!["random".to_owned()], ..hello(1, 1) });
    site.join(v1::JoinRequest { strategies: vec!["unheard-of".to_owned()], ..hello(2, 1) });
    assert!((0..20).all(|_| site.ask(&next(1)).unwrap().job.unwrap().strategy == "random:idle=9"));
    assert_eq!(site.ask(&next(2)), None);
}

#[test]
fn jobs_lengthen_with_the_fleet_but_fit_the_time_left() {
    let mut site = Site::new(&["direct"]);
    (1..=1000).for_each(|session| site.join(hello(session, 10)));
    // Idle slots are no load, so the first jobs are short.
    assert!(seconds(site.ask(&next(1))) < 1.0);
    for (session, slot) in (1..=1000).flat_map(|session| (1..7).map(move |slot| (session, slot))) {
        site.ask(&v1::NextRequest { slot, ..next(session) });
    }
    assert_eq!(seconds(site.ask(&next(1))), 30.0);
    assert_eq!(seconds(site.ask(&v1::NextRequest { seconds_left: Some(7.0), ..next(2) })), 7.0);
    assert_eq!(site.ask(&v1::NextRequest { seconds_left: Some(0.0), ..next(3) }), None);
    let seeds =
        (1..=1000).map(|session| site.ask(&next(session)).unwrap().job.unwrap().random_seed);
    assert_eq!(seeds.collect::<HashSet<_>>().len(), 1000);
}

#[test]
fn a_long_job_keeps_its_lease_and_a_hung_one_shows() {
    let mut site = Site::new(&["direct"]);
    let [long, hung] = [1, 2].map(|session| site.start(session).unwrap().id);
    let mut seen = Vec::new();
    for round in 1..=100 {
        site.wait(10.0);
        assert!(site.beat(1, long, round));
        let goes_on = site.beat(2, hung, 5);
        seen.push((site.fleet.census(site.scheduler.now()).stalled, goes_on));
    }
    seen.dedup();
    assert_eq!(seen, [(0, true), (1, true), (1, false)]);
    assert_eq!(site.scheduler.lease_count(), 1);
}

#[test]
fn a_job_that_keeps_killing_workers_is_set_aside_for_a_while() {
    let mut site = Site::new(&["direct"]);
    for session in 1..=3 {
        assert!(site.start(session).is_some());
        site.wait(EXPIRY + 1.0);
    }
    assert_eq!(site.start(4), None);
    site.wait(600.0);
    assert!(site.start(5).is_some());
}

#[test]
fn a_mass_preemption_and_planned_stops_set_nothing_aside() {
    let mut site = Site::new(&["direct"]);
    (1..=100).for_each(|session| assert!(site.start(session).is_some()));
    site.wait(EXPIRY + 1.0);
    for session in 101..=110 {
        assert!(site.start(session).is_some());
        site.fleet.leave(&mut site.scheduler, session);
        site.wait(EXPIRY + 1.0);
    }
    assert_eq!(site.fleet.census(0.0), Census::default());
}

#[test]
fn false_figures_move_budgets_only_so_far_and_not_for_good() {
    let mut site = Site::new(&["direct"]);
    let mut lease = site.start(1).unwrap();
    let honest = seconds(Some(lease.clone()));
    let mut finish = |lease: &v1::Lease, ticks, cpu_seconds: f64| {
        site.wait(honest);
        let finished = Some(v1::Progress { lease: lease.id, ticks, cpu_seconds, size: u64::MAX });
        site.ask(&v1::NextRequest { finished, ..next(1) }).unwrap()
    };
    for cpu_seconds in [0.0, f64::NAN, -1.0, f64::INFINITY] {
        lease = finish(&lease, u64::MAX, cpu_seconds);
        assert!(seconds(Some(lease.clone())) <= 2.0 * honest);
    }
    for _ in 0..100 {
        lease = finish(&lease, (honest * 1e9) as u64, honest);
    }
    assert!(seconds(Some(lease)) <= 1.02 * honest);

    (2..=200).for_each(|session| site.join(hello(session, 4096)));
    assert_eq!(site.fleet.shortest_job(), MOST_SECONDS);
}
