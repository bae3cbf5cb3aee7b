//! What `search` and `campaign` share: reading a plan, running it here, and printing how it went.

mod document;
pub mod edit;
mod entry;
pub mod file;
mod goals;
mod group;
pub mod here;
pub mod overrides;
mod oversize;
pub mod progress;
pub mod report;
pub mod rules;
mod seeds;

use cwc_proto::{Client, v1};
use tonic::Status;

use crate::site::Site;

/// A campaign that is about to run.
#[derive(Clone, Copy)]
pub enum Start<'a> {
    New(&'a v1::Plan),
    /// The id of one that has not ended.
    Stored(u64),
}

impl Start<'_> {
    /// Fails before anything is stored, or a database created.
    async fn validate(self, site: &Site) -> anyhow::Result<()> {
        match self {
            Self::New(plan) if plan.virtual_clock && site.is_remote() => {
                anyhow::bail!("--ticks needs the database itself; leave out --coordinator")
            }
            Self::New(plan) => validate(site, plan).await.map(|_| oversize::warn(plan)),
            Self::Stored(id) => {
                site.must_exist()?;
                site.peek(async |client| Ok(show(&client, id).await.map(drop)?)).await
            }
        }
    }

    /// Sets it running, and returns its id.
    async fn begin(self, client: &Client) -> Result<u64, Status> {
        match self {
            Self::New(plan) => submit(client, plan).await,
            Self::Stored(id) => Ok(set_state(client, id, v1::State::Running).await?.id),
        }
    }
}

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
/// Returns the id of an earlier campaign that is the same.
pub async fn validate(site: &Site, plan: &v1::Plan) -> anyhow::Result<Option<u64>> {
    let request = v1::SubmitRequest { plan: Some(plan.clone()), validate_only: true };
    site.peek(async |client| Ok(client.campaigns().submit(request).await?.into_inner().twin)).await
}
