//! The subcommands, a file each.

mod bench;
mod campaign;
mod coordinator;
mod replay;
mod search;
mod worker;

use anyhow::Result;

use crate::exit::Exit;
use crate::site::Site;

#[derive(clap::Subcommand)]
pub enum Command {
    Search(search::Args),
    Campaign(campaign::Args),
    Replay(replay::Args),
    Coordinator(coordinator::Args),
    Worker(worker::Args),
    Bench(bench::Args),
}

impl Command {
    pub async fn run(self, site: &Site) -> Result<Exit> {
        match self {
            Self::Search(args) => args.run(site).await,
            Self::Campaign(args) => args.run(site).await,
            Self::Replay(args) => args.run(site).await,
            Self::Coordinator(args) => args.run(site).await,
            Self::Worker(args) => args.run(site).await,
            Self::Bench(args) => args.run(),
        }
    }

    /// Whether it runs unattended, and so keeps a log.
    pub fn is_service(&self) -> bool {
        matches!(self, Self::Coordinator(_) | Self::Worker(_))
    }
}
