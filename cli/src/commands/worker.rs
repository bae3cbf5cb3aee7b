//! `cwc worker`

use std::path::PathBuf;
use std::time::{Duration, Instant};

use anyhow::Result;
use cwc_search::Strategy;

use crate::console::exit::Exit;
use crate::console::signal;
use crate::flags::options::Crew;
use crate::flags::slurm;
use crate::flags::time::duration;
use crate::site::Site;

/// Searching ends this long before the time does, or a tenth of it if that is less.
const MARGIN: Duration = Duration::from_secs(30);

/// Run the jobs of the submitted campaigns
#[derive(clap::Args)]
#[command(after_help = "Examples:
  cwc worker --coordinator http://127.0.0.1:50051
  cwc worker --coordinator https://a:50051,https://b:50051 --token-file lab.token --time 4h")]
pub struct Args {
    /// Be gone after this long, such as 4h [default: when the Slurm job ends, or never]
    #[arg(long, value_parser = duration)]
    time: Option<Duration>,
    /// Stop after this long without a job, such as 5m
    #[arg(long, value_parser = duration, value_name = "TIME")]
    exit_when_idle: Option<Duration>,
    /// Take jobs of these strategies only [default: all]
    #[arg(long, value_delimiter = ',', value_name = "A,B")]
    strategy: Vec<Strategy>,
    /// Where finds wait while the coordinator is away. The workers of one database may share it
    #[arg(long, env = "CWC_SPOOL", default_value = "cwc-spool", value_name = "DIR")]
    spool: PathBuf,
    #[command(flatten)]
    crew: Crew,
}

impl Args {
    pub async fn run(self, site: &Site) -> Result<Exit> {
        let (stop, mut options) = (signal::stop()?, self.crew.options());
        options.exit_when_idle = self.exit_when_idle;
        options.spool = Some(self.spool);
        if !self.strategy.is_empty() {
            options.strategies = self.strategy;
        }
        if let Some(time) = self.time.into_iter().chain(slurm::time_left()).min() {
            let margin = MARGIN.min(time / 10);
            options.deadline = Instant::now().checked_add(time - margin);
            tracing::info!(
                "searching for {:.1?}, which leaves {margin:.1?} to report",
                time - margin
            );
        }
        site.attend(async |clients| {
            tracing::info!(threads = options.threads, backend = options.backend.name(), "working");
            cwc_worker::run(clients, options, &stop).await?;
            Ok(Exit::Done)
        })
        .await
    }
}
