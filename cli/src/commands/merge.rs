//! `cwc merge`

use std::io::{Write, stdout};

use anyhow::{Context, Result, ensure};
use cwc_coordinator::{Coordinator, Database};

use crate::console::exit::{Exit, complain, note};
use crate::files;
use crate::print::count;
use crate::site::Site;

/// Fold other databases into this one: their codes, with ancestry and credit, and the groups tried
#[derive(clap::Args)]
#[command(after_help = "Example:\n  cwc merge parts/*.db --database all.db")]
pub struct Args {
    /// SQLite files, or postgres:// URLs. They are only read
    #[arg(required = true, value_name = "PATH|URL")]
    others: Vec<String>,
}

impl Args {
    pub async fn run(self, site: &Site) -> Result<Exit> {
        ensure!(!site.is_remote(), "merge opens the databases itself; use --database");
        let others = Vec::from_iter(self.others.iter().map(|text| Database::from(text.as_str())));
        for other in &others {
            if let Database::File(path) = other {
                ensure!(path.exists(), "there is no database at {}", files::name(path));
            }
        }
        let (coordinator, mut exit) =
            (Coordinator::open(&site.database(), site.atlas()).await?, Exit::Done);
        // One that cannot be read does not stop the others.
        for other in &others {
            match coordinator.merge(other).await.with_context(|| format!("cannot merge {other}")) {
                Ok(merged) => {
                    for hash in &merged.damaged {
                        note(format_args!("error: {other}: left out the damaged code {hash}"));
                        exit = exit.max(Exit::Failed);
                    }
                    let (codes, raised) =
                        (count(merged.codes, "new code"), count(merged.raised, "cell"));
                    writeln!(stdout(), "merged {other}: {codes}, {raised} raised").ok();
                }
                Err(error) => exit = exit.max(complain(&error)),
            }
        }
        coordinator.close().await?;
        Ok(exit)
    }
}
