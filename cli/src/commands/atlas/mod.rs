//! `cwc atlas`

mod fold;
mod records;

use std::io::{Write, stdout};

use anyhow::Result;
use cwc_codes::reference::built_in;

use crate::console::exit::{Exit, note};
use crate::print::count;
use crate::site::Site;

/// Check the built-in codes, or add to them in a checkout
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  cwc atlas check\n  cwc atlas fold --run 'table 2027-01' --database run.db"
)]
pub struct Args {
    #[command(subcommand)]
    action: Action,
}

#[derive(clap::Subcommand)]
enum Action {
    /// Verify every built-in code, and count those that reach the published sizes
    Check,
    /// Put a database's better codes into a checkout's atlas/, and write its records/ anew
    Fold(fold::Args),
}

impl Args {
    pub async fn run(self, site: &Site) -> Result<Exit> {
        match self.action {
            Action::Check => check(),
            Action::Fold(args) => args.run(site).await,
        }
    }
}

fn check() -> Result<Exit> {
    let (published, entries) = (built_in(), cwc_atlas::entries());
    let (mut damaged, mut reached, mut passed) = (0, 0, 0);
    for (cell, entry) in entries {
        let best = records::strongest(&published, *cell).and_then(|figure| figure.lower);
        if let Err(cause) = entry.code() {
            note(format_args!("error: {cell}: {cause}"));
            damaged += 1;
        } else if let Some(best) = best {
            (reached, passed) = (
                reached + usize::from(entry.size >= best),
                passed + usize::from(entry.size > best),
            );
        }
    }
    let checked = count(entries.len(), "code");
    writeln!(
        stdout(),
        "{checked} checked, {damaged} damaged; {reached} at or above the published size, {passed} above it"
    )?;
    Ok(if damaged == 0 { Exit::Done } else { Exit::Failed })
}
