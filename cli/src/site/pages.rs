//! The flag that has a command serve the pages.

use std::net::SocketAddr;

use anyhow::{Context, Result, ensure};
use cwc_coordinator::{Coordinator, Port, Tls};
use cwc_proto::Client;
use tokio::net::{TcpListener, lookup_host};

use crate::console::exit::note;
use crate::site::{Site, locally};

#[derive(clap::Args)]
#[command(next_help_heading = "Watching")]
pub struct Pages {
    /// Serve read-only pages and JSON here. A port alone is on 127.0.0.1
    #[arg(long, env = "CWC_HTTP", value_name = "[HOST:]PORT")]
    http: Option<String>,
}

impl Pages {
    /// None without the flag.
    pub async fn addresses(&self) -> Result<Vec<SocketAddr>> {
        let Some(typed) = &self.http else { return Ok(Vec::new()) };
        let host = if typed.contains(':') { "" } else { "127.0.0.1:" };
        let found = lookup_host(format!("{host}{typed}")).await;
        Ok(found.with_context(|| format!("cannot serve the pages on {typed}"))?.collect())
    }

    /// As [`Site::write`], with the pages served to this machine meanwhile.
    pub async fn beside<T>(
        &self,
        site: &Site,
        command: impl AsyncFnOnce(Client) -> Result<T>,
    ) -> Result<T> {
        let addresses = self.addresses().await?;
        ensure!(
            addresses.iter().all(|address| address.ip().is_loopback()),
            "only `cwc coordinator` serves the pages to other machines"
        );
        let Some(listener) = listen(&addresses).await? else { return site.write(command).await };
        ensure!(!site.is_remote(), "with --coordinator, give --http to the coordinator itself");
        let coordinator = Coordinator::open(&site.database()).await?;
        note(serve(&coordinator, listener, None)?);
        locally(coordinator, command).await
    }
}

pub async fn listen(addresses: &[SocketAddr]) -> Result<Option<TcpListener>> {
    let Some(first) = addresses.first() else { return Ok(None) };
    let listener = TcpListener::bind(addresses).await;
    listener.map(Some).with_context(|| format!("cannot serve the pages on {first}"))
}

/// Returns a line that says where to look.
pub fn serve(coordinator: &Coordinator, listener: TcpListener, tls: Option<Tls>) -> Result<String> {
    let (scheme, address) = (if tls.is_some() { "https" } else { "http" }, listener.local_addr()?);
    coordinator.serve_pages(Port::new(listener, tls), None)?;
    Ok(format!("pages at {scheme}://{address}"))
}
