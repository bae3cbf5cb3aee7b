//! The subcommands, a file each.

mod atlas;
mod backup;
mod bench;
mod bounds;
mod campaign;
mod check;
mod codebook;
mod compare;
mod completions;
mod coordinator;
mod export;
mod health;
mod import;
mod inspect;
mod kissing;
mod merge;
mod options;
mod reference;
mod replay;
mod search;
mod show;
mod subjects;
mod sync;
mod token;
mod transfer;
mod trial;
mod verify;
mod worker;
mod workers;

use anyhow::Result;

use crate::console::exit::Exit;
use crate::site::Site;

#[derive(clap::Subcommand)]
pub enum Command {
    Search(search::Args),
    Campaign(campaign::Args),
    Codebook(codebook::Args),
    Verify(verify::Args),
    Inspect(inspect::Args),
    Compare(compare::Args),
    Import(import::Args),
    Export(export::Args),
    Bounds(bounds::Args),
    Show(show::Args),
    Kissing(kissing::Args),
    Atlas(atlas::Args),
    Reference(reference::Args),
    Sync(sync::Args),
    Merge(merge::Args),
    Backup(backup::Args),
    Check(check::Args),
    Replay(replay::Args),
    Coordinator(coordinator::Args),
    Worker(worker::Args),
    Workers(workers::Args),
    Token(token::Args),
    Health(health::Args),
    Transfer(transfer::Args),
    Options(options::Args),
    Trial(trial::Args),
    Bench(bench::Args),
    Completions(completions::Args),
}

impl Command {
    pub async fn run(self, site: &Site) -> Result<Exit> {
        match self {
            Self::Search(args) => args.run(site).await,
            Self::Campaign(args) => args.run(site).await,
            Self::Codebook(args) => args.run(site).await,
            Self::Verify(args) => args.run(),
            Self::Inspect(args) => args.run(site).await,
            Self::Compare(args) => args.run(site).await,
            Self::Import(args) => args.run(site).await,
            Self::Export(args) => args.run(site).await,
            Self::Bounds(args) => args.run(site).await,
            Self::Show(args) => args.run(site).await,
            Self::Kissing(args) => args.run(site).await,
            Self::Atlas(args) => args.run(site).await,
            Self::Reference(args) => args.run(site).await,
            Self::Sync(args) => args.run(site).await,
            Self::Merge(args) => args.run(site).await,
            Self::Backup(args) => args.run(site).await,
            Self::Check(args) => args.run(site).await,
            Self::Replay(args) => args.run(site).await,
            Self::Coordinator(args) => args.run(site).await,
            Self::Worker(args) => args.run(site).await,
            Self::Workers(args) => args.run(site).await,
            Self::Token(args) => args.run(site).await,
            Self::Health(args) => args.run(site).await,
            Self::Transfer(args) => args.run(site).await,
            Self::Options(args) => args.run(),
            Self::Trial(args) => args.run().await,
            Self::Bench(args) => args.run(),
            Self::Completions(args) => args.run(),
        }
    }

    /// Whether it runs unattended, and so keeps a log.
    pub fn is_service(&self) -> bool {
        matches!(self, Self::Coordinator(_) | Self::Worker(_))
    }
}
