//! The service for campaigns.

use std::hash::{BuildHasher, RandomState};

use cwc_codes::Code;
use cwc_proto::v1::{self, State, campaigns_server::Campaigns};
use cwc_search::Entry;
use tokio::task::spawn_blocking;
use tonic::{Request, Response};

use super::{Reply, Service, completed, text};
use crate::base::error::{Error, Result};
use crate::live::state::MOMENT;
use crate::scheduler::plan::{self, Settings};
use crate::store::{self, Origin};

/// A tenth of a campaign's time, in the store's units of effort.
const EFFORT_A_SECOND: f64 = 100.0;

impl Service {
    /// A coordinator knows only its own workers' jobs, so any other worker may have any campaign.
    async fn mark_waiting(&self, campaigns: &mut [v1::Campaign]) -> Result<()> {
        let mut idle: Vec<_> =
            campaigns.iter_mut().filter(|c| c.state() == State::Running).collect();
        let own = self.0.started_dispatch().map_or(0, |dispatch| {
            dispatch.with_fleet(|fleet, scheduler| {
                idle.retain(|campaign| !scheduler.is_busy(campaign.id as i64));
                fleet.census(scheduler.now()).workers
            })
        });
        if !idle.is_empty() && self.0.store.present_workers().await? <= own {
            idle.into_iter().for_each(|campaign| campaign.waiting = true);
        }
        Ok(())
    }
}

#[tonic::async_trait]
impl Campaigns for Service {
    async fn submit(&self, request: Request<v1::SubmitRequest>) -> Reply<v1::SubmitReply> {
        let v1::SubmitRequest { plan, validate_only } = request.into_inner();
        let (state, mut plan) = (self.0.clone(), plan.unwrap_or_default());
        let references = state.references().await?;
        let settings = Settings::new(&plan)?;
        plan.priority = settings.priority;
        (plan.stamp, plan.edits) = (RandomState::new().hash_one(()), 0);
        plan.no_atlas |= !state.atlas.is_on;
        let targets = plan::targets(&std::mem::take(&mut plan.goals), &references)?;
        let groups = plan::groups(std::mem::take(&mut plan.groups))?;
        let kept = plan.kept.take();
        if settings.rules().is_some() {
            settings.admit(targets.keys().copied())?;
        }
        if validate_only {
            // Lists of groups are not compared.
            let twin = state.store.twin(&plan, &targets).await?.filter(|_| groups.is_empty());
            return Ok(Response::new(v1::SubmitReply { id: 0, twin: twin.map(|id| id as u64) }));
        }
        // Short enough to type again.
        plan.random_seed.get_or_insert_with(|| RandomState::new().hash_one(()) % 1_000_000_000);
        let trivial: Vec<_> = targets.keys().copied().filter(|cell| cell.is_trivial()).collect();
        completed(async move {
            // A damaged code must not pass for a cell's best, or for the size that it starts from.
            state.store.audit().await?;
            if let Some(v1::Kept { cell, words, source }) = kept {
                text("a source", &source)?;
                let (cell, origin) =
                    (cwc_proto::cell(cell)?, Origin::Import { source, credit: String::new() });
                let verify = move || {
                    Code::from_bytes(cell, &words).map(|code| store::Entry::new(code, None, origin))
                };
                state
                    .admit_within(spawn_blocking(verify).await?.map_err(Error::invalid)?, 0)
                    .await?;
            }
            if let Some((_, hash)) = settings.rules().and_then(|rules| rules.kept.as_ref()) {
                state.store.find(hash).await?;
            }
            state.store.add_trivial(trivial).await?;
            state.store.add_atlas(state.atlas.of(&plan), targets.keys().copied().collect()).await?;
            let name =
                move || groups.iter().filter_map(Entry::of).map(|group| (&group).into()).collect();
            let list = v1::GroupList { groups: spawn_blocking(name).await? };
            let id = state.store.add_campaign(&plan, &targets, &list).await?;
            // The stored codes reach its cells first, unless that would eat into a short run.
            let limit = plan.wall_limit_seconds.unwrap_or(f64::INFINITY);
            state.derive_within(MOMENT.saturating_add((limit * EFFORT_A_SECOND) as usize)).await?;
            state.store.start_campaign(id).await?;
            // What came before is not this campaign's cost.
            state.store.meter.take();
            state.sync().await?;
            Ok(v1::SubmitReply { id: id as u64, twin: None })
        })
        .await
    }

    async fn list_campaigns(
        &self,
        _: Request<v1::ListCampaignsRequest>,
    ) -> Reply<v1::ListCampaignsReply> {
        let mut campaigns = self.0.store.campaigns(0, i64::MAX).await?;
        self.mark_waiting(&mut campaigns).await?;
        Ok(Response::new(v1::ListCampaignsReply { campaigns }))
    }

    async fn show_campaign(
        &self,
        request: Request<v1::ShowCampaignRequest>,
    ) -> Reply<v1::ShowCampaignReply> {
        let (store, id) = (&self.0.store, request.into_inner().id as i64);
        let mut campaign = store.campaign(id).await?;
        self.mark_waiting(std::slice::from_mut(&mut campaign)).await?;
        let atlas = campaign.plan.as_ref().map_or(self.0.atlas, |plan| self.0.atlas.of(plan));
        let mut cells = store.standings(id, &*self.0.references().await?).await?;
        let settings = campaign.plan.as_ref().and_then(|plan| Settings::new(plan).ok());
        let ruled = match settings.as_ref().and_then(Settings::rules) {
            Some(rules) => Some(store.ruled_sizes(rules).await?),
            None => None,
        };
        for standing in &mut cells {
            let cell = cwc_proto::cell(standing.cell)?;
            standing.atlas = atlas.get(cell).map(|entry| entry.size);
            standing.ruled = ruled.as_ref().map(|sizes| sizes.get(&cell).copied().unwrap_or(0));
        }
        Ok(Response::new(v1::ShowCampaignReply {
            campaign: Some(campaign),
            cells,
            strategies: store.spending(id).await?,
        }))
    }

    async fn edit(&self, request: Request<v1::EditRequest>) -> Reply<v1::Campaign> {
        let (state, edit) = (self.0.clone(), request.into_inner());
        completed(async move {
            let plan = state.store.campaign(edit.id as i64).await?.plan.unwrap_or_default();
            let targets = match edit.goals.is_empty() {
                true => Default::default(),
                false => plan::targets(&edit.goals, &*state.references().await?)?,
            };
            let removed =
                edit.removed.iter().map(|&cell| Ok(cwc_proto::cell(Some(cell))?.canonical()));
            let (removed, cells) =
                (removed.collect::<Result<Vec<_>>>()?, Vec::from_iter(targets.keys().copied()));
            Settings::new(&plan)?.admit(cells.iter().copied())?;
            // A new cell starts from these, so they are not its gains.
            state
                .store
                .add_trivial(cells.iter().copied().filter(|cell| cell.is_trivial()).collect())
                .await?;
            state.store.add_atlas(state.atlas.of(&plan), cells).await?;
            state.sync().await?;
            state.store.edit_campaign(&edit, &targets, &removed).await?;
            state.derive_within(MOMENT).await?;
            state.sync().await?;
            state.store.campaign(edit.id as i64).await
        })
        .await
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
