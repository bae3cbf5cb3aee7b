//! What `/metrics` tells Prometheus about this coordinator.

use std::sync::atomic::AtomicU64;
use std::time::Duration;

use prometheus_client::metrics::counter::Counter;
use prometheus_client::metrics::family::Family;
use prometheus_client::metrics::gauge::Gauge;
use prometheus_client::metrics::histogram::{Histogram, exponential_buckets};
use prometheus_client::registry::{Metric, Registry};

use crate::fleet::Census;

pub const CONTENT_TYPE: &str = "application/openmetrics-text; version=1.0.0; charset=utf-8";

type Label = [(&'static str, &'static str); 1];

pub struct Metrics {
    registry: Registry,
    workers: Gauge,
    slots: Gauge,
    running: Gauge,
    stalled: Gauge,
    pub database_up: Gauge,
    pub jobs: Counter,
    pub cpu_seconds: Counter<f64, AtomicU64>,
    pub denied: Counter,
    reports: Family<Label, Counter>,
    calls: Family<Label, Histogram, fn() -> Histogram>,
}

impl Metrics {
    pub fn new() -> Self {
        let mut registry = Registry::with_prefix("cwc");
        let r = &mut registry;
        let buckets: fn() -> Histogram = || Histogram::new(exponential_buckets(1e-4, 4.0, 10));
        let calls = Family::new_with_constructor(buckets);
        r.register("call_seconds", "Time taken to answer workers", calls.clone());
        Self {
            workers: add(r, "workers", "Workers that have joined this coordinator"),
            slots: add(r, "slots", "Their threads"),
            running: add(r, "jobs_running", "Jobs under way"),
            stalled: add(r, "jobs_stalled", "Jobs whose ticks have stopped rising"),
            database_up: add(r, "database_up", "Whether the last use of the database worked"),
            jobs: add(r, "jobs", "Finished jobs"),
            cpu_seconds: add(r, "job_cpu_seconds", "CPU time of the finished jobs"),
            denied: add(r, "calls_denied", "Calls refused for their token"),
            reports: add(r, "reports", "Codes from workers, by what became of them"),
            calls,
            registry,
        }
    }

    pub fn report(&self, outcome: &'static str) {
        self.reports.get_or_create(&[("outcome", outcome)]).inc();
    }

    pub fn call(&self, method: &'static str, time: Duration) {
        self.calls.get_or_create(&[("method", method)]).observe(time.as_secs_f64());
    }

    pub fn text(&self, census: Census) -> String {
        self.workers.set(census.workers as i64);
        self.slots.set(census.slots as i64);
        self.running.set(census.running as i64);
        self.stalled.set(census.stalled as i64);
        let mut text = String::new();
        // Writing to a string cannot fail.
        prometheus_client::encoding::text::encode(&mut text, &self.registry).ok();
        text
    }
}

fn add<M: Metric + Clone + Default>(registry: &mut Registry, name: &str, help: &str) -> M {
    let metric = M::default();
    registry.register(name, help, metric.clone());
    metric
}
