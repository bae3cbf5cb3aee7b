//! Where the database is. Every command reaches it through gRPC, in this process or another.

use std::time::Duration;

use anyhow::{Context, Result, anyhow, bail};
use clap::ArgMatches;
use clap::parser::ValueSource;
use cwc_coordinator::{Coordinator, Database};
use cwc_proto::Client;
use tonic::transport::Endpoint;

use crate::exit::note;

const PATIENCE: Duration = Duration::from_secs(20);

#[derive(clap::Args)]
#[command(next_help_heading = "Database")]
pub struct Site {
    /// A SQLite file, or a postgres:// URL
    #[arg(long, global = true, env = "CWC_DATABASE", hide_env_values = true)]
    #[arg(default_value = "cwc.db", value_name = "PATH|URL")]
    database: String,
    /// Use a running coordinator's database, such as http://127.0.0.1:50051
    #[arg(long, global = true, env = "CWC_COORDINATOR", value_name = "URL")]
    coordinator: Option<String>,
}

impl Site {
    /// Lets a flag win over the other's variable.
    pub fn settled(mut self, matches: &ArgMatches) -> Result<Self> {
        let typed = |id| matches.value_source(id) == Some(ValueSource::CommandLine);
        let serving = matches.subcommand_name() == Some("coordinator");
        if typed("database") || serving {
            if typed("coordinator") {
                bail!("--coordinator is for a command that opens no database of its own");
            }
            self.coordinator = None;
        }
        Ok(self)
    }

    pub fn database(&self) -> Database {
        self.database.as_str().into()
    }

    /// Runs a command that stores nothing. A missing file is read as empty, and is not created.
    pub async fn read<T>(&self, command: impl AsyncFnOnce(Client) -> Result<T>) -> Result<T> {
        if self.is_missing() {
            note(format_args!("note: there is no database at {} yet", self.database));
        }
        self.peek(command).await
    }

    /// As [`Site::read`], with no word about a missing file.
    pub async fn peek<T>(&self, command: impl AsyncFnOnce(Client) -> Result<T>) -> Result<T> {
        if self.coordinator.is_some() {
            return self.write(command).await;
        }
        let database = if self.is_missing() { Database::Memory } else { self.database() };
        locally(Coordinator::inspect(&database).await?, command).await
    }

    /// For a command whose success on an empty database would mislead.
    pub fn must_exist(&self) -> Result<()> {
        if self.is_missing() {
            bail!("there is no database at {}", self.database);
        }
        Ok(())
    }

    fn is_missing(&self) -> bool {
        let Database::File(path) = self.database() else { return false };
        self.coordinator.is_none() && matches!(path.try_exists(), Ok(false))
    }

    /// Runs a command that may store something.
    pub async fn write<T>(&self, command: impl AsyncFnOnce(Client) -> Result<T>) -> Result<T> {
        let Some(url) = &self.coordinator else { return self.attend(command).await };
        let channel = endpoint(url)?.connect().await.map_err(|error| {
            let error = anyhow::Error::from(error);
            anyhow!("cannot reach the coordinator at {url}: {}", error.root_cause())
        })?;
        command(Client::new(channel)).await
    }

    /// As [`Site::write`], for a command that can wait for the coordinator to come up.
    pub async fn attend<T>(&self, command: impl AsyncFnOnce(Client) -> Result<T>) -> Result<T> {
        match &self.coordinator {
            Some(url) => command(Client::new(endpoint(url)?.connect_lazy())).await,
            None => locally(Coordinator::open(&self.database()).await?, command).await,
        }
    }
}

async fn locally<T>(
    coordinator: Coordinator,
    command: impl AsyncFnOnce(Client) -> Result<T>,
) -> Result<T> {
    let outcome = command(coordinator.client()).await;
    let closed = coordinator.close().await;
    outcome.and_then(|value| Ok(closed.map(|()| value)?))
}

fn endpoint(url: &str) -> Result<Endpoint> {
    let full = if url.contains("://") { url.to_owned() } else { format!("http://{url}") };
    let endpoint =
        Endpoint::from_shared(full).ok().filter(|e| e.uri().scheme_str() == Some("http"));
    let endpoint =
        endpoint.with_context(|| format!("{url:?} is not of the form http://HOST:PORT"))?;
    // Pings tell a cut network from a long call.
    Ok(endpoint
        .connect_timeout(PATIENCE)
        .http2_keep_alive_interval(PATIENCE)
        .keep_alive_timeout(PATIENCE))
}
