//! `cwc health`

use std::io::{Write, stdout};

use anyhow::{Result, ensure};

use crate::console::exit::Exit;
use crate::site::Site;

/// Ask a coordinator whether it can use its database. This needs no token
#[derive(clap::Args)]
#[command(after_help = "Example:\n  cwc health --coordinator http://127.0.0.1:50051")]
pub struct Args {}

impl Args {
    pub async fn run(self, site: &Site) -> Result<Exit> {
        ensure!(site.is_remote(), "name the coordinator with --coordinator");
        let serving = site.read(async |client| Ok(client.is_serving().await?)).await?;
        writeln!(stdout(), "{}", if serving { "serving" } else { "not serving" })?;
        Ok(if serving { Exit::Done } else { Exit::Failed })
    }
}
