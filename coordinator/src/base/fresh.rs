//! Lets a crowd of callers share one refresh.

use std::time::Instant;

use tokio::sync::Mutex;

use super::error::Result;

/// When the last refresh started, and how it ended.
#[derive(Default)]
pub struct Fresh(Mutex<Option<(Instant, Result<()>)>>);

impl Fresh {
    /// Runs `refresh`, unless one that started after this call has ended. One runs at a time.
    pub async fn ensure(&self, refresh: impl Future<Output = Result<()>>) -> Result<()> {
        let asked = Instant::now();
        let mut last = self.0.lock().await;
        match &*last {
            Some((started, outcome)) if *started > asked => outcome.clone(),
            _ => last.insert((Instant::now(), refresh.await)).1.clone(),
        }
    }
}
