//! The service for campaigns.

use std::hash::{BuildHasher, RandomState};

use cwc_proto::v1::{self, State, campaigns_server::Campaigns};
use tokio::task::spawn_blocking;
use tonic::{Request, Response};

use super::{Reply, Service, completed};
use crate::base::error::Error;
use crate::scheduler::plan::{self, Settings};
use crate::store::{Entry, Origin};

#[tonic::async_trait]
impl Campaigns for Service {
    async fn submit(&self, request: Request<v1::SubmitRequest>) -> Reply<v1::SubmitReply> {
        let v1::SubmitRequest { plan, validate_only } = request.into_inner();
        let (state, mut plan) = (self.0.clone(), plan.unwrap_or_default());
        let references = state.references().await?;
        plan.priority = Settings::new(&plan)?.priority;
        // Short enough to type again.
        plan.random_seed.get_or_insert_with(|| RandomState::new().hash_one(()) % 1_000_000_000);
        let targets = plan::targets(&std::mem::take(&mut plan.goals), &references)?;
        if validate_only {
            return Ok(Response::new(v1::SubmitReply::default()));
        }
        let trivial: Vec<_> = targets.keys().copied().filter(|cell| cell.is_trivial()).collect();
        completed(async move {
            for cell in trivial {
                let entry = |code| Entry::new(code, None, Origin::Trivial);
                let build = move || cwc_codes::trivial(cell).map(entry);
                if let Some(entry) = spawn_blocking(build).await? {
                    state.store.admit(entry).await?;
                }
            }
            let id = state.store.add_campaign(&plan, &targets, &references).await?;
            state.sync().await?;
            Ok(v1::SubmitReply { id: id as u64 })
        })
        .await
    }

    async fn list_campaigns(
        &self,
        _: Request<v1::ListCampaignsRequest>,
    ) -> Reply<v1::ListCampaignsReply> {
        let campaigns = self.0.store.campaigns(0, i64::MAX).await?;
        Ok(Response::new(v1::ListCampaignsReply { campaigns }))
    }

    async fn show_campaign(
        &self,
        request: Request<v1::ShowCampaignRequest>,
    ) -> Reply<v1::ShowCampaignReply> {
        let (store, id) = (&self.0.store, request.into_inner().id as i64);
        Ok(Response::new(v1::ShowCampaignReply {
            campaign: Some(store.campaign(id).await?),
            cells: store.standings(id, &*self.0.references().await?).await?,
            strategies: store.spending(id).await?,
        }))
    }

    async fn set_state(&self, request: Request<v1::SetStateRequest>) -> Reply<v1::Campaign> {
        let (state, request) = (self.0.clone(), request.into_inner());
        let (id, wanted) = (request.id as i64, request.state());
        completed(async move {
            // It may have ended in the last second.
            state.sync().await?;
            state.store.set_state(id, wanted).await?;
            let campaign = state.store.campaign(id).await?;
            state.sync().await?;
            match campaign.state() {
                now if now == wanted => Ok(campaign),
                State::Cancelled => Err(Error::refused(format!("campaign {id} was cancelled"))),
                _ => Err(Error::refused(format!("campaign {id} has finished"))),
            }
        })
        .await
    }
}
