//! The coordinator: the bounds database, the scheduler, and the gRPC services over both.

mod base;
mod bounds;
mod fleet;
mod guard;
mod live;
mod scheduler;
mod service;
mod store;
#[cfg(test)]
mod tests;
mod web;

use std::sync::Arc;
use std::time::Duration;

use cwc_proto::Client;
use hyper_util::rt::TokioIo;
use tokio_stream::wrappers::UnboundedReceiverStream;
use tokio_util::sync::CancellationToken;
use tonic::transport::{Endpoint, Identity, Server, ServerTlsConfig};

pub use self::base::error::Error;
use self::guard::host::Names;
use self::live::state::State;
use self::live::upkeep;
use self::service::port::HANDSHAKE_TIME;
pub use self::service::port::{Port, Tls};
pub use self::store::Database;
use self::store::Store;

/// Calls under way on one connection. More wait their turn.
const MAX_CALLS: u32 = 256;
const PING_INTERVAL: Duration = Duration::from_secs(60);
const PIPE_BYTES: usize = 1 << 20;

/// A coordinator on one database. It needs a Tokio runtime.
pub struct Coordinator {
    state: Arc<State>,
    closed: CancellationToken,
}

impl Coordinator {
    /// Opens a database for writing, and finishes any derivations that a crash cut short.
    pub async fn open(database: &Database) -> Result<Self, Error> {
        let coordinator = Self::new(Store::open(database).await?);
        let writable = coordinator.state.store.prepare_to_write().await;
        writable.map_err(|error| Error::refused(format!("cannot write to {database}: {error}")))?;
        database.warn_if_networked();
        coordinator.state.derive().await?;
        upkeep::start(&coordinator.state, &coordinator.closed);
        Ok(coordinator)
    }

    /// Opens a database for reading. This creates and changes nothing.
    pub async fn inspect(database: &Database) -> Result<Self, Error> {
        Store::open_to_read(database).await.map(Self::new)
    }

    fn new(store: Store) -> Self {
        Self { state: Arc::new(State::new(store)), closed: CancellationToken::new() }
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

    /// Gives every caller full access, even if the database has tokens.
    pub fn waive_tokens(&self) {
        self.state.gate.waive();
    }

    /// Serves gRPC and `/metrics` until `stop` completes and the calls in progress have ended.
    ///
    /// Callers need a token once the database has had one, or any port is open beyond loopback.
    /// TLS that is given in `tls`, and not in the [`Port`], offers only HTTP/2.
    pub async fn serve(
        &self,
        listener: impl Into<Port>,
        tls: Option<Identity>,
        stop: impl Future<Output = ()>,
    ) -> Result<(), Error> {
        let port = listener.into();
        let routes = service::public::routes(self.state.clone(), self.guard(&port, tls.is_some()))?;
        let server = server(tls)?.add_routes(routes);
        server.serve_with_incoming_shutdown(port.connections(), stop).await.map_err(Error::internal)
    }

    /// Serves the pages in the background, to the read role, until the coordinator closes.
    pub fn serve_pages(
        &self,
        listener: impl Into<Port>,
        tls: Option<Identity>,
    ) -> Result<(), Error> {
        let port = listener.into();
        let routes =
            web::routes(self.state.clone(), self.client(), self.guard(&port, tls.is_some()));
        let (server, closed) = (server(tls)?.add_routes(routes.into()), self.closed.clone());
        tokio::spawn(
            server.serve_with_incoming_shutdown(port.connections(), closed.cancelled_owned()),
        );
        Ok(())
    }

    fn guard(&self, port: &Port, has_identity: bool) -> Names {
        if !port.is_loopback() {
            self.state.gate.lock();
        }
        if port.is_loopback() && !port.has_tls() && !has_identity {
            Names::Local
        } else {
            Names::Any
        }
    }

    /// Copies everything into the empty database `target`. Returns the number of codes.
    pub async fn transfer(&self, target: &Database) -> Result<u64, Error> {
        let store = Store::open(target).await?;
        let copied = self.state.store.transfer(&store).await;
        store.close().await;
        copied.map_err(|error| Error::refused(format!("cannot fill {target}: {error}")))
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

fn server(tls: Option<Identity>) -> Result<Server, Error> {
    let server = Server::builder()
        .accept_http1(true)
        .max_concurrent_streams(MAX_CALLS)
        .http2_keepalive_interval(Some(PING_INTERVAL));
    let Some(identity) = tls else { return Ok(server) };
    let tls = ServerTlsConfig::new().identity(identity).timeout(HANDSHAKE_TIME);
    server.tls_config(tls).map_err(Error::invalid)
}
