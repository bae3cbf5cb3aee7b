//! One thread's round: lease a job, run it, and ask for the next.

use std::sync::Arc;
use std::time::Duration;

use cwc_proto::v1;
use tonic::Status;

use crate::Worker;
use crate::courier::Outbox;
use crate::retry::{may_pass, patiently};
use crate::running::Running;

const SHORTEST_PAUSE: Duration = Duration::from_millis(20);
const LONGEST_PAUSE: Duration = Duration::from_secs(1);

pub async fn work(worker: Arc<Worker>) -> Result<(), Status> {
    let blank = v1::NextRequest { campaign: worker.options.campaign, ..Default::default() };
    let (mut request, mut pause) = (blank.clone(), SHORTEST_PAUSE);
    loop {
        request.leaving = worker.stop.is_cancelled();
        let next = || async { worker.client.work().next(request.clone()).await };
        let reply = match patiently(&worker.stop, next).await {
            Ok(reply) => reply.into_inner(),
            // The lease will expire by itself.
            Err(status) if may_pass(&status) => return Ok(()),
            Err(status) => {
                worker.stop.cancel();
                return Err(status);
            }
        };
        if request.leaving || reply.campaign_over {
            worker.roster.hurry();
            return Ok(());
        }
        request = blank.clone();
        if let Some(lease) = reply.lease {
            request.finished = Some(v1::Progress { lease: lease.id, ..Default::default() });
            match perform(&worker, lease).await {
                Ok(progress) => {
                    (request.finished, pause) = (Some(progress), SHORTEST_PAUSE);
                    continue;
                }
                Err(failure) => {
                    tracing::warn!("a job could not run: {failure}");
                    request.failure = failure;
                }
            }
        }
        worker.stop.run_until_cancelled(tokio::time::sleep(pause)).await;
        pause = LONGEST_PAUSE.min(2 * pause);
    }
}

async fn perform(worker: &Arc<Worker>, lease: v1::Lease) -> Result<v1::Progress, String> {
    let message = lease.job.clone().unwrap_or_default();
    let job = patiently(&worker.stop, || worker.seeds.job(&worker.client, &message)).await;
    let job = job.map_err(|status| status.message().to_owned())?;
    let (id, backend) = (lease.id, worker.options.backend);
    let running = Running::new(id, worker.stop.child_token());
    let outbox = Outbox::open(worker, lease).await;
    worker.roster.add(running.clone());
    let outcome = tokio::task::spawn_blocking(move || running.run(&job, backend, outbox)).await;
    worker.roster.remove(id);
    outcome.map_err(|error| error.to_string())?.map_err(|error| error.to_string())
}
