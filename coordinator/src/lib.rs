//! The coordinator: the bounds database, the scheduler, and the gRPC services over both.

mod dispatch;
mod error;
mod nearby;
mod plan;
mod references;
mod scheduler;
mod service;
mod state;
mod store;
#[cfg(test)]
mod tests;

use std::sync::Arc;
use std::time::Duration;

use cwc_proto::Client;
use hyper_util::rt::TokioIo;
use tokio::net::TcpListener;
use tokio_stream::wrappers::UnboundedReceiverStream;
use tokio_util::sync::CancellationToken;
use tonic::transport::server::TcpIncoming;
use tonic::transport::{Endpoint, Server};

pub use self::error::Error;
use self::state::State;
pub use self::store::Database;
use self::store::Store;

const SYNC_INTERVAL: Duration = Duration::from_secs(1);
const SYNCS_A_PRUNE: u64 = 60;
/// A contender outlives its place in the pool by this long, for the jobs that started from it.
const GRACE_SECONDS: i64 = 600;
const PIPE_BYTES: usize = 1 << 20;

/// A coordinator on one database. It needs a Tokio runtime.
pub struct Coordinator {
    state: Arc<State>,
    closed: CancellationToken,
}

impl Coordinator {
    /// Opens a database for writing, and finishes any derivations that a crash cut short.
    pub async fn open(database: &Database) -> Result<Self, Error> {
        let coordinator = Self::inspect(database).await?;
        let writable = coordinator.state.store.prepare_to_write().await;
        writable.map_err(|error| Error::refused(format!("cannot write to {database}: {error}")))?;
        coordinator.state.derive().await?;
        tokio::spawn(maintain(coordinator.state.clone(), coordinator.closed.clone()));
        Ok(coordinator)
    }

    /// Opens a database for reading. This changes nothing in one whose schema is up to date.
    pub async fn inspect(database: &Database) -> Result<Self, Error> {
        let state = Arc::new(State::new(Store::open(database).await?));
        Ok(Self { state, closed: CancellationToken::new() })
    }

    /// A client that speaks gRPC to this coordinator through memory, with no socket.
    pub fn client(&self) -> Client {
        let (sender, receiver) = tokio::sync::mpsc::unbounded_channel();
        let server = Server::builder().add_routes(service::routes(self.state.clone()));
        tokio::spawn(server.serve_with_incoming(UnboundedReceiverStream::new(receiver)));
        let connector = tower::service_fn(move |_| {
            let (near, far) = tokio::io::duplex(PIPE_BYTES);
            let sent = sender.send(Ok::<_, std::io::Error>(far));
            std::future::ready(sent.map(|()| TokioIo::new(near)))
        });
        Client::new(Endpoint::from_static("http://local").connect_with_connector_lazy(connector))
    }

    /// Serves gRPC until `stop` completes and the calls in progress have ended.
    pub async fn serve(
        &self,
        listener: TcpListener,
        stop: impl Future<Output = ()>,
    ) -> Result<(), Error> {
        let incoming = TcpIncoming::from(listener).with_nodelay(Some(true));
        let server = Server::builder().add_routes(service::routes(self.state.clone()));
        server.serve_with_incoming_shutdown(incoming, stop).await.map_err(Error::internal)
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

async fn maintain(state: Arc<State>, closed: CancellationToken) {
    for round in 1.. {
        if closed.run_until_cancelled(tokio::time::sleep(SYNC_INTERVAL)).await.is_none() {
            return;
        }
        let upkeep = async {
            state.sync().await?;
            if round % SYNCS_A_PRUNE == 0 {
                state.store.prune(GRACE_SECONDS).await?;
                state.derive().await?;
            }
            Ok::<_, Error>(())
        };
        if let Err(error) = upkeep.await
            && !closed.is_cancelled()
        {
            tracing::warn!("cannot update the database: {error}");
        }
    }
}
