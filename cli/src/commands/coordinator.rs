//! `cwc coordinator`

use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use cwc_coordinator::{Coordinator, Port, Tls};
use cwc_proto::v1::{self, Role};
use cwc_proto::{Client, Token};
use tokio::net::{TcpListener, lookup_host};

use crate::console::exit::Exit;
use crate::console::signal;
use crate::hook::Hook;
use crate::net::{owner, secrets};
use crate::site::Site;
use crate::site::pages::{self, Pages};

/// How long calls in progress may take after a signal, and then the last write.
const GRACE: Duration = Duration::from_secs(3);

/// Serve the database, and hand out jobs to workers
#[derive(clap::Args)]
#[command(after_help = "Examples:
  cwc coordinator --http 8080
  cwc token create lab --role worker > lab.token
  cwc coordinator --listen 0.0.0.0:50051 --tls-cert host.pem --tls-key host.key")]
pub struct Args {
    /// The address to listen on. Only you, on this machine, get in without a token
    #[arg(long, env = "CWC_LISTEN", default_value = "127.0.0.1:50051", value_name = "HOST:PORT")]
    listen: String,
    /// Ask for no tokens: anyone who can connect has full access
    #[arg(long)]
    insecure: bool,
    /// Store this file's token, or else CWC_ADMIN_TOKEN, with the admin role
    #[arg(long, env = "CWC_ADMIN_TOKEN_FILE", value_name = "FILE")]
    admin_token_file: Option<PathBuf>,
    /// Store this file's token, or else CWC_WORKER_TOKEN, with the worker role
    #[arg(long, env = "CWC_WORKER_TOKEN_FILE", value_name = "FILE")]
    worker_token_file: Option<PathBuf>,
    /// Store this file's token, or else CWC_READ_TOKEN, with the read role
    #[arg(long, env = "CWC_READ_TOKEN_FILE", value_name = "FILE")]
    read_token_file: Option<PathBuf>,
    /// Serve TLS with this certificate chain, in PEM form
    #[arg(long, env = "CWC_TLS_CERT", value_name = "FILE", requires = "tls_key")]
    tls_cert: Option<PathBuf>,
    /// The certificate's private key, in PEM form
    #[arg(long, env = "CWC_TLS_KEY", value_name = "FILE", requires = "tls_cert")]
    tls_key: Option<PathBuf>,
    #[command(flatten)]
    pages: Pages,
    #[command(flatten)]
    hook: Hook,
}

impl Args {
    pub async fn run(self, site: &Site) -> Result<Exit> {
        let (tokens, tls) = (self.tokens()?, self.tls()?);
        let failure = || format!("cannot listen on {}", self.listen);
        let addresses: Vec<_> = lookup_host(&self.listen).await.with_context(failure)?.collect();
        let http = self.pages.addresses().await?;
        let exposed = addresses.iter().chain(&http).find(|address| !address.ip().is_loopback());
        let is_given_a_way_in = self.insecure || !tokens.is_empty();
        if let Some(address) = exposed {
            ensure!(
                is_given_a_way_in || site.peek(has_tokens).await?,
                "other machines would need a token at {address}; make one with \
                 `cwc token create`, or pass --insecure"
            );
        }
        allow_many_connections();
        let listener = TcpListener::bind(&addresses[..]).await.with_context(failure)?;
        let port = Port::new(listener, tls.clone())?;
        // At once, for a script that waits until the port is open.
        let own = owner::loopback(port.address());
        let published = own.map(|address| owner::publish(address, port.secret())).transpose();
        if let Err(error) = &published {
            ensure!(
                is_given_a_way_in || site.peek(has_tokens).await?,
                "{error}; set HOME, or make a token with `cwc token create`"
            );
            tracing::info!("{error}");
        }
        let http = pages::listen(&http, tls.clone()).await?;
        let (stop, coordinator) =
            (signal::stop()?, Coordinator::open(&site.database(), site.atlas()).await?);
        for (role, token) in tokens {
            let (name, secret) = (role.name().to_owned(), Some(token.reveal().to_owned()));
            let request = v1::CreateTokenRequest { name, role: role.into(), secret };
            let stored = coordinator.client().fleet().create_token(request).await;
            stored.with_context(|| format!("the {} token", role.name()))?;
        }
        if self.insecure {
            coordinator.waive_tokens();
            tracing::warn!("asking for no tokens: anyone who can connect has full access");
        } else if exposed.is_some() && tls.is_none() {
            tracing::warn!("tokens will cross the network in the clear; see --tls-cert");
        }
        if let Some(http) = http {
            let line = if self.insecure { pages::place(&http) } else { pages::invitation(&http) };
            tracing::info!("{line}");
            coordinator.serve_pages(http);
        }
        let serve = async {
            tracing::info!("listening on {}://{}", port.scheme(), port.address());
            // The files go before the port does, or they could be the next coordinator's.
            let closing = async {
                stop.cancelled().await;
                drop(published);
            };
            tokio::select! {
                served = coordinator.serve(port, closing) => served?,
                () = async { stop.cancelled().await; tokio::time::sleep(GRACE).await } => {}
            }
            anyhow::Ok(())
        };
        self.hook.during(&coordinator.client(), serve).await??;
        tokio::time::timeout(GRACE, coordinator.close())
            .await
            .context("the database is away")??;
        Ok(Exit::Done)
    }

    fn tokens(&self) -> Result<Vec<(Role, Token)>> {
        let mut tokens: Vec<(Role, Token)> = Vec::new();
        for (role, file, variable) in [
            (Role::Read, &self.read_token_file, "CWC_READ_TOKEN"),
            (Role::Worker, &self.worker_token_file, "CWC_WORKER_TOKEN"),
            (Role::Admin, &self.admin_token_file, "CWC_ADMIN_TOKEN"),
        ] {
            let text = std::env::var_os(variable).map(|text| text.to_string_lossy().into_owned());
            if let Some(token) = secrets::token(file.as_deref(), text.as_deref(), variable)? {
                let shared = tokens.iter().any(|(_, other)| other.reveal() == token.reveal());
                ensure!(!shared, "each role needs a token of its own");
                tokens.push((role, token));
            }
        }
        Ok(tokens)
    }

    /// A pair that does not match is refused now, before a database is created.
    fn tls(&self) -> Result<Option<Tls>> {
        let (Some(cert), Some(key)) = (&self.tls_cert, &self.tls_key) else { return Ok(None) };
        let tls =
            Tls::from_pem(&secrets::pem(cert, "CERTIFICATE")?, &secrets::pem(key, "PRIVATE KEY")?);
        tls.map(Some)
            .with_context(|| format!("cannot use {} with {}", cert.display(), key.display()))
    }
}

async fn has_tokens(client: Client) -> Result<bool> {
    let tokens = client.fleet().list_tokens(v1::ListTokensRequest {}).await?.into_inner().tokens;
    Ok(tokens.iter().any(|token| token.revoked.is_none()))
}

/// Each worker takes a file descriptor, and the usual soft limit is 1,024.
fn allow_many_connections() {
    #[cfg(unix)]
    {
        /// Three for each of the most workers that a coordinator takes.
        const MOST_FILES: u64 = 65_536;
        use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};
        let limit = getrlimit(Resource::Nofile);
        // macOS calls the hard limit infinite, but refuses more than a few thousands.
        let mut wanted = limit.maximum.unwrap_or(u64::MAX).min(MOST_FILES);
        while limit.current.is_some_and(|current| current < wanted)
            && setrlimit(Resource::Nofile, Rlimit { current: Some(wanted), ..limit }).is_err()
        {
            wanted -= wanted.div_ceil(8);
        }
    }
}
