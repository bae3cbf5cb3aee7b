//! Runs a campaign on this process's own threads.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use anyhow::{Result, bail};
use cpu_time::ProcessTime;
use cwc_proto::Client;
use cwc_proto::v1::{self, State};

use super::progress::Progress;
use crate::console::exit::note;
use crate::console::signal;
use crate::flags::options::Crew;
use crate::hook::Hook;
use crate::site::Site;
use crate::site::pages::Pages;

/// A run may pass its time by this share of it, or by `LEAST_SLACK` seconds if that is more.
const SLACK: f64 = 0.1;
const LEAST_SLACK: f64 = 1.0;
/// The share of the slack that starting may take, and that after which finds are given up.
/// The rest is for closing a campaign of 10,000 cells.
const STARTING: f64 = 0.1;
const DELIVERING: f64 = 0.45;
/// However slow the start, jobs get this many seconds, or the whole time if that is less.
const LEAST_SEARCH: f64 = 0.5;

#[derive(clap::Args)]
pub struct Here {
    /// Import codes first, from a file or a folder: of these cells, or of their neighbours
    #[arg(long, value_name = "PATH")]
    from: Vec<PathBuf>,
    #[command(flatten)]
    crew: Crew,
    #[command(flatten)]
    pages: Pages,
    #[command(flatten)]
    hook: Hook,
}

impl Here {
    /// Runs `plan` to its end, or to a signal that leaves it `interrupted`; then calls `finish`.
    pub async fn run<T>(
        &self,
        site: &Site,
        plan: super::Start<'_>,
        interrupted: State,
        finish: impl AsyncFnOnce(&Client, v1::ShowCampaignReply) -> Result<T>,
    ) -> Result<T> {
        plan.validate(site).await?;
        let seeds = super::seeds::read(&self.from)?;
        let search = async |client: Client| {
            seeds.import(&client).await?;
            let (began, cpu) = (Instant::now(), ProcessTime::now());
            let signalled = signal::stop()?;
            let stop = signalled.child_token();
            let id = plan.begin(&client).await?;
            let mut options = self.crew.options();
            options.campaign = Some(id);
            let start = super::show(&client, id).await?;
            let seed = start.campaign.as_ref().and_then(|c| c.plan.as_ref()?.random_seed);
            note(format_args!(
                "campaign {id}: seed {}, threads {}, back end {}",
                seed.unwrap_or_default(),
                options.threads,
                options.backend.name()
            ));
            if let Some((deadline, cutoff)) =
                super::time_left(&start).and_then(|s| limits(began, s))
            {
                (options.deadline, options.cutoff) = (Some(deadline), Some(cutoff));
            }
            let mut progress = Progress::new(&start);
            let work = cwc_worker::run(vec![client.clone()], options, &stop);
            tokio::select! {
                worked = self.hook.during(&client, work) => worked??,
                never = progress.follow(&client, id) => match never {},
            }
            let mut end = super::show(&client, id).await?;
            progress.close(&end);
            if end.campaign.as_ref().is_some_and(|campaign| campaign.state() == State::Running) {
                if !stop.is_cancelled() {
                    super::set_state(&client, id, State::Cancelled).await?;
                    bail!(
                        "the strategies have no code to start from, or do not suit the cells; add direct, or use --from"
                    );
                }
                let state = if signalled.is_cancelled() { interrupted } else { State::Finished };
                // This fails only if the campaign has just ended by itself.
                end.campaign = super::set_state(&client, id, state).await.ok().or(end.campaign);
            }
            if let Some(campaign) = end.campaign.as_mut().filter(|_| !site.is_remote()) {
                // The coordinator cannot count what its database and its connections cost.
                campaign.cpu_seconds = campaign.cpu_seconds.max(cpu.elapsed().as_secs_f64());
                campaign.wall_seconds = campaign.wall_seconds.max(began.elapsed().as_secs_f64());
            }
            finish(&client, end).await
        };
        self.pages.beside(site, search).await
    }
}

/// When a run of `seconds` stops searching, and when it stops waiting for large finds.
///
/// The campaign's own clock stands still while it starts and ends, so it cannot keep the time.
fn limits(began: Instant, seconds: f64) -> Option<(Instant, Instant)> {
    let slack = LEAST_SLACK.max(SLACK * seconds);
    let least = began.elapsed().as_secs_f64() + seconds.min(LEAST_SEARCH);
    let searching = least.max(seconds + STARTING * slack);
    let after = |seconds| began.checked_add(Duration::try_from_secs_f64(seconds).ok()?);
    after(searching).zip(after(searching + (DELIVERING - STARTING) * slack))
}
