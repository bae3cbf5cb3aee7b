//! Runs a campaign on this process's own threads.

pub mod leader;

use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use anyhow::{Result, anyhow, bail};
use cpu_time::ProcessTime;
use cwc_proto::Client;
use cwc_proto::v1::{self, State};
use cwc_worker::{Ending, Event, away};
use tokio::sync::oneshot;
use tokio::time::sleep;
use tokio_util::sync::CancellationToken;

use self::leader::Leader;
use super::progress::{self, Progress};
use crate::console::exit::note;
use crate::console::signal;
use crate::files;
use crate::flags::options::{Crew, cores};
use crate::hook::Hook;
use crate::print::count;
use crate::site::Site;
use crate::site::pages::Pages;

/// Starting the threads takes none of the search's time.
const STARTING: Duration = Duration::from_millis(100);
/// How long the database may take to close. All that matters is stored by then.
const CLOSING: Duration = Duration::from_secs(10);
const AWAY: &str = "the database is away";

#[derive(clap::Args)]
pub struct Here {
    /// Import codes first, from a file or a folder: of these cells, or of their neighbours
    #[arg(long, value_name = "PATH")]
    from: Vec<PathBuf>,
    /// Where finds wait for the next run while the database is away
    #[arg(long, env = "CWC_SPOOL", default_value = "cwc-spool", value_name = "DIR")]
    spool: PathBuf,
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
        self.run_beside(site, plan, interrupted, None, finish).await
    }

    /// As [`Here::run`], and tells `leader` of the finds.
    pub async fn run_beside<T>(
        &self,
        site: &Site,
        plan: super::Start<'_>,
        interrupted: State,
        leader: Option<Arc<Leader>>,
        finish: impl AsyncFnOnce(&Client, v1::ShowCampaignReply) -> Result<T>,
    ) -> Result<T> {
        plan.validate(site).await?;
        let seeds = super::seeds::read(&self.from)?;
        let (mut outcome, (ended, patience)) = (None, oneshot::channel());
        let session = self.pages.beside(site, async |client: Client| {
            seeds.import(&client).await?;
            if let Some(leader) = &leader {
                leader.load(&client).await?;
            }
            let searched = async {
                let end = self.search(site, &client, plan, interrupted, leader).await?;
                unless_away(&client, finish(&client, end)).await
            };
            let has_failed = outcome.insert(searched.await).is_err();
            ended.send(if has_failed { CLOSING / 10 } else { CLOSING }).ok();
            Ok(())
        });
        // Closing would wait for a database that is away.
        let overdue = async { sleep(patience.await.unwrap_or(CLOSING)).await };
        let closed = tokio::select! {
            closed = session => closed,
            () = overdue => Ok(()),
        };
        outcome.unwrap_or_else(|| closed.and(Err(anyhow!(AWAY))))
    }

    async fn search(
        &self,
        site: &Site,
        client: &Client,
        plan: super::Start<'_>,
        interrupted: State,
        leader: Option<Arc<Leader>>,
    ) -> Result<v1::ShowCampaignReply> {
        let (began, cpu) = (Instant::now(), ProcessTime::now());
        let signalled = signal::stop()?;
        let stop = signalled.child_token();
        let begin = async { Ok(super::show(client, plan.begin(client).await?).await?) };
        let start = unless_away(client, begin).await?;
        let mut campaign = start.campaign.clone().unwrap_or_default();
        let mut options = self.options(site, &campaign, leader.clone(), &stop);
        let (id, threads) = (campaign.id, options.threads.get());
        note(format_args!(
            "campaign {id}: seed {}, threads {threads}, back end {}",
            campaign.plan.as_ref().and_then(|plan| plan.random_seed).unwrap_or_default(),
            options.backend.name()
        ));
        let mut progress = Progress::new(&start);
        let (Ending { gave_up, spooled }, deadline) = loop {
            let (deadline, turn) = (options.deadline, stop.child_token());
            let work = cwc_worker::run(vec![client.clone()], options, &turn);
            let watch = async {
                tokio::join!(
                    progress.follow(client, id),
                    watch_cpu(client, &campaign, threads, &stop)
                )
            };
            let ending = tokio::select! {
                worked = self.hook.during(client, work) => worked??,
                (never, ()) = watch => match never {},
            };
            let may_go_on = !ending.gave_up && ending.spooled.is_empty() && !stop.is_cancelled();
            // The deadline was that of the plan before any edit.
            match unless_away(client, edited(client, &campaign, may_go_on)).await? {
                Some(now) => campaign = now,
                None => break (ending, deadline),
            }
            options = self.options(site, &campaign, leader.clone(), &stop);
        };
        if let Some(folder) = spooled.first().and_then(|file| file.parent()) {
            let (finds, folder) = (count(spooled.len(), "find"), files::name(folder));
            bail!("the database is away or full; the next run delivers {finds} from {folder}");
        } else if gave_up {
            bail!(AWAY);
        }
        let is_stopped = stop.is_cancelled() || deadline.is_some_and(|end| Instant::now() >= end);
        let conclude = async {
            let mut end = super::show(client, id).await?;
            progress.close(&end);
            if end.campaign.as_ref().is_some_and(|campaign| campaign.state() == State::Running) {
                if !is_stopped {
                    super::set_state(client, id, State::Cancelled).await?;
                    bail!(
                        "the strategies have no code to start from, or do not suit the cells; add direct, or use --from"
                    );
                }
                let state = if signalled.is_cancelled() { interrupted } else { State::Finished };
                // This fails if the campaign has just ended by itself.
                end.campaign = super::set_state(client, id, state).await.ok().or(end.campaign);
            }
            Ok(end)
        };
        let mut end = unless_away(client, conclude).await?;
        if let Some(campaign) = end.campaign.as_mut().filter(|_| !site.is_remote()) {
            // The coordinator cannot count what its database and its connections cost.
            campaign.cpu_seconds = campaign.cpu_seconds.max(cpu.elapsed().as_secs_f64());
            campaign.wall_seconds = campaign.wall_seconds.max(began.elapsed().as_secs_f64());
        }
        Ok(end)
    }

    fn options(
        &self,
        site: &Site,
        campaign: &v1::Campaign,
        leader: Option<Arc<Leader>>,
        stop: &CancellationToken,
    ) -> cwc_worker::Options {
        if leader.as_ref().is_some_and(|leader| leader.is_done()) {
            stop.cancel();
        }
        let stop = stop.clone();
        let listener = move |event: Event| match (event, &leader) {
            (Event::Found(cell, found), Some(leader)) if leader.note(cell, found) => stop.cancel(),
            (Event::Found(..), _) => {}
            (Event::Storing { cell, size }, _) => progress::storing(cell, size),
        };
        // The campaign's own clock stands still while it has no job, so it cannot keep the time.
        let limit = campaign.plan.as_ref().and_then(|plan| plan.wall_limit_seconds);
        let time = left(limit, campaign.wall_seconds);
        let is_virtual = campaign.plan.as_ref().is_some_and(|plan| plan.virtual_clock);
        cwc_worker::Options {
            lockstep: (is_virtual && !site.is_remote()).then(cores),
            campaign: Some(campaign.clone()),
            deadline: time.and_then(|time| (Instant::now() + STARTING).checked_add(time)),
            spool: Some(self.spool.clone()),
            listener: Some(Arc::new(listener)),
            ..self.crew.options()
        }
    }
}

/// The campaign as it now stands, if it has been edited and is still running.
async fn edited(
    client: &Client,
    old: &v1::Campaign,
    may_go_on: bool,
) -> Result<Option<v1::Campaign>> {
    let edits = |campaign: &v1::Campaign| campaign.plan.as_ref().map(|plan| plan.edits);
    let now = if may_go_on { super::show(client, old.id).await?.campaign } else { None };
    Ok(now.filter(|now| now.state() == State::Running && edits(now) != edits(old)))
}

/// The database counts a campaign's CPU time. If it is away once that could be spent, this stops it.
async fn watch_cpu(
    client: &Client,
    campaign: &v1::Campaign,
    threads: usize,
    stop: &CancellationToken,
) {
    let limit = campaign.plan.as_ref().and_then(|plan| plan.cpu_limit_seconds);
    if let Some(time) = left(limit, campaign.cpu_seconds) {
        sleep(time / threads as u32).await;
        away(client).await;
        stop.cancel();
    }
}

fn left(limit: Option<f64>, spent: f64) -> Option<Duration> {
    Duration::try_from_secs_f64((limit? - spent).max(0.0)).ok()
}

async fn unless_away<T>(client: &Client, work: impl Future<Output = Result<T>>) -> Result<T> {
    tokio::select! {
        biased;
        outcome = work => outcome,
        () = away(client) => bail!(AWAY),
    }
}
