//! `cwc coordinator`

use std::time::Duration;

use anyhow::{Context, Result, bail};
use cwc_coordinator::Coordinator;
use tokio::net::{TcpListener, lookup_host};

use crate::exit::Exit;
use crate::signal;
use crate::site::Site;

/// How long calls in progress may take after a signal.
const GRACE: Duration = Duration::from_secs(3);

/// Serve the database, and hand out jobs to workers
#[derive(clap::Args)]
pub struct Args {
    /// The address to listen on
    #[arg(long, env = "CWC_LISTEN", default_value = "127.0.0.1:50051", value_name = "HOST:PORT")]
    listen: String,
    /// Listen beyond this machine, although anyone who can connect has full access
    #[arg(long)]
    insecure: bool,
}

impl Args {
    pub async fn run(self, site: &Site) -> Result<Exit> {
        let failure = || format!("cannot listen on {}", self.listen);
        let addresses: Vec<_> = lookup_host(&self.listen).await.with_context(failure)?.collect();
        if !self.insecure && addresses.iter().any(|address| !address.ip().is_loopback()) {
            bail!("{} would give other machines full access; --insecure allows that", self.listen);
        }
        let listener = TcpListener::bind(&addresses[..]).await.with_context(failure)?;
        let (stop, coordinator) = (signal::stop()?, Coordinator::open(&site.database()).await?);
        tracing::info!("listening on http://{}", listener.local_addr()?);
        tokio::select! {
            served = coordinator.serve(listener, stop.cancelled()) => served?,
            () = async { stop.cancelled().await; tokio::time::sleep(GRACE).await } => {}
        }
        coordinator.close().await?;
        Ok(Exit::Done)
    }
}
