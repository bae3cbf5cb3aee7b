//! Keeps the scheduler in step with the database, which other processes may write too.

use std::hash::{BuildHasher, RandomState};
use std::sync::{Arc, MutexGuard, PoisonError};
use std::time::Instant;

use cwc_proto::v1;
use tokio::sync::Mutex;

use crate::error::Result;
use crate::plan::Settings;
use crate::references::References;
use crate::scheduler::Scheduler;
use crate::scheduler::campaign::{CampaignId, Stored};
use crate::scheduler::pool::Pool;
use crate::state::State;
use crate::store::Store;

pub struct Dispatch {
    /// With the time up to which it has been advanced.
    scheduler: std::sync::Mutex<(Scheduler, Instant)>,
    /// The revision of the pools in the scheduler's view.
    revision: Mutex<i64>,
    /// The references in the scheduler's view. Held for the whole of a sync.
    references: Mutex<Arc<References>>,
}

impl Dispatch {
    pub async fn load(state: &State) -> Result<Self> {
        let scheduler = Scheduler::new(RandomState::new().hash_one(()));
        let dispatch = Self {
            scheduler: std::sync::Mutex::new((scheduler, Instant::now())),
            revision: Mutex::default(),
            references: Mutex::default(),
        };
        dispatch.sync(state).await?;
        let (arms, efforts) = (state.store.arms().await?, state.store.efforts().await?);
        // A strategy that this version lacks keeps its rows, unread.
        dispatch.with(|Scheduler { view, .. }| {
            for (cell, strategy, arm) in arms {
                if let Ok(strategy) = strategy.parse().map(|strategy| view.intern(strategy)) {
                    view.restore_arm(cell, strategy, arm);
                }
            }
            for (code, cell, strategy, seconds) in efforts {
                if let Ok(strategy) = strategy.parse().map(|strategy| view.intern(strategy)) {
                    view.add_effort(code, cell, strategy, seconds);
                }
            }
        });
        Ok(dispatch)
    }

    fn lock(&self) -> MutexGuard<'_, (Scheduler, Instant)> {
        self.scheduler.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn with<T>(&self, act: impl FnOnce(&mut Scheduler) -> T) -> T {
        let (scheduler, then) = &mut *self.lock();
        let now = Instant::now();
        scheduler.advance((now - std::mem::replace(then, now)).as_secs_f64());
        act(scheduler)
    }

    pub async fn refresh_pools(&self, store: &Store) -> Result<()> {
        let mut revision = self.revision.lock().await;
        let pools = store.changed_pools(&mut revision).await?;
        self.with(|scheduler| {
            for (cell, members) in pools {
                scheduler.view.set_pool(cell, Pool::new(members));
            }
        });
        Ok(())
    }

    pub async fn sync(&self, state: &State) -> Result<()> {
        let store = &state.store;
        let mut shown = self.references.lock().await;
        let references = state.references().await?;
        if !Arc::ptr_eq(&shown, &references) {
            self.with(|scheduler| scheduler.view.set_references((*references).clone()));
            *shown = references;
        }
        let ledger = self.with(|scheduler| {
            scheduler.expire();
            std::mem::take(&mut scheduler.ledger)
        });
        if !ledger.is_empty() {
            store.save(&ledger).await?;
        }
        self.refresh_pools(store).await?;
        let running = store.running_campaigns().await?;
        let known = self.with(|scheduler| scheduler.campaign_ids());
        for &id in known.iter().filter(|id| !running.contains(id)) {
            self.with(|scheduler| scheduler.remove_campaign(id));
        }
        for id in running {
            if !known.contains(&id) {
                self.start(store, id, &shown).await?;
            }
            if self.with(|scheduler| scheduler.is_over(id)) {
                store.set_state(id, v1::State::Finished).await?;
                self.with(|scheduler| scheduler.remove_campaign(id));
            }
        }
        Ok(())
    }

    async fn start(&self, store: &Store, id: CampaignId, references: &References) -> Result<()> {
        let v1::Campaign { plan, jobs, cpu_seconds, wall_seconds, .. } = store.campaign(id).await?;
        let settings = match Settings::new(&plan.unwrap_or_default()) {
            Ok(settings) => settings,
            Err(error) => {
                tracing::warn!("pausing campaign {id}, which this version cannot run: {error}");
                return store.set_state(id, v1::State::Paused).await;
            }
        };
        let target = |standing: v1::Standing| {
            Ok((cwc_proto::cell(standing.cell)?, standing.target.map(|size| size as usize)))
        };
        let targets = store.standings(id, references).await?.into_iter().map(target);
        let targets = targets.collect::<Result<_>>()?;
        let stored = Stored { id, settings, targets, jobs, cpu_seconds, wall_seconds };
        self.with(|scheduler| scheduler.add_campaign(stored));
        Ok(())
    }
}
