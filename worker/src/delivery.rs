//! Gets a find to a coordinator, by way of the spool if that takes a while.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use cwc_proto::{Client, v1};
use tokio::task::spawn_blocking;
use tonic::{Code, Status};

use crate::link::{cause, jittered};
use crate::{Worker, gate, spool};

/// How long a find stays in memory alone.
pub const PATIENCE: Duration = Duration::from_secs(1);
/// Between looks for what other workers have left in the spool.
const RESCAN: Duration = Duration::from_secs(60);

/// The caller has counted the find in `worker.at_risk`.
pub async fn deliver(worker: &Worker, report: v1::ReportChunk) {
    if !gate::is_large(&report) || worker.options.cutoff.is_none() || worker.options.spool.is_some()
    {
        return persevere(worker, &report).await;
    }
    let (cell, size) = (gate::cell(&report), gate::size(&report));
    // The last seconds go to the largest code of each cell.
    let outdone = async {
        let mut largest = worker.gate.offer(&report);
        worker.stop.cancelled().await;
        largest.wait_for(|&largest| largest > size).await.is_ok()
    };
    tokio::select! {
        biased;
        true = outdone => {}
        () = persevere(worker, &report) => return,
        () = worker.cut_off.cancelled() => {
            let v1::Cell { n, d, w } = cell;
            tracing::warn!("the time ran out while verifying {size} words for A({n},{d},{w})");
        }
    }
    worker.at_risk.fetch_sub(1, Relaxed);
}

async fn persevere(worker: &Worker, report: &v1::ReportChunk) {
    let mut sending = std::pin::pin!(send(worker, report));
    let early = worker.stop.run_until_cancelled(tokio::time::timeout(PATIENCE, &mut sending));
    let early = early.await.and_then(Result::ok);
    let file = match early {
        Some(Ok(())) => None,
        _ => keep(worker, report).await,
    };
    if file.is_some() {
        worker.at_risk.fetch_sub(1, Relaxed);
    }
    let outcome = match early {
        Some(outcome) => outcome,
        None => sending.await,
    };
    if settle(&outcome, file.as_deref()) && file.is_none() {
        worker.at_risk.fetch_sub(1, Relaxed);
    }
}

async fn send(worker: &Worker, report: &v1::ReportChunk) -> Result<(), Status> {
    let call = |client: Client| async move {
        let upload = async {
            let whole = v1::ReportChunk { session: worker.link.session(), ..report.clone() };
            client.work().report(tokio_stream::iter(cwc_proto::scatter(whole))).await
        };
        worker.gate.pass(report, upload).await
    };
    if worker.link.patiently(&worker.stop, call).await?.get_ref().stored {
        worker.roster.hurry();
    }
    Ok(())
}

async fn keep(worker: &Worker, report: &v1::ReportChunk) -> Option<PathBuf> {
    let (folder, report) = (worker.options.spool.clone()?, report.clone());
    let write = move || {
        let kept = spool::keep(&folder, &report);
        kept.inspect_err(|error| tracing::warn!("cannot write to {}: {error}", folder.display()))
    };
    spawn_blocking(write).await.ok()?.ok()
}

/// Says whether the coordinator has had its say on the find, and if so clears it from the spool.
fn settle(outcome: &Result<(), Status>, file: Option<&Path>) -> bool {
    match outcome {
        Ok(()) => file.into_iter().for_each(spool::remove),
        Err(status) if status.code() == Code::InvalidArgument => {
            tracing::error!("a code was refused: {}", status.message());
            file.into_iter().for_each(spool::set_aside);
        }
        Err(status) => {
            let place = file.map(|file| format!(", and waits in {}", file.display()));
            tracing::warn!(
                "a code was not delivered{}: {}",
                place.unwrap_or_default(),
                cause(status)
            );
            return false;
        }
    }
    true
}

/// Delivers what earlier workers left in the spool. It needs no lease, and no matching version.
pub async fn drain(worker: &Worker) {
    let Some(folder) = worker.options.spool.clone() else { return };
    for path in spawn_blocking(move || spool::waiting(&folder)).await.unwrap_or_default() {
        let copy = path.clone();
        let Ok(read) = spawn_blocking(move || spool::read(&copy)).await else { continue };
        match read {
            Ok(report) if settle(&send(worker, &report).await, Some(&path)) => {}
            Ok(_) => return,
            Err(error) if error.kind() == ErrorKind::NotFound => {}
            Err(error) => {
                tracing::warn!("cannot read {}: {error}", path.display());
                if error.kind() == ErrorKind::InvalidData {
                    spool::set_aside(&path);
                }
            }
        }
    }
}

pub async fn keep_draining(worker: Arc<Worker>) {
    drain(&worker).await;
    while worker.stop.run_until_cancelled(tokio::time::sleep(jittered(RESCAN))).await.is_some() {
        drain(&worker).await;
    }
}
