//! Waiting for a coordinator that is away.

use std::time::Duration;

use tokio_util::sync::CancellationToken;
use tonic::{Code, Status};

const FIRST_PAUSE: Duration = Duration::from_millis(100);
const LONGEST_PAUSE: Duration = Duration::from_secs(5);

/// Repeats a call until it is answered. After `stop` it gets one more try.
pub async fn patiently<T, F: Future<Output = Result<T, Status>>>(
    stop: &CancellationToken,
    mut call: impl FnMut() -> F,
) -> Result<T, Status> {
    let mut pause = FIRST_PAUSE;
    loop {
        let last = stop.is_cancelled();
        match call().await {
            Err(status) if may_pass(&status) && !last => {
                if pause == FIRST_PAUSE {
                    tracing::warn!("waiting for the coordinator: {}", status.message());
                }
                stop.run_until_cancelled(tokio::time::sleep(pause)).await;
                pause = LONGEST_PAUSE.min(2 * pause);
            }
            outcome => return outcome,
        }
    }
}

pub fn may_pass(status: &Status) -> bool {
    // A status with a source was made on this side, by a connection that broke.
    matches!(status.code(), Code::Unavailable | Code::Cancelled | Code::Unknown)
        || std::error::Error::source(status).is_some()
}
