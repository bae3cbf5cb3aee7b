//! The coordinator: the bounds database, the scheduler, and the gRPC services over both.

mod base;
mod bounds;
mod fleet;
mod guard;
mod ledger;
mod live;
mod scheduler;
mod service;
mod store;
#[cfg(test)]
mod tests;
mod web;

use std::sync::Arc;

use cwc_proto::Client;
use hyper_util::rt::TokioIo;
use tokio_stream::wrappers::UnboundedReceiverStream;
use tokio_util::sync::CancellationToken;
use tonic::transport::{Endpoint, Server};

pub use self::base::error::Error;
pub use self::bounds::atlas::Atlas;
use self::live::state::State;
use self::live::upkeep;
pub use self::service::port::{Port, Tls};
use self::store::Store;
pub use self::store::{Database, Merged};

const PIPE_BYTES: usize = 1 << 20;

/// A coordinator on one database. It needs a Tokio runtime.
pub struct Coordinator {
    state: Arc<State>,
    closed: CancellationToken,
}

impl Coordinator {
    /// Opens a database for writing, and finishes any derivations that a crash cut short.
    pub async fn open(database: &Database, atlas: Atlas) -> Result<Self, Error> {
        let coordinator = Self::new(Store::open(database).await?, atlas);
        let writable = coordinator.state.store.prepare_to_write().await;
        writable.map_err(|error| Error::refused(format!("cannot write to {database}: {error}")))?;
        database.warn_if_networked();
        coordinator.state.derive().await?;
        upkeep::start(&coordinator.state, &coordinator.closed);
        Ok(coordinator)
    }

    /// Opens a database for reading. This creates and changes nothing.
    pub async fn inspect(database: &Database, atlas: Atlas) -> Result<Self, Error> {
        Store::open_to_read(database).await.map(|store| Self::new(store, atlas))
    }

    fn new(store: Store, atlas: Atlas) -> Self {
        Self { state: Arc::new(State::new(store, atlas)), closed: CancellationToken::new() }
    }

    /// A client that speaks gRPC to this coordinator through memory. It needs no token.
    pub fn client(&self) -> Client {
        let (sender, receiver) = tokio::sync::mpsc::unbounded_channel();
        let server = Server::builder().add_routes(service::routes(self.state.clone()));
        tokio::spawn(server.serve_with_incoming(UnboundedReceiverStream::new(receiver)));
        let connector = tower::service_fn(move |_| {
            let (near, far) = tokio::io::duplex(PIPE_BYTES);
            let sent = sender.send(Ok::<_, std::io::Error>(far));
            std::future::ready(sent.map(|()| TokioIo::new(near)))
        });
        let channel = Endpoint::from_static("http://local").connect_with_connector_lazy(connector);
        Client::new(channel, None)
    }

    /// Gives every caller full access, with no token.
    pub fn waive_tokens(&self) {
        self.state.gate.waive();
    }

    /// Serves gRPC and `/metrics` until `stop` completes and the calls in progress have ended.
    ///
    /// Callers need a token, or the [port's secret](Port::secret), which has the admin role.
    pub async fn serve(&self, port: Port, stop: impl Future<Output = ()>) -> Result<(), Error> {
        let routes = service::public::routes(self.state.clone(), port.door())?;
        port.serve(routes, stop).await
    }

    /// Serves the pages in the background, to the read role, until the coordinator closes.
    pub fn serve_pages(&self, port: Port) {
        let routes = web::routes(self.state.clone(), self.client(), port.door());
        tokio::spawn(port.serve(routes.into(), self.closed.clone().cancelled_owned()));
    }

    /// Copies everything into the empty database `target`. Returns the number of codes.
    pub async fn transfer(&self, target: &Database) -> Result<u64, Error> {
        let store = Store::open(target).await?;
        let copied = self.state.store.transfer(&store).await;
        store.close().await;
        copied.map_err(|error| Error::refused(format!("cannot fill {target}: {error}")))
    }

    /// Takes in the codes and the ledger of `other`, which is only read.
    pub async fn merge(&self, other: &Database) -> Result<Merged, Error> {
        let store = Store::open_to_read(other).await?;
        let merged = self.state.store.merge(&store).await;
        store.close().await;
        self.state.derive().await.and(merged)
    }

    /// Saves the scheduler's counters and closes the database.
    pub async fn close(self) -> Result<(), Error> {
        self.closed.cancel();
        let saved = self.state.sync().await;
        self.state.store.close().await;
        saved
    }
}

impl Drop for Coordinator {
    fn drop(&mut self) {
        self.closed.cancel();
    }
}
