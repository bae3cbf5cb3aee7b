//! `cwc transfer`

use std::io::{Write, stdout};

use anyhow::{Result, ensure};
use cwc_coordinator::{Coordinator, Database};

use crate::console::exit::Exit;
use crate::print::count;
use crate::site::Site;

/// Copy the whole database into an empty one: from SQLite to Postgres, or back
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  cwc transfer postgres://cwc@db.example.org/cwc --database cwc.db"
)]
pub struct Args {
    /// A postgres:// URL, or a new SQLite file
    #[arg(value_name = "URL|PATH")]
    target: String,
}

impl Args {
    pub async fn run(self, site: &Site) -> Result<Exit> {
        ensure!(!site.is_remote(), "transfer opens both databases itself; use --database");
        site.must_exist()?;
        let (source, target) = (site.database(), Database::from(self.target.as_str()));
        let coordinator = Coordinator::inspect(&source, site.atlas()).await?;
        let copied = coordinator.transfer(&target).await;
        coordinator.close().await?;
        writeln!(
            stdout(),
            "copied {}, and all else, to {target}",
            count(copied? as usize, "code")
        )?;
        Ok(Exit::Done)
    }
}
