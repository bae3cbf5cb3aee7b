//! A campaign's budget and progress.

use cwc_codes::standing::Standing;
use serde::Serialize;

use crate::v1;

#[derive(Clone, Debug, Serialize)]
pub struct Campaign {
    pub id: u64,
    pub name: String,
    pub state: String,
    /// Whether its state is `running`, but no worker has a job of it.
    pub waiting: bool,
    pub priority: u32,
    pub seed: Option<u64>,
    pub jobs: u64,
    pub cpu_seconds: f64,
    pub wall_seconds: f64,
    pub cpu_limit_seconds: Option<f64>,
    pub wall_limit_seconds: Option<f64>,
}

#[derive(Clone, Debug, Serialize)]
pub struct CampaignReport {
    #[serde(flatten)]
    pub campaign: Campaign,
    pub cells: Vec<Goal>,
    pub strategies: Vec<Spending>,
}

/// How one cell of a campaign stands.
#[derive(Clone, Debug, Serialize)]
pub struct Goal {
    pub n: u32,
    pub d: u32,
    pub w: u32,
    /// The best verified size at submission.
    pub start: u64,
    pub size: u64,
    pub target: Option<u64>,
    pub reference: Option<u64>,
    pub upper: u64,
    /// The size of the atlas's code.
    pub atlas: Option<u64>,
    /// If the campaign has rules, the size of the largest code that obeys them.
    pub ruled: Option<u64>,
    /// The words that it lacks: to its target, or else to its upper bound.
    pub left: Option<u64>,
    pub cpu_seconds: f64,
    pub seconds_since_gain: Option<u64>,
}

/// What one strategy cost and gained.
#[derive(Clone, Debug, Serialize)]
pub struct Spending {
    pub strategy: String,
    pub jobs: u64,
    pub cpu_seconds: f64,
    pub gain: u64,
}

impl Goal {
    pub fn standing(&self) -> Standing {
        Standing::of(
            Some(self.size).filter(|&size| size > 0),
            self.reference,
            self.atlas,
            self.upper,
        )
    }
}

impl From<&v1::Standing> for Goal {
    fn from(standing: &v1::Standing) -> Self {
        let v1::Standing {
            cell,
            start,
            size,
            target,
            reference,
            upper,
            atlas,
            cpu_seconds,
            seconds_since_gain,
            ruled,
        } = *standing;
        let v1::Cell { n, d, w } = cell.unwrap_or_default();
        let goal = target.or(Some(upper).filter(|&upper| upper < u64::MAX));
        let left = goal.map(|goal| goal.saturating_sub(ruled.unwrap_or(size)));
        Self {
            n,
            d,
            w,
            start,
            size,
            target,
            reference,
            upper,
            atlas,
            ruled,
            left,
            cpu_seconds,
            seconds_since_gain,
        }
    }
}

impl v1::Standing {
    /// Whether its size is above the reference and the atlas.
    pub fn is_record(&self) -> bool {
        Standing::of(Some(self.size), self.reference, self.atlas, self.upper) == Standing::Record
    }
}

impl v1::State {
    /// Such as `running`.
    pub fn name(self) -> String {
        self.as_str_name().trim_start_matches("STATE_").to_lowercase()
    }
}

impl Campaign {
    /// Such as "3m07s of CPU", for each limit that it has.
    pub fn time_left(&self) -> Option<String> {
        let left = |limit: Option<f64>, spent: f64| Some(clock((limit? - spent).max(0.0)));
        let cpu = left(self.cpu_limit_seconds, self.cpu_seconds).map(|time| time + " of CPU");
        let both =
            Vec::from_iter(left(self.wall_limit_seconds, self.wall_seconds).into_iter().chain(cpu));
        (!both.is_empty() && ["running", "paused"].contains(&self.state.as_str()))
            .then(|| both.join(" or "))
    }

    /// The state as people are told it.
    pub fn status(&self) -> &str {
        if self.waiting { "waiting" } else { &self.state }
    }
}

impl From<&v1::Campaign> for Campaign {
    fn from(campaign: &v1::Campaign) -> Self {
        let plan = campaign.plan.clone().unwrap_or_default();
        Self {
            id: campaign.id,
            name: plan.name,
            state: campaign.state().name(),
            waiting: campaign.waiting,
            priority: plan.priority,
            seed: plan.random_seed,
            jobs: campaign.jobs,
            cpu_seconds: campaign.cpu_seconds,
            wall_seconds: campaign.wall_seconds,
            cpu_limit_seconds: plan.cpu_limit_seconds,
            wall_limit_seconds: plan.wall_limit_seconds,
        }
    }
}

impl From<&v1::ShowCampaignReply> for CampaignReport {
    fn from(reply: &v1::ShowCampaignReply) -> Self {
        let spending = |v1::Spending { strategy, jobs, cpu_seconds, gain }| Spending {
            strategy,
            jobs,
            cpu_seconds,
            gain,
        };
        Self {
            campaign: (&reply.campaign.clone().unwrap_or_default()).into(),
            cells: reply.cells.iter().map(Goal::from).collect(),
            strategies: reply.strategies.iter().cloned().map(spending).collect(),
        }
    }
}

/// A length of time, such as `4.2s`, `3m07s` or `12h30m`.
pub fn clock(seconds: f64) -> String {
    match seconds as u64 {
        ..60 => format!("{seconds:.1}s"),
        whole @ ..3600 => format!("{}m{:02}s", whole / 60, whole % 60),
        whole => format!("{}h{:02}m", whole / 3600, whole / 60 % 60),
    }
}
