//! The service for workers.

use std::sync::Arc;

use cwc_proto::gather;
use cwc_proto::v1::{self, work_server::Work};
use cwc_search::{Role, Strategy};
use tokio::task::spawn_blocking;
use tonic::{Request, Response, Streaming};

use super::{Reply, Service, completed, text, verified};
use crate::error::{Error, Result};
use crate::state::State;
use crate::store::{Entry, Origin};

/// More than any job is given: a larger claim would only spoil the counters.
const MAX_JOB_SECONDS: f64 = 86_400.0;

#[tonic::async_trait]
impl Work for Service {
    async fn next(&self, request: Request<v1::NextRequest>) -> Reply<v1::NextReply> {
        let v1::NextRequest { finished, failure, leaving, campaign } = request.into_inner();
        let (dispatch, only) = (self.0.dispatch().await?, campaign.map(|id| id as i64));
        let (mut lease, idle) = dispatch.with(|scheduler| {
            if let Some(v1::Progress { lease, ticks, cpu_seconds, .. }) = finished {
                let seconds =
                    if cpu_seconds > 0.0 { cpu_seconds.min(MAX_JOB_SECONDS) } else { 0.0 };
                scheduler.finish(lease, ticks, seconds, !failure.is_empty());
            }
            let lease = if leaving { None } else { scheduler.lease(only) };
            (lease, scheduler.lease_count() == 0)
        });
        if lease.is_none() && (only.is_some() || (idle && finished.is_some())) {
            // The campaign may be new, or over; whoever waits for it will read its counters next.
            let state = self.0.clone();
            completed(async move { state.sync().await }).await?;
            lease = dispatch.with(|scheduler| if leaving { None } else { scheduler.lease(only) });
        }
        let over = |id| !dispatch.with(|scheduler| scheduler.is_busy(id));
        let campaign_over = lease.is_none() && only.is_some_and(over);
        Ok(Response::new(v1::NextReply { lease, campaign_over }))
    }

    async fn heartbeat(&self, request: Request<v1::HeartbeatRequest>) -> Reply<v1::HeartbeatReply> {
        Ok(Response::new(self.0.dispatch().await?.with(|scheduler| {
            let jobs = request.into_inner().jobs.into_iter();
            let cancelled = jobs.filter(|job| !scheduler.renew(job.lease, job.size as usize));
            v1::HeartbeatReply {
                cancelled: cancelled.map(|job| job.lease).collect(),
                // A large fleet calls less often.
                interval_seconds: (scheduler.lease_count() as f64 / 1000.0).clamp(0.25, 1.5),
            }
        })))
    }

    async fn report(&self, request: Request<Streaming<v1::ReportChunk>>) -> Reply<v1::Receipt> {
        completed(accept(self.0.clone(), gather(request.into_inner()).await?)).await
    }
}

async fn accept(state: Arc<State>, report: v1::ReportChunk) -> Result<v1::Receipt> {
    let v1::ReportChunk { campaign, discovery, finder, group, words } = report;
    text("a worker's name", &finder)?;
    let discovery = discovery.unwrap_or_default();
    let job = discovery.job.clone().unwrap_or_default();
    job.seeds.iter().try_for_each(|seed| text("a hash", &seed.hash))?;
    let cell = cwc_proto::cell(job.cell)?;
    // A code proves itself, whatever is wrong with the story that comes with it.
    let group = cwc_proto::group(group, cell).unwrap_or_default();
    let strategy = job.strategy.parse::<Strategy>().ok();
    let fresh = strategy.as_ref().is_some_and(|strategy| strategy.role() == Role::Fresh);
    let parent = job.seeds.first().filter(|_| !fresh).map(|seed| seed.hash.clone());
    let verify = move || {
        let code = verified(cell, &words).inspect_err(|error| {
            tracing::warn!(finder, "refused an invalid code for {cell}: {error}");
        })?;
        Ok::<_, Error>(Entry::new(code, group, Origin::Search { discovery, finder, parent }))
    };
    let entry = spawn_blocking(verify).await??;
    let (size, dispatch) = (entry.size() as u64, state.dispatch().await?);
    let receipt = state.admit(entry).await?;
    if let Some(strategy) = strategy.filter(|_| size > receipt.previous_best) {
        tracing::info!(%strategy, "{cell} >= {size}");
        let (campaign, gain) = (campaign as i64, size - receipt.previous_best);
        dispatch.with(|scheduler| scheduler.credit(campaign, cell.canonical(), strategy, gain));
    }
    Ok(receipt)
}
