//! What the services share: the store, and what is kept of it in memory.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use cwc_proto::v1;
use tokio::sync::{Mutex, Notify, OnceCell};
use tonic_health::ServingStatus;
use tonic_health::server::HealthReporter;

use super::dispatch::{Clock, Dispatch};
use super::metrics::Metrics;
use super::published::Published;
use crate::base::error::Result;
use crate::bounds::atlas::Atlas;
use crate::bounds::references::References;
use crate::guard::gate::Gate;
use crate::guard::lanes::Lanes;
use crate::guard::room::Rooms;
use crate::store::{Entry, Store};

/// The effort of deriving that a caller may be kept waiting for.
pub const MOMENT: usize = 128;

pub struct State {
    pub store: Store,
    pub atlas: Atlas,
    pub gate: Gate,
    pub lanes: Lanes,
    pub rooms: Rooms,
    pub metrics: Metrics,
    pub health: HealthReporter,
    /// Is told when derivations have been left undone.
    pub underived: Notify,
    behind: AtomicBool,
    published: Published,
    /// Two at once would build the same codes.
    deriving: Mutex<()>,
    /// Left unset until a worker calls, so that a command that only reads touches no campaign.
    dispatch: OnceCell<Dispatch>,
}

impl State {
    pub fn new(store: Store, atlas: Atlas) -> Self {
        Self {
            published: Published::new(store.clone()),
            store,
            atlas,
            gate: Gate::default(),
            lanes: Lanes::new(),
            rooms: Rooms::default(),
            metrics: Metrics::new(),
            health: HealthReporter::new(),
            underived: Notify::new(),
            behind: AtomicBool::default(),
            deriving: Mutex::default(),
            dispatch: OnceCell::new(),
        }
    }

    pub async fn permit(&self, token: Option<&str>, role: v1::Role) -> Result<v1::Role> {
        let verdict = self.gate.permit(&self.store, token, role).await;
        self.metrics.denied.inc_by(verdict.is_err().into());
        verdict
    }

    pub async fn set_health(&self, database_up: bool) {
        let status = if database_up { ServingStatus::Serving } else { ServingStatus::NotServing };
        self.health.set_service_status("", status).await;
        self.metrics.database_up.set(database_up.into());
    }

    pub async fn references(&self) -> Result<Arc<References>> {
        self.published.references().await
    }

    pub async fn dispatch(&self) -> Result<&Dispatch> {
        self.dispatch_on(Clock::Wall).await
    }

    /// The first caller chooses the clock.
    pub async fn dispatch_on(&self, clock: Clock) -> Result<&Dispatch> {
        self.dispatch
            .get_or_try_init(|| Dispatch::load(&self.store, &self.published, clock, self.atlas))
            .await
    }

    pub fn is_virtual(&self) -> bool {
        self.started_dispatch().is_some_and(Dispatch::is_virtual)
    }

    pub fn started_dispatch(&self) -> Option<&Dispatch> {
        self.dispatch.get()
    }

    /// Stores a code and all its consequences, and shows them to the scheduler.
    pub async fn admit(&self, entry: Entry) -> Result<v1::Receipt> {
        self.admit_within(entry, usize::MAX).await
    }

    /// As [`State::admit`], but consequences beyond `effort` are left to the upkeep.
    pub async fn admit_within(&self, entry: Entry, effort: usize) -> Result<v1::Receipt> {
        let receipt = self.store.admit(entry).await?;
        // Derivations take a while, and jobs should start from the new code at once.
        self.refresh_pools().await?;
        self.derive_within(effort).await?;
        Ok(receipt)
    }

    /// Derives for a moment, which is usually enough, and leaves the rest to the upkeep.
    pub async fn derive(&self) -> Result<()> {
        self.derive_within(MOMENT).await
    }

    /// Effort is in units of very roughly a millisecond.
    pub async fn derive_within(&self, mut effort: usize) -> Result<()> {
        let references = self.references().await?;
        while effort > 0 {
            let _turn = self.deriving.lock().await;
            match self.store.derive_next(&references).await? {
                Some(spent) => effort = effort.saturating_sub(spent),
                None => break,
            }
        }
        self.behind.store(effort == 0, Relaxed);
        if effort == 0 {
            self.underived.notify_one();
        }
        self.refresh_pools().await
    }

    /// Whether derivations have been left to the upkeep, and it has not caught up.
    pub fn is_behind(&self) -> bool {
        self.behind.load(Relaxed)
    }

    async fn refresh_pools(&self) -> Result<()> {
        match self.started_dispatch() {
            Some(dispatch) => dispatch.refresh_pools(&self.store).await,
            None => Ok(()),
        }
    }

    /// Brings the scheduler, if it has started, and the database up to date with each other.
    pub async fn sync(&self) -> Result<()> {
        match self.started_dispatch() {
            Some(dispatch) => dispatch.sync(&self.store, &self.published).await,
            None => Ok(()),
        }
    }
}
