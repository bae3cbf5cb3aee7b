//! Live progress on stderr: a line for each gain, and a status line that a terminal overwrites.

use std::collections::HashMap;
use std::convert::Infallible;
use std::io::{IsTerminal, Write, stderr};
use std::time::{Duration, Instant};

use cwc_proto::view::clock;
use cwc_proto::{Client, v1};

use super::report::cell_name;
use crate::console::exit::note;

pub const INTERVAL: Duration = Duration::from_millis(500);
/// A campaign of more cells is looked at less often, since each look reads them all.
const CELLS_A_LOOK: usize = 500;
/// Between status lines that cannot be overwritten.
const PLAIN_INTERVAL: Duration = Duration::from_secs(30);
const ERASE: &str = "\r\x1b[K";

pub struct Progress {
    sizes: HashMap<Option<v1::Cell>, u64>,
    start: Instant,
    last_status: Instant,
    terminal: bool,
}

/// Says what the end of a run is waiting for.
pub fn storing(cell: v1::Cell, size: usize) {
    let erase = if is_terminal() { ERASE } else { "" };
    note(format_args!("{erase}verifying and storing {size} words for {}", cell_name(Some(cell))));
}

fn is_terminal() -> bool {
    stderr().is_terminal() && std::env::var_os("TERM").is_none_or(|name| name != "dumb")
}

impl Progress {
    pub fn new(start: &v1::ShowCampaignReply) -> Self {
        Self {
            sizes: start
                .cells
                .iter()
                .map(|cell| (cell.cell, cell.ruled.unwrap_or(cell.size)))
                .collect(),
            start: Instant::now(),
            last_status: Instant::now(),
            terminal: is_terminal(),
        }
    }

    pub async fn follow(&mut self, client: &Client, id: u64) -> Infallible {
        loop {
            let looks = self.sizes.len().div_ceil(CELLS_A_LOOK).max(1);
            tokio::time::sleep(INTERVAL * looks as u32).await;
            if let Ok(now) = super::show(client, id).await {
                self.update(&now);
            }
        }
    }

    pub fn update(&mut self, now: &v1::ShowCampaignReply) {
        let mut text = self.gains(now);
        if self.terminal {
            text += &self.status(now);
        } else if self.last_status.elapsed() >= PLAIN_INTERVAL {
            self.last_status = Instant::now();
            text += &(self.status(now) + "\n");
        }
        stderr().write_all(text.as_bytes()).ok();
    }

    /// Shows the last gains, and takes the status line away.
    pub fn close(&mut self, end: &v1::ShowCampaignReply) {
        stderr().write_all(self.gains(end).as_bytes()).ok();
    }

    fn gains(&mut self, now: &v1::ShowCampaignReply) -> String {
        let mut text = String::from(if self.terminal { ERASE } else { "" });
        let time = clock(self.start.elapsed().as_secs_f64());
        for cell in &now.cells {
            // An edit may have added it.
            let seen = self.sizes.entry(cell.cell).or_insert(cell.start);
            if let Some(size) = cell.ruled {
                if size > std::mem::replace(seen, size) {
                    text +=
                        &format!("{time:>8}  {} >= {size} under the rules\n", cell_name(cell.cell));
                }
            } else if cell.size > *seen {
                text += &format!("{time:>8}  {} >= {}", cell_name(cell.cell), cell.size);
                text += &cell.reference.map_or("\n".to_owned(), |r| format!("  (reference {r})\n"));
                *seen = cell.size;
            }
        }
        text
    }

    fn status(&self, now: &v1::ShowCampaignReply) -> String {
        let time = clock(self.start.elapsed().as_secs_f64());
        let jobs = now.campaign.as_ref().map_or(0, |campaign| campaign.jobs);
        let standing = match &now.cells[..] {
            [only] => format!("best {}", only.ruled.unwrap_or(only.size)),
            cells => super::report::tally(cells),
        };
        format!("{time:>8}  {jobs} jobs; {standing}")
    }
}
