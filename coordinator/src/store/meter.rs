//! Counts the CPU time that goes into verifying, deriving and packing codes.

use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use cpu_time::ThreadTime;
use tokio::sync::oneshot;

use crate::base::error::{Error, Result};

/// In nanoseconds.
#[derive(Clone, Default)]
pub struct Meter(Arc<AtomicU64>);

impl Meter {
    /// Runs `work` off the async threads.
    pub async fn run<T: Send + 'static>(
        &self,
        work: impl FnOnce() -> T + Send + 'static,
    ) -> Result<T> {
        let (total, (sender, outcome)) = (self.0.clone(), oneshot::channel());
        let timed = move || {
            let start = ThreadTime::now();
            let outcome = work();
            total.fetch_add(start.elapsed().as_nanos() as u64, Relaxed);
            sender.send(outcome).ok();
        };
        // The allocator keeps what a pool's thread has freed, but hands on that of one that ends.
        std::thread::Builder::new()
            .name("codes".to_owned())
            .spawn(timed)
            .map_err(tonic::Status::from)?;
        outcome.await.map_err(Error::internal)
    }

    /// The time since the last reading.
    pub fn take(&self) -> Duration {
        Duration::from_nanos(self.0.swap(0, Relaxed))
    }
}
