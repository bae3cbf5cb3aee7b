//! What the services share: the store, and what is kept of it in memory.

use std::sync::Arc;

use cwc_proto::v1;
use tokio::sync::{Mutex, OnceCell};
use tonic_health::ServingStatus;
use tonic_health::server::HealthReporter;

use super::dispatch::Dispatch;
use super::metrics::Metrics;
use super::published::Published;
use crate::base::error::Result;
use crate::bounds::references::References;
use crate::guard::gate::Gate;
use crate::guard::lanes::Lanes;
use crate::store::{Entry, Store};

pub struct State {
    pub store: Store,
    pub gate: Gate,
    pub lanes: Lanes,
    pub metrics: Metrics,
    pub health: HealthReporter,
    published: Published,
    /// Two at once would build the same codes.
    deriving: Mutex<()>,
    /// Left unset until a worker calls, so that a command that only reads touches no campaign.
    dispatch: OnceCell<Dispatch>,
}

impl State {
    pub fn new(store: Store) -> Self {
        Self {
            published: Published::new(store.clone()),
            store,
            gate: Gate::default(),
            lanes: Lanes::new(),
            metrics: Metrics::new(),
            health: HealthReporter::new(),
            deriving: Mutex::default(),
            dispatch: OnceCell::new(),
        }
    }

    pub async fn permit(&self, token: Option<&str>, role: v1::Role) -> Result<()> {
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
        self.dispatch.get_or_try_init(|| Dispatch::load(&self.store, &self.published)).await
    }

    pub fn started_dispatch(&self) -> Option<&Dispatch> {
        self.dispatch.get()
    }

    /// Stores a code and its consequences, and shows them to the scheduler.
    pub async fn admit(&self, entry: Entry) -> Result<v1::Receipt> {
        let receipt = self.store.admit(entry).await?;
        if let Some(dispatch) = self.started_dispatch() {
            // Derivations take a while, and jobs should start from the new code at once.
            dispatch.refresh_pools(&self.store).await?;
        }
        self.derive().await?;
        Ok(receipt)
    }

    pub async fn derive(&self) -> Result<()> {
        let _turn = self.deriving.lock().await;
        self.store.derive(&*self.references().await?).await?;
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
