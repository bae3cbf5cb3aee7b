//! The gRPC services.

mod campaigns;
mod claim;
mod codes;
mod fleet;
pub mod port;
pub mod public;
mod references;
mod words;
mod work;

use std::sync::Arc;

use cwc_codes::{Cell, Code};
use cwc_proto::v1::campaigns_server::CampaignsServer;
use cwc_proto::v1::codes_server::CodesServer;
use cwc_proto::v1::fleet_server::FleetServer;
use cwc_proto::v1::work_server::WorkServer;
use tonic::service::Routes;
use tonic::{Response, Status};
use tonic_health::pb::health_server::HealthServer;
use tonic_health::server::HealthService;

use crate::base::error::{Error, Result};
use crate::live::state::State;

/// Room for a whole table of references, or a campaign over all of it.
const MAX_REQUEST_BYTES: usize = 16 << 20;
/// Room for one chunk of a code, or the groups that a job has met.
const MAX_WORK_BYTES: usize = 4 << 20;
/// Room for the name of a service, which is all that health and reflection are sent.
const MAX_QUERY_BYTES: usize = 1024;
const MAX_TEXT_BYTES: usize = 4096;

type Reply<T> = std::result::Result<Response<T>, Status>;

#[derive(Clone)]
struct Service(Arc<State>);

pub fn routes(state: Arc<State>) -> Routes {
    let health = HealthService::from_health_reporter(state.health.clone());
    let service = Service(state);
    Routes::new(CodesServer::new(service.clone()).max_decoding_message_size(MAX_REQUEST_BYTES))
        .add_service(
            CampaignsServer::new(service.clone()).max_decoding_message_size(MAX_REQUEST_BYTES),
        )
        .add_service(FleetServer::new(service.clone()))
        .add_service(WorkServer::new(service).max_decoding_message_size(MAX_WORK_BYTES))
        .add_service(HealthServer::new(health).max_decoding_message_size(MAX_QUERY_BYTES))
}

/// Runs a write to its end, even if the caller hangs up.
async fn completed<T: Send + 'static>(
    write: impl Future<Output = Result<T>> + Send + 'static,
) -> Reply<T> {
    Ok(Response::new(tokio::spawn(write).await.map_err(Error::from)??))
}

/// Checks text that is to be stored. Postgres cannot hold a NUL.
fn text(what: &str, text: &str) -> Result<()> {
    if text.len() > MAX_TEXT_BYTES || text.contains('\0') {
        return Err(Error::invalid(format!(
            "{what} has at most {MAX_TEXT_BYTES} bytes, and no NUL"
        )));
    }
    Ok(())
}

/// Slow for a large code.
fn verified(cell: Cell, words: &[u8]) -> Result<Code> {
    if words.is_empty() {
        return Err(Error::invalid("the code has no words"));
    }
    Code::from_bytes(cell, words).map_err(Error::invalid)
}
