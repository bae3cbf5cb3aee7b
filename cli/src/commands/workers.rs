//! `cwc workers`

use std::io::stdout;

use anyhow::Result;
use cwc_proto::v1;
use cwc_proto::view::Worker;

use crate::console::exit::Exit;
use crate::print;
use crate::site::Site;

/// List the workers, with their back ends, rates and finds
#[derive(clap::Args)]
#[command(after_help = "A tick is a unit of counted work, of very roughly a nanosecond.

Example:
  cwc workers --coordinator http://127.0.0.1:50051")]
pub struct Args {
    /// Also list those that have left or fallen silent in the last day
    #[arg(long)]
    all: bool,
    /// Print a JSON array
    #[arg(long)]
    json: bool,
}

impl Args {
    pub async fn run(self, site: &Site) -> Result<Exit> {
        let request = v1::ListWorkersRequest {};
        let reply = site.read(async |client| Ok(client.fleet().list_workers(request).await?));
        let mut workers = reply.await?.into_inner().workers;
        workers.retain(|worker| worker.present || self.all);
        let workers: Vec<Worker> = workers.into_iter().map(Into::into).collect();
        if self.json {
            print::json(&mut stdout(), &workers)?;
        } else {
            let header =
                ["name", "state", "back end", "threads", "Mticks/s", "jobs", "finds", "seen"];
            let rows = [header.map(str::to_owned).to_vec()].into_iter();
            let rows: Vec<_> = rows.chain(workers.iter().map(row)).collect();
            print::columns(&mut stdout(), "<<<>>>>>", &rows)?;
        }
        Ok(Exit::Done)
    }
}

fn row(worker: &Worker) -> Vec<String> {
    vec![
        worker.name.clone(),
        worker.state.to_owned(),
        worker.backend.clone(),
        worker.threads.to_string(),
        format!("{:.0}", worker.ticks_per_second / 1e6),
        worker.jobs.to_string(),
        worker.finds.to_string(),
        format!("{}s ago", worker.seconds_since_seen),
    ]
}
