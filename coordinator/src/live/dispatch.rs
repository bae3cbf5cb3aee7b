//! Keeps the scheduler in step with the database, which other processes may write too.

use std::hash::{BuildHasher, RandomState};
use std::sync::atomic::AtomicI64;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, PoisonError};
use std::time::Instant;

use cwc_proto::v1;
use prost::Message;
use tokio::sync::Mutex;

use super::pages::Reader;
use super::published::Published;
use crate::base::error::Result;
use crate::base::fresh::Fresh;
use crate::bounds::atlas::Atlas;
use crate::bounds::references::References;
use crate::fleet::Fleet;
use crate::scheduler::Scheduler;
use crate::scheduler::campaign::{CampaignId, Stored};
use crate::scheduler::plan::Settings;
use crate::scheduler::pool::Pool;
use crate::store::{OVERHEAD, Store};

/// Odd, so that no two streams of a campaign share a seed.
const STREAM_STRIDE: u64 = 0xd134_2543_de82_ef95;

/// Where the scheduler's time comes from.
#[derive(Clone, Copy)]
pub enum Clock {
    Wall,
    /// What the one worker says. Nothing then happens but in answer to its calls, so a run repeats.
    Virtual,
}

pub struct Dispatch {
    /// With the moment up to which the wall clock has moved them.
    scheduler: std::sync::Mutex<(Fleet, Scheduler, Instant)>,
    /// Where the calls for jobs wait.
    queue: Mutex<()>,
    clock: Clock,
    atlas: Atlas,
    /// The revision of the pools in the scheduler's view.
    revision: Mutex<i64>,
    /// The references in the scheduler's view.
    references: Mutex<Arc<References>>,
    reader: Mutex<Reader>,
    synced: Fresh,
    /// The campaign of the last report, which pays for the derivations that follow.
    payer: AtomicI64,
}

impl Dispatch {
    pub async fn load(
        store: &Store,
        published: &Published,
        clock: Clock,
        atlas: Atlas,
    ) -> Result<Self> {
        let scheduler = Scheduler::new(RandomState::new().hash_one(()));
        let dispatch = Self {
            scheduler: std::sync::Mutex::new((Fleet::default(), scheduler, Instant::now())),
            queue: Mutex::default(),
            clock,
            atlas,
            revision: Mutex::default(),
            references: Mutex::default(),
            reader: Mutex::default(),
            synced: Fresh::default(),
            payer: AtomicI64::default(),
        };
        dispatch.sync(store, published).await?;
        let (arms, efforts) = (store.arms().await?, store.efforts().await?);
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

    pub fn with<T>(&self, act: impl FnOnce(&mut Scheduler) -> T) -> T {
        self.with_fleet(|_, scheduler| act(scheduler))
    }

    pub fn with_fleet<T>(&self, act: impl FnOnce(&mut Fleet, &mut Scheduler) -> T) -> T {
        let (fleet, scheduler, then) =
            &mut *self.scheduler.lock().unwrap_or_else(PoisonError::into_inner);
        if !self.is_virtual() {
            let before = std::mem::replace(then, Instant::now());
            scheduler.advance((*then - before).as_secs_f64());
        }
        act(fleet, scheduler)
    }

    /// Like `with_fleet`, with only one such call runnable at a time. Thousands that were all
    /// runnable would each go before every step of a report or a save.
    pub async fn in_turn<T>(&self, act: impl FnOnce(&mut Fleet, &mut Scheduler) -> T) -> T {
        let _turn = self.queue.lock().await;
        // The other calls now join the queue.
        tokio::task::yield_now().await;
        self.with_fleet(act)
    }

    pub fn is_virtual(&self) -> bool {
        matches!(self.clock, Clock::Virtual)
    }

    /// Books the coordinator's own CPU time, for verifying and deriving, to `campaign`.
    pub fn bill(&self, store: &Store, campaign: CampaignId) {
        self.payer.store(campaign, Relaxed);
        let seconds = store.meter.take().as_secs_f64();
        if seconds > 0.0 && !self.is_virtual() {
            let key = (campaign, OVERHEAD.to_owned());
            self.with(|s| s.unsaved.spending.entry(key).or_default().seconds += seconds);
        }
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

    pub async fn sync(&self, store: &Store, published: &Published) -> Result<()> {
        let both_ways = async {
            // A full disk must not keep a pause or a new code from the workers.
            let saved = self.save(store).await;
            self.read(store, published).await.and(saved)
        };
        self.synced.ensure(both_ways).await
    }

    async fn save(&self, store: &Store) -> Result<()> {
        let payer = self.payer.load(Relaxed);
        if self.with(|scheduler| scheduler.is_busy(payer)) {
            self.bill(store, payer);
        }
        let counters = self.with_fleet(|fleet, scheduler| {
            scheduler.expire();
            fleet.expire(scheduler.now());
            std::mem::take(&mut scheduler.unsaved)
        });
        if !counters.is_empty()
            && let Err(error) = store.save(&counters).await
        {
            self.with(|scheduler| scheduler.unsaved.restore(counters));
            return Err(error);
        }
        let pages = self.with(|scheduler| std::mem::take(&mut scheduler.view.ledger.unsaved));
        if !pages.is_empty()
            && let Err(error) = store.save_pages(&pages).await
        {
            self.with(|scheduler| scheduler.view.ledger.restore(pages));
            return Err(error);
        }
        let sightings = self.with_fleet(|fleet, scheduler| fleet.sightings(scheduler.now()));
        if !sightings.is_empty()
            && let Err(error) = store.save_workers(&sightings).await
        {
            self.with_fleet(|fleet, _| fleet.restore(sightings));
            return Err(error);
        }
        Ok(())
    }

    async fn read(&self, store: &Store, published: &Published) -> Result<()> {
        let mut shown = self.references.lock().await;
        let references = published.references().await?;
        if !Arc::ptr_eq(&shown, &references) {
            self.with(|scheduler| scheduler.view.set_references((*references).clone()));
            *shown = references;
        }
        self.refresh_pools(store).await?;
        self.read_pages(store, []).await?;
        let running = store.running_campaigns().await?;
        let known = self.with(|scheduler| scheduler.campaign_ids());
        for &id in known.iter().filter(|&&id| running.iter().all(|(other, ..)| *other != id)) {
            self.with(|scheduler| scheduler.remove_campaign(id));
        }
        for (id, cpu_seconds, wall_seconds, plan) in running {
            let edits = v1::Plan::decode(&plan[..]).unwrap_or_default().edits;
            if self.with(|scheduler| scheduler.edits(id)) < Some(edits) {
                self.start(store, id).await?;
            }
            self.with(|scheduler| scheduler.catch_up(id, cpu_seconds, wall_seconds));
            if self.with(|scheduler| scheduler.is_over(id)) {
                store.finish_campaign(id, plan).await?;
                self.with(|scheduler| scheduler.remove_campaign(id));
            }
        }
        Ok(())
    }

    /// Reads the ledger's new pages, and all those of cells with these lengths.
    async fn read_pages(
        &self,
        store: &Store,
        lengths: impl IntoIterator<Item = u32>,
    ) -> Result<()> {
        let mut reader = self.reader.lock().await;
        lengths.into_iter().for_each(|n| reader.cover(n));
        reader.read(store, |enter| self.with(|scheduler| enter(&mut scheduler.view.ledger))).await
    }

    async fn start(&self, store: &Store, id: CampaignId) -> Result<()> {
        let v1::Campaign { plan, jobs, cpu_seconds, wall_seconds, .. } = store.campaign(id).await?;
        let plan = plan.unwrap_or_default();
        let mut settings = match Settings::new(&plan) {
            Ok(settings) => settings,
            Err(error) => {
                tracing::warn!("pausing campaign {id}, which this version cannot run: {error}");
                return store.set_state(id, v1::State::Paused).await;
            }
        };
        let stream = store.next_stream(id).await?.wrapping_mul(STREAM_STRIDE);
        settings.random_seed = settings.random_seed.wrapping_add(stream);
        let targets = store.targets(id).await?;
        // The atlas may have grown since the campaign was submitted.
        store.add_atlas(self.atlas.of(&plan), targets.keys().copied().collect()).await?;
        self.refresh_pools(store).await?;
        self.read_pages(store, Vec::from_iter(targets.keys().map(|cell| cell.n()))).await?;
        let list = store.group_list(id).await?;
        let ruled = match settings.rules() {
            Some(rules) => Some((rules.clone(), store.ruled_sizes(rules).await?)),
            None => None,
        };
        self.with(|scheduler| {
            let list = list.map(|list| scheduler.view.ledger.adopt(list.entries()));
            let stored = Stored { id, settings, targets, list, jobs, cpu_seconds, wall_seconds };
            scheduler.add_campaign(stored);
            if let Some((rules, sizes)) = ruled {
                sizes
                    .into_iter()
                    .for_each(|(cell, size)| scheduler.note_ruled(&rules, cell, size as usize));
            }
        });
        Ok(())
    }
}
