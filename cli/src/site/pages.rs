//! The flag that has a command serve the pages.

use std::net::SocketAddr;

use anyhow::{Context, Result, ensure};
use cwc_coordinator::{Coordinator, Port, Tls};
use cwc_proto::Client;
use tokio::net::{TcpListener, lookup_host};

use crate::console::exit::note;
use crate::net::owner;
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
        let Some(port) = listen(&addresses, None).await? else { return site.write(command).await };
        ensure!(!site.is_remote(), "with --coordinator, give --http to the coordinator itself");
        let coordinator = Coordinator::open(&site.database(), site.atlas()).await?;
        note(invitation(&port));
        coordinator.serve_pages(port);
        locally(coordinator, command).await
    }
}

pub async fn listen(addresses: &[SocketAddr], tls: Option<Tls>) -> Result<Option<Port>> {
    let Some(first) = addresses.first() else { return Ok(None) };
    let listener = TcpListener::bind(addresses).await;
    let listener = listener.with_context(|| format!("cannot serve the pages on {first}"))?;
    Ok(Some(Port::new(listener, tls)?))
}

/// A line with an address that lets the owner in, if the port is on loopback too.
pub fn invitation(port: &Port) -> String {
    match owner::loopback(port.address()) {
        Some(own) => {
            format!("pages at {}://{own}/?token={}", port.scheme(), port.secret().reveal())
        }
        None => place(port),
    }
}

pub fn place(port: &Port) -> String {
    format!("pages at {}://{}", port.scheme(), port.address())
}
