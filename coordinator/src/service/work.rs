//! The service for workers.

use std::sync::Arc;
use std::time::Duration;

use cwc_proto::v1::{self, work_server::Work};
use tonic::{Request, Response, Streaming};

use super::claim::Claim;
use super::{Reply, Service, completed, text};
use crate::base::error::{Error, Result};
use crate::fleet::Hello;
use crate::guard::lanes::Turn;
use crate::live::dispatch::Clock;
use crate::live::state::{MOMENT, State};
use crate::live::upkeep::SYNC_INTERVAL;
use crate::scheduler::EXPIRY;

/// The answer to a report of this many words waits for no derivation.
const LARGE: u64 = 1 << 15;
/// How long a worker that leaves is kept waiting for the derivations of its last finds.
const LAST_DERIVATIONS: Duration = Duration::from_millis(150);

#[tonic::async_trait]
impl Work for Service {
    async fn join(&self, request: Request<v1::JoinRequest>) -> Reply<v1::JoinReply> {
        let request = request.into_inner();
        let session = request.session;
        let hello =
            Hello::new(request).inspect_err(|error| tracing::warn!("refused a worker: {error}"))?;
        let dispatch = self.0.dispatch().await?;
        dispatch.with_fleet(|fleet, scheduler| fleet.join(session, hello, scheduler.now()))?;
        Ok(Response::new(v1::JoinReply {}))
    }

    async fn next(&self, request: Request<v1::NextRequest>) -> Reply<v1::NextReply> {
        let (request, dispatch) = (request.into_inner(), self.0.dispatch().await?);
        let turn = dispatch.in_turn(|fleet, scheduler| {
            let seconds = fleet.finish(scheduler, &request)?;
            let lease = fleet.lease(scheduler, &request);
            Ok::<_, Error>((seconds, lease, scheduler.lease_count() == 0, fleet.shortest_job()))
        });
        let (seconds, mut lease, idle, pause) = turn.await?;
        if let Some(seconds) = seconds {
            self.0.metrics.jobs.inc();
            self.0.metrics.cpu_seconds.inc_by(seconds);
        }
        let only = request.campaign.map(|id| id as i64);
        if lease.is_none() && !request.leaving && (only.is_some() || (idle && seconds.is_some())) {
            // The campaign may be new, or over; whoever waits for it will read its counters next.
            let state = self.0.clone();
            completed(async move { state.sync().await }).await?;
            lease = dispatch.with_fleet(|fleet, scheduler| fleet.lease(scheduler, &request));
        }
        let over = |id| !dispatch.with(|scheduler| scheduler.is_busy(id));
        let campaign_over = lease.is_none() && only.is_some_and(over);
        let pause_seconds = pause.min(EXPIRY / 2.0);
        Ok(Response::new(v1::NextReply { lease, campaign_over, pause_seconds }))
    }

    async fn heartbeat(&self, request: Request<v1::HeartbeatRequest>) -> Reply<v1::HeartbeatReply> {
        let (request, dispatch) = (request.into_inner(), self.0.dispatch().await?);
        Ok(Response::new(
            dispatch.with_fleet(|fleet, scheduler| fleet.heartbeat(scheduler, &request))?,
        ))
    }

    async fn report(&self, request: Request<Streaming<v1::ReportChunk>>) -> Reply<v1::Receipt> {
        let peer = request.remote_addr();
        let (report, turn) = self.0.lanes.receive(peer, request.into_inner()).await?;
        completed(accept(self.0.clone(), report, turn)).await
    }

    async fn leave(&self, request: Request<v1::LeaveRequest>) -> Reply<v1::LeaveReply> {
        let (state, session) = (self.0.clone(), request.into_inner().session);
        state.dispatch().await?.with_fleet(|fleet, scheduler| fleet.leave(scheduler, session));
        // Whoever ran this worker will read the codes and the counters next.
        if state.is_behind() {
            let state = state.clone();
            let deriving = tokio::spawn(async move { state.derive().await });
            tokio::time::timeout(LAST_DERIVATIONS, deriving).await.ok();
        }
        completed(async move { state.sync().await.map(|()| v1::LeaveReply {}) }).await
    }

    async fn advance(&self, request: Request<v1::AdvanceRequest>) -> Reply<v1::AdvanceReply> {
        let refusal = || Error::refused("this coordinator keeps to the wall clock").into();
        if request.remote_addr().is_some() {
            return Err(refusal());
        }
        let (state, now) = (self.0.clone(), Duration::from_nanos(request.into_inner().ticks));
        let dispatch = state.dispatch_on(Clock::Virtual).await?;
        if !dispatch.is_virtual() {
            return Err(refusal());
        }
        let then = dispatch.with(|scheduler| {
            let then = scheduler.now();
            scheduler.advance((now.as_secs_f64() - then).max(0.0));
            then
        });
        let round = |seconds: f64| (seconds / SYNC_INTERVAL.as_secs_f64()) as u64;
        if round(now.as_secs_f64()) > round(then) {
            completed(async move { state.sync().await }).await?;
        }
        Ok(Response::new(v1::AdvanceReply {}))
    }
}

async fn accept(state: Arc<State>, report: v1::ReportChunk, turn: Turn) -> Result<v1::Receipt> {
    let (session, campaign, finder) = (report.session, report.campaign, report.finder.clone());
    text("a worker's name", &finder)?;
    let dispatch = state.dispatch().await?;
    let refused = |error: &Error| {
        state.metrics.report("invalid");
        tracing::warn!(finder, "refused an invalid code: {error}");
    };
    let claim = Claim::new(report).inspect_err(refused)?;
    let strategy = claim.strategy.clone();
    let parent = claim.parent.as_deref().unwrap_or_default();
    let kin = state.store.kin(claim.cell, claim.size(), parent).await?;
    let verdict = state.store.meter.run(move || {
        let _kept_until_verified = turn;
        claim.verified(kin)
    });
    let entry = verdict.await?.inspect_err(refused)?;
    let (cell, size) = (entry.cell(), entry.size() as u64);
    let effort = match size < LARGE && !state.is_behind() {
        _ if dispatch.is_virtual() => usize::MAX,
        true => MOMENT,
        false => 0,
    };
    let receipt = state.admit_within(entry, effort).await?;
    dispatch.bill(&state.store, campaign as i64);
    let gain = size.saturating_sub(receipt.previous_best);
    state.metrics.report(match (gain, receipt.stored) {
        (1.., _) => "best",
        (0, true) => "contender",
        (0, false) => "passed",
    });
    if receipt.stored {
        dispatch.with_fleet(|fleet, _| fleet.credit(session));
    }
    if let Some(rules) = strategy.as_ref().and_then(|strategy| strategy.rules())
        && let Some(leader) = state.store.ruled(cell, &rules.to_string()).await?
    {
        dispatch.with(|scheduler| scheduler.note_ruled(rules, cell, leader.size as usize));
    }
    if let Some(strategy) = strategy.filter(|_| gain > 0) {
        tracing::info!(%strategy, finder, "{cell} >= {size}");
        dispatch.with(|scheduler| scheduler.credit(campaign as i64, cell, strategy, gain));
    }
    Ok(receipt)
}
