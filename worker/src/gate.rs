//! Lets reports onto the connection, and times the large ones.
//!
//! A coordinator reads one report at a time. Those that wait fill the connection's window, and
//! would stall the one being read and every heartbeat. So they wait here instead.

use std::collections::HashMap;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use cwc_proto::v1;
use prost::Message;
use tokio::sync::{Semaphore, watch};

/// Half of a coordinator's window. A longer report goes alone.
const BYTES: usize = 1 << 19;
/// Verifying fewer words never takes long.
const LARGE_WORDS: usize = 1 << 15;

pub struct Gate {
    bytes: Semaphore,
    /// The longest that a large report has taken, in milliseconds.
    slowest: AtomicU64,
    largest: Mutex<HashMap<v1::Cell, watch::Sender<usize>>>,
}

impl Gate {
    pub fn new() -> Self {
        Self { bytes: Semaphore::new(BYTES), slowest: AtomicU64::new(0), largest: Mutex::default() }
    }

    /// Notes a report's size, and follows the largest that has been noted for its cell.
    pub fn offer(&self, report: &v1::ReportChunk) -> watch::Receiver<usize> {
        let mut cells = self.largest.lock().unwrap_or_else(PoisonError::into_inner);
        let largest = cells.entry(cell(report)).or_default();
        largest.send_modify(|largest| *largest = size(report).max(*largest));
        largest.subscribe()
    }

    pub async fn pass<T, E>(
        &self,
        report: &v1::ReportChunk,
        call: impl Future<Output = Result<T, E>>,
    ) -> Result<T, E> {
        let bytes = if is_large(report) { BYTES } else { report.encoded_len().min(BYTES) };
        let _room = self.bytes.acquire_many(bytes as u32).await;
        let start = Instant::now();
        let outcome = call.await;
        if is_large(report) && outcome.is_ok() {
            self.slowest.fetch_max(start.elapsed().as_millis() as u64, Relaxed);
        }
        outcome
    }

    pub fn slowest(&self) -> Duration {
        Duration::from_millis(self.slowest.load(Relaxed))
    }
}

pub fn cell(report: &v1::ReportChunk) -> v1::Cell {
    let job = report.discovery.as_ref().and_then(|discovery| discovery.job.as_ref());
    job.and_then(|job| job.cell).unwrap_or_default()
}

pub fn size(report: &v1::ReportChunk) -> usize {
    report.words.len() / cell(report).n.div_ceil(8).max(1) as usize
}

pub fn is_large(report: &v1::ReportChunk) -> bool {
    size(report) > LARGE_WORDS
}
