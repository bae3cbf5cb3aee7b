//! What `search` and `campaign` share: reading a plan, running it here, and printing how it went.

mod document;
pub mod file;
mod goals;
pub mod here;
pub mod overrides;
pub mod progress;
pub mod report;
mod seeds;

use cwc_proto::{Client, v1};
use tonic::Status;

pub async fn show(client: &Client, id: u64) -> Result<v1::ShowCampaignReply, Status> {
    Ok(client.campaigns().show_campaign(v1::ShowCampaignRequest { id }).await?.into_inner())
}

pub async fn submit(client: &Client, plan: &v1::Plan) -> Result<u64, Status> {
    let request = v1::SubmitRequest { plan: Some(plan.clone()), validate_only: false };
    Ok(client.campaigns().submit(request).await?.into_inner().id)
}

pub async fn set_state(client: &Client, id: u64, state: v1::State) -> Result<v1::Campaign, Status> {
    let request = v1::SetStateRequest { id, state: state.into() };
    Ok(client.campaigns().set_state(request).await?.into_inner())
}

/// Has the coordinator look for mistakes before anything is stored, or a database created.
pub async fn validate(site: &crate::site::Site, plan: &v1::Plan) -> anyhow::Result<()> {
    let request = v1::SubmitRequest { plan: Some(plan.clone()), validate_only: true };
    site.peek(async |client| Ok(client.campaigns().submit(request).await.map(drop)?)).await
}
