//! `cwc check`

use std::io::{Write, stdout};

use anyhow::Result;
use cwc_proto::v1;

use crate::console::exit::{Exit, note};
use crate::print::{count, plain};
use crate::site::Site;

/// Verify every stored code again, with its hash, size and group
#[derive(clap::Args)]
#[command(after_help = "Example:\n  cwc check --database backup.db")]
pub struct Args {}

impl Args {
    pub async fn run(self, site: &Site) -> Result<Exit> {
        site.must_exist()?;
        let check = site.read(async |client| Ok(client.codes().check(v1::CheckRequest {}).await?));
        let v1::CheckReply { checked, faults } = check.await?.into_inner();
        for v1::Fault { hash, cell, reason } in &faults {
            let v1::Cell { n, d, w } = cell.unwrap_or_default();
            note(plain(&format!("error: code {hash} of A({n},{d},{w}): {reason}")));
        }
        let checked = count(checked as usize, "code");
        writeln!(stdout(), "{checked} checked, {} damaged", faults.len()).ok();
        Ok(if faults.is_empty() { Exit::Done } else { Exit::Failed })
    }
}
