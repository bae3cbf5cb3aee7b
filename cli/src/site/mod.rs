//! Where the database is. Every command reaches it through gRPC, in this process or another.

pub mod fetch;
pub mod pages;

use anyhow::{Result, bail};
use clap::ArgMatches;
use clap::builder::FalseyValueParser;
use clap::parser::ValueSource;
use cwc_coordinator::{Atlas, Coordinator, Database};
use cwc_proto::Client;

use crate::console::exit::note;
use crate::net::remote::Credentials;

#[derive(clap::Args)]
#[command(next_help_heading = "Database")]
pub struct Site {
    /// A SQLite file, or Postgres as a postgres:// URL or "host=… dbname=…"
    #[arg(long, global = true, env = "CWC_DATABASE", hide_env_values = true)]
    #[arg(default_value = "cwc.db", value_name = "PATH|URL")]
    database: String,
    /// Use a running coordinator's database, such as http://127.0.0.1:50051. Commas separate
    /// coordinators that share a database
    #[arg(long, global = true, env = "CWC_COORDINATOR", value_name = "URL")]
    coordinator: Option<String>,
    /// Leave out the built-in codes, so that a search starts from nothing
    #[arg(long, global = true, env = "CWC_NO_ATLAS", value_parser = FalseyValueParser::new())]
    no_atlas: bool,
    #[command(flatten)]
    credentials: Credentials,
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
        if typed("no_atlas") && self.coordinator.is_some() {
            bail!("with --coordinator, give --no-atlas to the coordinator itself");
        }
        self.credentials.settle(typed("token"));
        Ok(self)
    }

    pub fn database(&self) -> Database {
        self.database.as_str().into()
    }

    pub fn atlas(&self) -> Atlas {
        Atlas { is_on: !self.no_atlas }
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
        locally(Coordinator::inspect(&self.database(), self.atlas()).await?, command).await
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
        match &self.coordinator {
            Some(urls) => command(self.credentials.connect(urls).await?).await,
            None => {
                locally(Coordinator::open(&self.database(), self.atlas()).await?, command).await
            }
        }
    }

    /// As [`Site::write`], for a command that can wait for a coordinator and choose among them.
    pub async fn attend<T>(
        &self,
        command: impl AsyncFnOnce(Vec<Client>) -> Result<T>,
    ) -> Result<T> {
        match &self.coordinator {
            Some(urls) => command(self.credentials.clients(urls)?).await,
            None => self.write(async |client| command(vec![client]).await).await,
        }
    }

    pub fn is_remote(&self) -> bool {
        self.coordinator.is_some()
    }
}

pub async fn locally<T>(
    coordinator: Coordinator,
    command: impl AsyncFnOnce(Client) -> Result<T>,
) -> Result<T> {
    let outcome = command(coordinator.client()).await;
    let closed = coordinator.close().await;
    outcome.and_then(|value| Ok(closed.map(|()| value)?))
}
