//! Decides which job comes next. Pure: no SQL, no async, and time only as it is told.
//!
//! `bandit` and `equal` are the policies; they read a `view` and return a `choice`. This file
//! shares time between campaigns and keeps the accounts of the leases.

pub mod arm;
mod bandit;
pub mod campaign;
mod choice;
mod equal;
pub mod ledger;
pub mod pool;
mod reach;
mod suspects;
#[cfg(test)]
mod tests;
pub mod view;

use std::collections::{BTreeMap, HashMap};

use cwc_codes::Cell;
use cwc_proto::v1;
use cwc_search::{Role, Strategy};
use rand::RngExt;

use self::arm::Tally;
use self::campaign::{Campaign, CampaignId, Rng, Stored};
use self::ledger::Ledger;
use self::pool::CodeId;
use self::reach::Mark;
use self::suspects::Suspects;
use self::view::{StrategyId, View};
use crate::plan::Policy;

/// Seconds without a heartbeat after which a lease is dropped.
pub const EXPIRY: f64 = 60.0;
/// A job that cannot run is charged this, so that other arms go first.
const FAILURE_SECONDS: f64 = 60.0;

/// What one worker can take on.
pub struct Terms<'a> {
    pub campaign: Option<CampaignId>,
    /// By name.
    pub strategies: &'a [&'static str],
    /// Limits on a job's seconds. Where they clash, `longest` holds.
    pub shortest: f64,
    pub longest: f64,
}

struct Lease {
    campaign: CampaignId,
    cell: Cell,
    strategy: StrategyId,
    parent: Option<CodeId>,
    mark: Option<Mark>,
    seconds: f64,
    /// The job is pointless once another has taken the cell's best past this.
    stale_above: usize,
    granted: f64,
    heard: f64,
}

pub struct Scheduler {
    pub view: View,
    pub ledger: Ledger,
    campaigns: BTreeMap<CampaignId, (Campaign, Rng)>,
    leases: HashMap<u64, Lease>,
    suspects: Suspects,
    last_lease: u64,
    /// Seconds since the start.
    now: f64,
}

impl Scheduler {
    /// Lease ids count up from `first_lease`, which must differ between coordinators and runs.
    pub fn new(first_lease: u64) -> Self {
        Self {
            view: View::default(),
            ledger: Ledger::default(),
            campaigns: BTreeMap::new(),
            leases: HashMap::new(),
            suspects: Suspects::default(),
            last_lease: first_lease,
            now: 0.0,
        }
    }

    /// Whether the campaign is running and has jobs out.
    pub fn is_busy(&self, id: CampaignId) -> bool {
        self.campaigns.get(&id).is_some_and(|(c, _)| c.leases > 0 && !c.is_over(&self.view))
    }

    pub fn is_over(&self, id: CampaignId) -> bool {
        self.campaigns.get(&id).is_some_and(|(campaign, _)| campaign.is_over(&self.view))
    }

    pub fn campaign_ids(&self) -> Vec<CampaignId> {
        self.campaigns.keys().copied().collect()
    }

    pub fn now(&self) -> f64 {
        self.now
    }

    pub fn lease_count(&self) -> usize {
        self.leases.len()
    }

    pub fn add_campaign(&mut self, stored: Stored) {
        // A newcomer has no claim on the time that passed before it came.
        let pass = self.campaigns.values().map(|(c, _)| c.pass).reduce(f64::min).unwrap_or(0.0);
        self.campaigns.insert(stored.id, Campaign::new(stored, &mut self.view, pass));
    }

    pub fn remove_campaign(&mut self, id: CampaignId) {
        self.campaigns.remove(&id);
    }

    /// Takes in the time that other coordinators have spent on a campaign.
    pub fn catch_up(&mut self, id: CampaignId, cpu_seconds: f64, wall_seconds: f64) {
        if let Some((campaign, _)) = self.campaigns.get_mut(&id) {
            campaign.cpu_seconds = campaign.cpu_seconds.max(cpu_seconds);
            campaign.wall_seconds = campaign.wall_seconds.max(wall_seconds);
        }
    }

    /// Makes a job within `terms`, for the campaign that is furthest behind its share.
    pub fn lease(&mut self, terms: Option<&Terms>) -> Option<v1::Lease> {
        let only = terms.and_then(|terms| terms.campaign);
        let mut queue: Vec<_> = (self.campaigns.iter())
            .filter(|(id, (c, _))| only.is_none_or(|only| only == **id) && c.seconds_left() > 0.0)
            .map(|(&id, (campaign, _))| (campaign.pass, id))
            .collect();
        queue.sort_by(|a, b| a.0.total_cmp(&b.0));
        queue.into_iter().find_map(|(_, id)| self.lease_from(id, terms))
    }

    fn lease_from(&mut self, id: CampaignId, terms: Option<&Terms>) -> Option<v1::Lease> {
        let (view, (campaign, rng)) = (&self.view, self.campaigns.get_mut(&id)?);
        // For this one choice, the policy sees only the strategies that may be leased.
        let all = campaign.strategies.clone();
        let offered =
            |&id: &_| terms.is_none_or(|t| t.strategies.contains(&view.strategy(id).name()));
        campaign.strategies.retain(offered);
        let choice = loop {
            let choice = match campaign.settings.policy {
                _ if campaign.strategies.is_empty() => None,
                Policy::Bandit => bandit::choose(view, campaign, rng),
                Policy::Equal => equal::choose(view, campaign, rng),
            };
            match choice.as_ref().map(|choice| (choice.start.cell, choice.start.strategy)) {
                Some(arm) if self.suspects.is_aside(arm, self.now) => {
                    campaign.strategies.retain(|&strategy| strategy != arm.1);
                }
                _ => break choice,
            }
        };
        campaign.strategies = all;
        let choice = choice?;
        let choice::Start { cell, strategy, parent, .. } = choice.start;
        let seconds =
            terms.map_or(choice.seconds, |t| choice.seconds.max(t.shortest).min(t.longest));
        let seconds = seconds.min(campaign.seconds_left()).max(0.01);
        let best = view.best_size(cell);
        let seeds = choice.start.seeds(view).into_iter().map(|seed| v1::Seed {
            hash: seed.hash.clone(),
            group: seed.group.as_ref().map(Into::into),
        });
        let job = v1::Job {
            cell: Some(cell.into()),
            strategy: view.strategy(strategy).to_string(),
            seeds: seeds.collect(),
            random_seed: rng.random(),
            budget: view.cell(cell)?.arm(strategy).ticks(seconds),
            best: best as u64,
            floor: choice.floor as u64,
            target: Some(campaign.goal(view, cell) as u64),
            memory: campaign.settings.memory,
        };
        // Fresh jobs and those that work on a contender do not depend on the best.
        let independent = view.strategy(strategy).role() == Role::Fresh || choice.floor < best;
        let stale_above = if independent { usize::MAX } else { best };
        let (mark, parent) = (parent.map(|parent| parent.mark()), parent.map(|parent| parent.id));
        let (granted, heard) = (self.now, self.now);
        let lease = Lease {
            campaign: id,
            cell,
            strategy,
            parent,
            mark,
            seconds,
            stale_above,
            granted,
            heard,
        };
        campaign.leases += 1;
        self.charge(&lease, seconds, seconds);
        self.last_lease = self.last_lease.wrapping_add(1);
        self.leases.insert(self.last_lease, lease);
        Some(v1::Lease { id: self.last_lease, campaign: id as u64, job: Some(job) })
    }

    /// Books time when it is granted, so that the next worker to ask gets other work.
    fn charge(&mut self, lease: &Lease, running: f64, effort: f64) {
        let arm = self.view.arm_mut(lease.cell, lease.strategy);
        arm.running = (arm.running + running).max(0.0);
        if let Some(parent) = lease.parent {
            self.view.add_effort(parent, lease.cell, lease.strategy, effort);
        }
        if let Some((campaign, _)) = self.campaigns.get_mut(&lease.campaign) {
            campaign.running = (campaign.running + running).max(0.0);
            campaign.pass += effort / f64::from(campaign.settings.priority);
            *campaign.granted.entry((lease.cell, lease.strategy)).or_default() += effort;
        }
    }

    /// Renews a lease, and says whether its job, holding `size` words, should go on.
    pub fn renew(&mut self, id: u64, size: usize) -> bool {
        self.leases.entry(id).and_modify(|lease| lease.heard = self.now);
        self.is_wanted(id, size)
    }

    pub fn is_wanted(&self, id: u64, size: usize) -> bool {
        // A job whose lease has expired may as well finish.
        let Some(lease) = self.leases.get(&id) else { return true };
        let (view, cell) = (&self.view, lease.cell);
        let wanted = (self.campaigns.get(&lease.campaign))
            .is_some_and(|(campaign, _)| campaign.wants(view, cell) && !campaign.is_over(view));
        wanted && (size > lease.stale_above || view.best_size(cell) <= lease.stale_above)
    }

    fn end(&mut self, id: u64, seconds: f64) -> Option<Lease> {
        let lease = self.leases.remove(&id)?;
        self.charge(&lease, -lease.seconds, seconds - lease.seconds);
        if let Some((campaign, _)) = self.campaigns.get_mut(&lease.campaign) {
            campaign.cpu_seconds += seconds;
            campaign.leases = campaign.leases.saturating_sub(1);
        }
        Some(lease)
    }

    /// Takes back a lease as if it had never been granted.
    pub fn release(&mut self, id: u64) {
        self.end(id, 0.0);
    }

    /// Notes the largest code that a job held. To be called before it is finished.
    pub fn observe(&mut self, id: u64, size: usize) {
        let Some(lease) = self.leases.get(&id) else { return };
        let polishes = self.view.strategy(lease.strategy).role() == Role::Polish;
        if !polishes {
            self.view.enter(lease.cell).reach.note(lease.strategy, lease.mark, size);
        }
    }

    pub fn finish(&mut self, id: u64, ticks: u64, seconds: f64, failed: bool) {
        let Some(lease) = self.end(id, seconds) else { return };
        let Lease { cell, strategy, .. } = lease;
        if failed {
            self.penalize(&lease, FAILURE_SECONDS);
        } else {
            self.suspects.clear((cell, strategy));
        }
        if let Some(parent) = lease.parent {
            self.view.enter(cell).pool.spend(parent, seconds);
            let key = (parent, cell, self.view.strategy(strategy).to_string());
            *self.ledger.efforts.entry(key).or_default() += seconds;
        }
        let tally = Tally { jobs: 1, seconds, ticks: ticks as f64, gain: 0 };
        self.record(lease.campaign, cell, strategy, tally);
    }

    /// Makes an arm look well tried, in memory only: the next version of a worker may cope.
    fn penalize(&mut self, lease: &Lease, seconds: f64) {
        self.view.arm_mut(lease.cell, lease.strategy).running += seconds;
        if let Some(parent) = lease.parent {
            self.view.add_effort(parent, lease.cell, lease.strategy, seconds);
        }
        if let Some((campaign, _)) = self.campaigns.get_mut(&lease.campaign) {
            *campaign.granted.entry((lease.cell, lease.strategy)).or_default() += seconds;
        }
    }

    /// Credits a strategy with raising a cell's best by `gain` words.
    pub fn credit(&mut self, campaign: CampaignId, cell: Cell, strategy: Strategy, gain: u64) {
        let strategy = self.view.intern(strategy);
        self.record(campaign, cell, strategy, Tally { gain, ..Tally::default() });
    }

    fn record(&mut self, campaign: CampaignId, cell: Cell, strategy: StrategyId, tally: Tally) {
        self.view.record(cell, strategy, tally, bandit::reward(tally.gain));
        let text = self.view.strategy(strategy).to_string();
        let (unsaved, arm) = self.ledger.arms.entry((cell, text.clone())).or_default();
        *unsaved += tally;
        *arm = *self.view.arm_mut(cell, strategy);
        *self.ledger.spending.entry((campaign, text)).or_default() += tally;
    }

    /// Lets wall time pass. Campaigns use theirs up only while they have jobs out.
    pub fn advance(&mut self, seconds: f64) {
        self.now += seconds;
        for (&id, (campaign, _)) in self.campaigns.iter_mut().filter(|(_, (c, _))| c.leases > 0) {
            campaign.wall_seconds += seconds;
            self.ledger.wall_seconds.insert(id, campaign.wall_seconds);
        }
    }

    /// Drops the leases of workers that have fallen silent.
    pub fn expire(&mut self) {
        let silent = self.leases.iter().filter(|(_, lease)| self.now - lease.heard > EXPIRY);
        for id in silent.map(|(&id, _)| id).collect::<Vec<_>>() {
            let Some(lease) = self.end(id, 0.0) else { continue };
            if self.suspects.strike((lease.cell, lease.strategy), lease.granted, self.now) {
                let (cell, strategy) = (lease.cell, self.view.strategy(lease.strategy));
                tracing::warn!("setting aside {strategy} on {cell}, whose jobs keep being lost");
                self.penalize(&lease, FAILURE_SECONDS);
            }
        }
    }
}
