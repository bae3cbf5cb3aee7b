//! What a coordinator does unasked, until it is closed.

use std::sync::Arc;
use std::time::Duration;

use tokio_util::sync::CancellationToken;
use tonic::Status;

use super::state::State;
use crate::base::error::Result;

/// Also how soon one coordinator learns of another's finds, and of revoked tokens.
const SYNC_INTERVAL: Duration = Duration::from_millis(500);
/// A database whose host has vanished never answers, and never hangs up.
const SYNC_PATIENCE: Duration = Duration::from_secs(120);
const TIDY_INTERVAL: Duration = Duration::from_secs(60);
/// A contender outlives its place in the pool by this long, for the jobs that started from it.
const GRACE_SECONDS: i64 = 600;

pub fn start(state: &Arc<State>, closed: &CancellationToken) {
    tokio::spawn(keep_in_step(state.clone(), closed.clone()));
    tokio::spawn(keep_deriving(state.clone(), closed.clone()));
    tokio::spawn(keep_tidy(state.clone(), closed.clone()));
}

async fn rest(time: Duration, closed: &CancellationToken) -> bool {
    closed.run_until_cancelled(tokio::time::sleep(time)).await.is_some()
}

async fn keep_in_step(state: Arc<State>, closed: CancellationToken) {
    let mut was_up = true;
    state.set_health(true).await;
    while rest(SYNC_INTERVAL, &closed).await {
        let round = async {
            state.gate.refresh(&state.store).await?;
            state.sync().await
        };
        let late = |_| Err(Status::unavailable("it does not answer").into());
        let outcome = tokio::time::timeout(SYNC_PATIENCE, round).await.unwrap_or_else(late);
        if outcome.is_ok() == was_up || closed.is_cancelled() {
            continue;
        }
        was_up = outcome.is_ok();
        state.set_health(was_up).await;
        match outcome {
            Ok(()) => tracing::warn!("the database works again"),
            Err(error) => tracing::warn!("cannot update the database: {error}"),
        }
    }
}

/// After a failure, the next tidying takes the derivations up again.
async fn keep_deriving(state: Arc<State>, closed: CancellationToken) {
    while closed.run_until_cancelled(state.underived.notified()).await.is_some() {
        if let Err(error) = state.derive().await
            && !closed.is_cancelled()
        {
            tracing::warn!("cannot derive codes: {error}");
        }
    }
}

async fn keep_tidy(state: Arc<State>, closed: CancellationToken) {
    while rest(TIDY_INTERVAL, &closed).await {
        if let Err(error) = tidy(&state).await
            && !closed.is_cancelled()
        {
            tracing::warn!("cannot tidy the database: {error}");
        }
    }
}

async fn tidy(state: &State) -> Result<()> {
    state.store.prune(GRACE_SECONDS).await?;
    state.store.forget_workers().await?;
    state.derive().await
}
