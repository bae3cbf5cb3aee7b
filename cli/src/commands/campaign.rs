//! `cwc campaign`

use std::collections::HashSet;
use std::io::{Write, stdout};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use cwc_codes::reference::Date;
use cwc_coordinator::Database;
use cwc_proto::Client;
use cwc_proto::v1::{self, State};
use cwc_proto::view::{Bound, Campaign, CampaignReport};

use crate::campaign::edit::Edit;
use crate::campaign::here::Here;
use crate::campaign::overrides::Overrides;
use crate::campaign::progress::{INTERVAL, Progress};
use crate::campaign::{self, Start, file, report};
use crate::console::exit::{Exit, note};
use crate::flags::filter::all_bounds;
use crate::print::{self, plain, warn};
use crate::site::Site;

/// A coordinator saves the clock of a campaign that has a job twice a second.
const STANDSTILL: Duration = Duration::from_secs(3);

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
    /// Run a campaign here and now. Ctrl-C pauses it, and --resume goes on
    #[command(after_help = "Examples:
  cwc campaign run cells.csv --time 10m --http 8080
  cwc campaign run plan.toml --from codes/ --strategy direct,shorten,lengthen
  cwc campaign run --resume 1")]
    Run {
        /// A TOML file, a CSV with the columns n, d and w, or a list of cells
        #[arg(required_unless_present = "resume")]
        file: Option<PathBuf>,
        /// Go on with this stored campaign, for what is left of its budget
        #[arg(long, value_name = "ID", conflicts_with_all = ["file", "overrides"])]
        resume: Option<u64>,
        #[command(flatten)]
        overrides: Overrides,
        #[command(flatten)]
        here: Box<Here>,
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
    /// Change a campaign's time, priority, cells or targets, also while it runs
    #[command(after_help = "Examples:
  cwc campaign edit 1 --time 12h --priority 5
  cwc campaign edit 1 --add 30,8,6 --target 160 --remove 28,8,6")]
    Edit(Edit),
    /// Stop a campaign's jobs until it is resumed
    Pause { id: u64 },
    /// Let workers go on with a paused campaign. To go on here, use run --resume
    Resume { id: u64 },
    /// End a campaign. Its codes stay
    Cancel { id: u64 },
}

#[derive(clap::Args)]
struct Source {
    /// A TOML file, a CSV with the columns n, d and w, or a list of cells
    file: PathBuf,
    #[command(flatten)]
    overrides: Overrides,
}

impl Source {
    fn plan(self) -> Result<v1::Plan> {
        self.overrides.apply(file::read(&self.file)?)
    }
}

impl Args {
    pub async fn run(self, site: &Site) -> Result<Exit> {
        match self.action {
            Action::Run { resume: Some(id), here, .. } => run(site, &here, Start::Stored(id)).await,
            Action::Run { file, overrides, here, .. } => {
                let plan = Source { file: file.unwrap_or_default(), overrides }.plan()?;
                validate(site, &plan).await?;
                run(site, &here, Start::New(&plan)).await
            }
            Action::Submit(source) => submit(site, source.plan()?).await,
            Action::List { json } => list(site, json).await,
            Action::Show { id, json } => show(site, id, json).await,
            Action::Watch { id } => watch(site, id).await,
            Action::Edit(edit) => {
                let campaign = Campaign::from(&edit.run(site).await?);
                let left = campaign
                    .time_left()
                    .map_or(String::new(), |time| format!(", with {time} left"));
                note(format_args!("campaign {} is changed: {}{left}", campaign.id, campaign.state));
                Ok(Exit::Done)
            }
            Action::Pause { id } => change(site, id, State::Paused).await,
            Action::Resume { id } => change(site, id, State::Running).await,
            Action::Cancel { id } => change(site, id, State::Cancelled).await,
        }
    }
}

async fn run(site: &Site, here: &Here, start: Start<'_>) -> Result<Exit> {
    let finish = async |client: &Client, end: v1::ShowCampaignReply| {
        let exit = conclude(client, &end).await;
        if let Some(paused) = end.campaign.filter(|campaign| campaign.state() == State::Paused) {
            note(format_args!("to go on: {}", resuming(site, paused.id)));
        }
        exit
    };
    here.run(site, start, State::Paused, finish).await
}

/// The command that goes on with a campaign in this process. An address may hold a secret.
fn resuming(site: &Site, id: u64) -> String {
    let place = match site.database() {
        _ if site.is_remote() => ", with the same --coordinator".to_owned(),
        Database::File(path) if path == Path::new("cwc.db") => String::new(),
        Database::File(path) => {
            format!(" --database '{}'", plain(&path.to_string_lossy()).replace('\'', r"'\''"))
        }
        _ => ", with the same --database".to_owned(),
    };
    format!("cwc campaign run --resume {id}{place}")
}

/// Prints the report, and why its claims may not hold.
async fn conclude(client: &Client, end: &v1::ShowCampaignReply) -> Result<Exit> {
    let cells = end.cells.iter().filter_map(|standing| standing.cell);
    let cells: HashSet<_> = cells.map(|v1::Cell { n, d, w }| (n, d, w)).collect();
    let mut bounds = all_bounds(client).await?;
    bounds.retain(|bound| cells.contains(&(bound.n, bound.d, bound.w)));
    report::show(&mut stdout(), end, &bounds)?;
    warn::contradictions(client, |figure| cells.contains(&(figure.n, figure.d, figure.w))).await?;
    Bound::staleness(&bounds, Date::today()).into_iter().for_each(warn::warn);
    Ok(report::verdict(&end.cells))
}

async fn validate(site: &Site, plan: &v1::Plan) -> Result<()> {
    if let Some(id) = campaign::validate(site, plan).await? {
        note(format_args!(
            "note: campaign {id} has the same cells and settings; `cwc campaign edit {id}` can give it more time"
        ));
    }
    Ok(())
}

async fn submit(site: &Site, plan: v1::Plan) -> Result<Exit> {
    ensure!(!plan.virtual_clock, "workers keep no virtual clock; give --cpu-time, not --ticks");
    validate(site, &plan).await?;
    let id = site.write(async |client| Ok(campaign::submit(&client, &plan).await?)).await?;
    writeln!(stdout(), "{id}")?;
    Ok(Exit::Done)
}

async fn all(client: &Client) -> Result<Vec<v1::Campaign>> {
    Ok(client.campaigns().list_campaigns(v1::ListCampaignsRequest {}).await?.into_inner().campaigns)
}

/// Marks as waiting the campaigns whose clocks stand still. A database does not say which worker
/// has which campaign, and one that was killed is listed for a minute.
async fn mark_still(site: &Site, client: &Client, campaigns: &mut [v1::Campaign]) -> Result<()> {
    if site.is_remote() {
        return Ok(());
    }
    let doubtful = |c: &&mut v1::Campaign| c.state() == State::Running && !c.waiting;
    let mut still: Vec<_> = campaigns.iter_mut().filter(doubtful).collect();
    let began = Instant::now();
    while !still.is_empty() && began.elapsed() < STANDSTILL {
        tokio::time::sleep(INTERVAL / 5).await;
        let now = all(client).await?;
        still
            .retain(|old| now.iter().any(|c| (c.id, c.wall_seconds) == (old.id, old.wall_seconds)));
    }
    still.into_iter().for_each(|campaign| campaign.waiting = true);
    Ok(())
}

fn note_waiting(site: &Site, id: u64) {
    note(format_args!(
        "campaign {id} is waiting for a worker; to run it here: {}",
        resuming(site, id)
    ));
}

async fn list(site: &Site, json: bool) -> Result<Exit> {
    let listed = site.read(async |client| {
        let mut campaigns = all(&client).await?;
        mark_still(site, &client, &mut campaigns).await?;
        Ok(campaigns)
    });
    let campaigns = listed.await?;
    if json {
        print::json(&mut stdout(), &campaigns.iter().map(Campaign::from).collect::<Vec<_>>())?;
    } else {
        report::list(&mut stdout(), &campaigns)?;
    }
    Ok(Exit::Done)
}

async fn show(site: &Site, id: u64, json: bool) -> Result<Exit> {
    site.read(async |client| {
        let mut shown = campaign::show(&client, id).await?;
        mark_still(site, &client, shown.campaign.as_mut_slice()).await?;
        if json {
            print::json(&mut stdout(), &CampaignReport::from(&shown))?;
        } else {
            conclude(&client, &shown).await?;
            if shown.campaign.is_some_and(|campaign| campaign.waiting) {
                note_waiting(site, id);
            }
        }
        Ok(Exit::Done)
    })
    .await
}

async fn watch(site: &Site, id: u64) -> Result<Exit> {
    site.read(async |client| {
        let mut now = campaign::show(&client, id).await?;
        mark_still(site, &client, now.campaign.as_mut_slice()).await?;
        let (mut progress, mut told) = (Progress::new(&now), false);
        while let Some(campaign) = now.campaign.as_ref().filter(|c| c.state() == State::Running) {
            // Once, since campaigns that share few workers wait by turns.
            if campaign.waiting && !std::mem::replace(&mut told, true) {
                progress.close(&now);
                note_waiting(site, id);
            }
            progress.update(&now);
            tokio::time::sleep(INTERVAL).await;
            now = campaign::show(&client, id).await?;
        }
        progress.close(&now);
        conclude(&client, &now).await
    })
    .await
}

async fn change(site: &Site, id: u64, state: State) -> Result<Exit> {
    // A mistyped database is not created.
    site.peek(async |client| Ok(campaign::show(&client, id).await?)).await?;
    site.write(async |client| Ok(campaign::set_state(&client, id, state).await?)).await?;
    match state {
        State::Running if site.is_remote() => note(format_args!("campaign {id} is resumed")),
        State::Running => note(format_args!(
            "campaign {id} is resumed, and needs workers; to run it here: {}",
            resuming(site, id)
        )),
        _ => note(format_args!("campaign {id} is {}", state.name())),
    }
    Ok(Exit::Done)
}
