//! Decides which job comes next. Pure: no SQL, no async, and time only as it is told.
//!
//! `bandit` and `equal` are the policies; they read a `view` and return a `choice`. This file
//! shares time between campaigns and grants leases, and `accounts` follows them to their end.

mod accounts;
pub mod arm;
mod bandit;
pub mod campaign;
mod choice;
pub mod counters;
mod equal;
mod forecast;
pub mod plan;
pub mod pool;
mod suspects;
#[cfg(test)]
mod tests;
pub mod view;

use std::collections::{BTreeMap, HashMap};

use cwc_codes::Cell;
use cwc_codes::rules::Rules;
use cwc_proto::v1;
use cwc_search::Role;
use rand::RngExt;

pub use self::accounts::EXPIRY;
use self::arm::StrategyId;
use self::campaign::{Campaign, CampaignId, Rng, Stored};
use self::counters::Counters;
use self::plan::Policy;
use self::pool::{CodeId, Mark};
use self::suspects::Suspects;
use self::view::View;
use crate::ledger::Order;

/// What one worker can take on.
pub struct Terms<'a> {
    pub campaign: Option<CampaignId>,
    /// By name.
    pub strategies: &'a [&'static str],
    /// Limits on a job's seconds. Where they clash, `longest` holds.
    pub shortest: f64,
    pub longest: f64,
    /// Of the whole fleet. A large one gets small batches of groups.
    pub slots: usize,
}

struct Lease {
    campaign: CampaignId,
    cell: Cell,
    strategy: StrategyId,
    parent: Option<CodeId>,
    mark: Option<Mark>,
    seconds: f64,
    budget: u64,
    /// The job is pointless once another has taken the cell's best past this.
    stale_above: usize,
    /// Whether its job was told to stop.
    cancelled: bool,
    granted: f64,
    heard: f64,
}

pub struct Scheduler {
    pub view: View,
    pub unsaved: Counters,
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
            unsaved: Counters::default(),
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
        self.view.ledger.unstarve();
        let (id, (mut campaign, rng)) = (stored.id, Campaign::new(stored, &mut self.view, pass));
        if let Some((old, _)) = self.campaigns.remove(&id) {
            campaign.succeed(old);
        }
        self.campaigns.insert(id, (campaign, rng));
    }

    /// How often a running campaign had been edited when it was added.
    pub fn edits(&self, id: CampaignId) -> Option<u64> {
        Some(self.campaigns.get(&id)?.0.settings.edits)
    }

    /// Takes in that a verified code of this size obeys the rules.
    pub fn note_ruled(&mut self, rules: &Rules, cell: Cell, size: usize) {
        for (campaign, _) in self.campaigns.values_mut() {
            if campaign.settings.rules() == Some(rules) && size >= campaign.goal(&self.view, cell) {
                campaign.settled.insert(cell);
            }
        }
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
            .filter(|(id, (c, _))| only.is_none_or(|only| only == **id) && c.has_room())
            .map(|(&id, (campaign, _))| (campaign.pass, id))
            .collect();
        queue.sort_by(|a, b| a.0.total_cmp(&b.0));
        queue.into_iter().find_map(|(_, id)| {
            loop {
                // A choice that starves its cell is not made again.
                if let Some(lease) = self.lease_from(id, terms)? {
                    return Some(lease);
                }
            }
        })
    }

    /// `None` if nothing can be chosen, and no lease if the choice has no groups to race.
    fn lease_from(&mut self, id: CampaignId, terms: Option<&Terms>) -> Option<Option<v1::Lease>> {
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
        let mut job = v1::Job {
            cell: Some(cell.into()),
            strategy: view.strategy(strategy).to_string(),
            seeds: seeds.collect(),
            random_seed: rng.random(),
            budget: view.cell(cell)?.arm(strategy).ticks(seconds),
            best: best as u64,
            floor: choice.floor as u64,
            target: Some(campaign.goal(view, cell) as u64),
            memory: campaign.settings.memory,
            batch: None,
        };
        if let Some(rules) = campaign.settings.rules() {
            let own = || Some(view.cell(cell)?.pool.best()?.hash.clone()).filter(|_| !rules.cyclic);
            let hash = rules.kept.as_ref().map(|kept| kept.1.clone()).or_else(own);
            (job.seeds, job.floor) =
                (Vec::from_iter(hash.map(|hash| v1::Seed { hash, group: None })), 0);
        }
        // Jobs that start afresh or work on a contender do not depend on the best.
        let demand = view.demand(cell, strategy).unwrap_or_default();
        let independent =
            demand.restarts || view.strategy(strategy).role() == Role::Fresh || choice.floor < best;
        let stale_above = if independent { usize::MAX } else { best };
        let (mark, parent) = (parent.map(|parent| parent.mark()), parent.map(|parent| parent.id));
        self.last_lease = self.last_lease.wrapping_add(1);
        if demand.wants_batch {
            let (lease, budget, list) = (self.last_lease, job.budget, campaign.list.as_ref());
            let options = &view.strategy(strategy).options().clone();
            let slots = terms.map_or(1, |terms| terms.slots);
            let order = Order { lease, cell, size: best, budget, slots, options, list };
            match self.view.ledger.lend(&order, rng) {
                Some(batch) => job.batch = Some((&batch).into()),
                None => {
                    let is_settled =
                        list.is_some_and(|list| self.view.ledger.has_settled(cell, list));
                    campaign
                        .settled
                        .extend((is_settled && campaign.strategies.len() == 1).then_some(cell));
                    return Some(None);
                }
            }
        }
        let (granted, heard) = (self.now, self.now);
        let lease = Lease {
            campaign: id,
            cell,
            strategy,
            parent,
            mark,
            seconds,
            budget: job.budget,
            stale_above,
            cancelled: false,
            granted,
            heard,
        };
        campaign.leases += 1;
        self.charge(&lease, seconds, seconds);
        self.leases.insert(self.last_lease, lease);
        Some(Some(v1::Lease { id: self.last_lease, campaign: id as u64, job: Some(job) }))
    }
}
