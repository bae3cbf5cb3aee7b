//! One thread's round: lease a job, run it, and ask for the next.

use std::num::NonZeroUsize;
use std::sync::Arc;
use std::time::{Duration, Instant};

use cwc_proto::{Client, v1};
use cwc_search::Findings;
use tonic::{Code, Status};

use crate::Worker;
use crate::courier::Outbox;
use crate::lane::Lane;
use crate::link::{jittered, may_pass};
use crate::running::Running;

const SHORTEST_PAUSE: Duration = Duration::from_millis(20);
const LONGEST_PAUSE: Duration = Duration::from_secs(1);

pub async fn work(worker: Arc<Worker>, slot: u32) -> Result<(), Status> {
    let session = worker.link.session();
    let campaign = worker.options.campaign.as_ref().map(|campaign| campaign.id);
    let blank = v1::NextRequest { session, slot, campaign, ..Default::default() };
    let lane = Lane::new(NonZeroUsize::MIN).inspect_err(|_| worker.stop.cancel())?;
    let (mut request, mut pause) = (blank.clone(), SHORTEST_PAUSE);
    loop {
        let leaving = worker.stop.is_cancelled();
        if leaving && request.finished.is_none() {
            return Ok(());
        }
        let next = |client: Client| {
            let left = |deadline: Instant| deadline.saturating_duration_since(Instant::now());
            let seconds_left = worker.options.deadline.map(|end| left(end).as_secs_f64());
            let request = v1::NextRequest { leaving, seconds_left, ..request.clone() };
            async move { client.work().next(request).await }
        };
        let reply = match worker.link.patiently(&worker.stop, next).await {
            Ok(reply) => reply.into_inner(),
            // The lease will expire by itself.
            Err(status) if may_pass(&status) => return Ok(()),
            Err(status) => {
                worker.stop.cancel();
                return Err(explained(status));
            }
        };
        if leaving || reply.campaign_over {
            worker.roster.hurry();
            return Ok(());
        }
        request = blank.clone();
        if let Some(lease) = reply.lease {
            request.finished = Some(v1::Progress { lease: lease.id, ..Default::default() });
            match perform(&worker, &lane, lease).await {
                Ok((progress, findings)) => {
                    request.findings = Some((&findings).into());
                    (request.finished, pause) = (Some(progress), SHORTEST_PAUSE);
                    continue;
                }
                Err(failure) => {
                    tracing::warn!("a job could not run: {failure}");
                    request.failure = failure;
                }
            }
        }
        let asked = Duration::try_from_secs_f64(reply.pause_seconds.min(60.0)).unwrap_or_default();
        let wait = jittered(pause.max(asked).mul_f64(0.75));
        worker.stop.run_until_cancelled(tokio::time::sleep(wait)).await;
        pause = LONGEST_PAUSE.min(2 * pause);
    }
}

fn explained(status: Status) -> Status {
    match status.code() {
        Code::Unimplemented => {
            Status::unimplemented("the server is not a coordinator of this version")
        }
        _ => status,
    }
}

async fn perform(
    worker: &Arc<Worker>,
    lane: &Lane,
    lease: v1::Lease,
) -> Result<(v1::Progress, Findings), String> {
    let unstarted = (v1::Progress { lease: lease.id, ..Default::default() }, Findings::default());
    let message = lease.job.clone().unwrap_or_default();
    let fetch = |client: Client| {
        let message = &message;
        async move { worker.seeds.job(&client, message).await }
    };
    let job = worker.link.patiently(&worker.stop, fetch);
    let Some(job) = worker.stop.run_until_cancelled(job).await else { return Ok(unstarted) };
    let (job, fetching) = job.map_err(|status| status.message().to_owned())?;
    let (id, backend) = (lease.id, worker.options.backend);
    let running = Running::new(id, worker.stop.child_token());
    let outbox = Outbox::open(worker, lease, &job).await;
    worker.roster.add(running.clone());
    let outcome = lane.run(move || running.run(&job, backend, outbox)).await;
    worker.roster.remove(id);
    let (progress, findings) =
        outcome.ok_or("the search panicked")?.map_err(|error| error.to_string())?;
    let cpu_seconds = progress.cpu_seconds + fetching.as_secs_f64();
    Ok((v1::Progress { cpu_seconds, ..progress }, findings))
}
