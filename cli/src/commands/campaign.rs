//! `cwc campaign`

use std::io::{Write, stdout};
use std::path::PathBuf;

use anyhow::Result;
use cwc_proto::v1::{self, State};
use cwc_proto::view::{Campaign, CampaignReport};

use crate::campaign::here::Here;
use crate::campaign::overrides::Overrides;
use crate::campaign::progress::{INTERVAL, Progress};
use crate::campaign::{self, file, report};
use crate::console::exit::{Exit, note};
use crate::print;
use crate::site::Site;

/// Search many cells under one budget
#[derive(clap::Args)]
#[command(after_help = "Examples:
  cwc campaign run cells.csv --time 10m
  cwc campaign list
  cwc campaign show 1")]
pub struct Args {
    #[command(subcommand)]
    action: Action,
}

#[derive(clap::Subcommand)]
enum Action {
    /// Run a campaign here and now. Ctrl-C pauses it
    #[command(after_help = "Examples:
  cwc campaign run cells.csv --time 10m --http 8080
  cwc campaign run plan.toml --from codes/ --strategy direct,shorten,lengthen")]
    Run {
        #[command(flatten)]
        source: Source,
        #[command(flatten)]
        here: Here,
    },
    /// Store a campaign for workers to run, and print its id
    #[command(after_help = "Example:
  cwc campaign submit plan.toml --coordinator http://127.0.0.1:50051")]
    Submit(Source),
    /// List the campaigns
    List {
        /// Print a JSON array
        #[arg(long)]
        json: bool,
    },
    /// Show a campaign's cells, and what each strategy cost and gained
    Show {
        id: u64,
        /// Print a JSON object
        #[arg(long)]
        json: bool,
    },
    /// Follow a campaign for as long as it runs
    Watch { id: u64 },
    /// Stop a campaign's jobs until it is resumed
    Pause { id: u64 },
    /// Let workers go on with a paused campaign
    Resume { id: u64 },
    /// End a campaign. Its codes stay
    Cancel { id: u64 },
}

#[derive(clap::Args)]
struct Source {
    /// A TOML file, or any CSV with the columns n, d and w
    file: PathBuf,
    #[command(flatten)]
    overrides: Overrides,
}

impl Source {
    fn plan(self) -> Result<v1::Plan> {
        Ok(self.overrides.apply(file::read(&self.file)?))
    }
}

impl Args {
    pub async fn run(self, site: &Site) -> Result<Exit> {
        match self.action {
            Action::Run { source, here } => {
                here.run(site, &source.plan()?, State::Paused, async |_, end| conclude(&end)).await
            }
            Action::Submit(source) => submit(site, source.plan()?).await,
            Action::List { json } => list(site, json).await,
            Action::Show { id, json } => show(site, id, json).await,
            Action::Watch { id } => watch(site, id).await,
            Action::Pause { id } => change(site, id, State::Paused).await,
            Action::Resume { id } => change(site, id, State::Running).await,
            Action::Cancel { id } => change(site, id, State::Cancelled).await,
        }
    }
}

fn conclude(end: &v1::ShowCampaignReply) -> Result<Exit> {
    report::show(&mut stdout(), end)?;
    Ok(report::verdict(&end.cells))
}

async fn submit(site: &Site, plan: v1::Plan) -> Result<Exit> {
    campaign::validate(site, &plan).await?;
    let id = site.write(async |client| Ok(campaign::submit(&client, &plan).await?)).await?;
    writeln!(stdout(), "{id}")?;
    Ok(Exit::Done)
}

async fn list(site: &Site, json: bool) -> Result<Exit> {
    let request = v1::ListCampaignsRequest {};
    let reply = site.read(async |client| Ok(client.campaigns().list_campaigns(request).await?));
    let campaigns = reply.await?.into_inner().campaigns;
    if json {
        print::json(&mut stdout(), &campaigns.iter().map(Campaign::from).collect::<Vec<_>>())?;
    } else {
        report::list(&mut stdout(), &campaigns)?;
    }
    Ok(Exit::Done)
}

async fn show(site: &Site, id: u64, json: bool) -> Result<Exit> {
    let shown = site.read(async |client| Ok(campaign::show(&client, id).await?)).await?;
    if json {
        print::json(&mut stdout(), &CampaignReport::from(&shown))?;
    } else {
        report::show(&mut stdout(), &shown)?;
    }
    Ok(Exit::Done)
}

async fn watch(site: &Site, id: u64) -> Result<Exit> {
    site.read(async |client| {
        let mut now = campaign::show(&client, id).await?;
        let mut progress = Progress::new(&now);
        while now.campaign.as_ref().is_some_and(|campaign| campaign.state() == State::Running) {
            progress.update(&now);
            tokio::time::sleep(INTERVAL).await;
            now = campaign::show(&client, id).await?;
        }
        progress.close(&now);
        conclude(&now)
    })
    .await
}

async fn change(site: &Site, id: u64, state: State) -> Result<Exit> {
    // A mistyped database is not created.
    site.peek(async |client| Ok(campaign::show(&client, id).await?)).await?;
    site.write(async |client| Ok(campaign::set_state(&client, id, state).await?)).await?;
    note(format_args!("campaign {id} is {}", state.name()));
    Ok(Exit::Done)
}
