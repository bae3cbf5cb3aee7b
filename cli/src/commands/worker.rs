//! `cwc worker`

use std::time::Duration;

use anyhow::Result;

use crate::exit::Exit;
use crate::options::{Crew, duration};
use crate::signal;
use crate::site::Site;

/// Run the jobs of the submitted campaigns
#[derive(clap::Args)]
pub struct Args {
    /// Stop after this long, such as 4h
    #[arg(long, value_parser = duration)]
    time: Option<Duration>,
    /// Stop after this long without a job, such as 5m
    #[arg(long, value_parser = duration, value_name = "TIME")]
    exit_when_idle: Option<Duration>,
    #[command(flatten)]
    crew: Crew,
}

impl Args {
    pub async fn run(self, site: &Site) -> Result<Exit> {
        let (stop, mut options) = (signal::stop()?, self.crew.options());
        options.exit_when_idle = self.exit_when_idle;
        if let Some(time) = self.time {
            let stop = stop.clone();
            tokio::spawn(async move {
                tokio::time::sleep(time).await;
                stop.cancel();
            });
        }
        site.attend(async |client| {
            tracing::info!(threads = options.threads, backend = options.backend.name(), "working");
            cwc_worker::run(client, options, &stop).await?;
            Ok(Exit::Done)
        })
        .await
    }
}
