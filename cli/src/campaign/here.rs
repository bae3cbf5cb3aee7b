//! Runs a campaign on this process's own threads.

use std::path::PathBuf;

use anyhow::{Result, bail};
use cwc_proto::Client;
use cwc_proto::v1::{self, State};

use super::progress::Progress;
use crate::console::exit::note;
use crate::console::signal;
use crate::flags::options::Crew;
use crate::hook::Hook;
use crate::site::Site;
use crate::site::pages::Pages;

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
        plan: &v1::Plan,
        interrupted: State,
        finish: impl AsyncFnOnce(&Client, v1::ShowCampaignReply) -> Result<T>,
    ) -> Result<T> {
        super::validate(site, plan).await?;
        let seeds = super::seeds::read(&self.from)?;
        let search = async |client: Client| {
            seeds.import(&client).await?;
            let stop = signal::stop()?;
            let id = super::submit(&client, plan).await?;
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
                    bail!("the strategies have no code to start from; add direct, or use --from");
                }
                // This fails only if the campaign has just ended by itself.
                end.campaign =
                    super::set_state(&client, id, interrupted).await.ok().or(end.campaign);
            }
            finish(&client, end).await
        };
        self.pages.beside(site, search).await
    }
}
