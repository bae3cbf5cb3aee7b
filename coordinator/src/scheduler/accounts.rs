//! What becomes of a lease, and how its time and gains are booked.

use cwc_codes::Cell;
use cwc_search::{Findings, Role, Strategy};

use super::arm::{MOST_RATE, StrategyId, Tally};
use super::campaign::CampaignId;
use super::{Lease, Scheduler, bandit};

/// Seconds without a heartbeat after which a lease is dropped.
pub const EXPIRY: f64 = 60.0;
/// A job that cannot run is charged this, so that other arms go first.
const FAILURE_SECONDS: f64 = 60.0;

impl Scheduler {
    /// Books time when it is granted, so that the next worker to ask gets other work.
    pub(super) fn charge(&mut self, lease: &Lease, running: f64, effort: f64) {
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
        let wanted = self.is_wanted(id, size);
        if let Some(lease) = self.leases.get_mut(&id) {
            (lease.heard, lease.cancelled) = (self.now, lease.cancelled || !wanted);
        }
        wanted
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
        self.view.ledger.end(id);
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
        // A job that was cut short says nothing of how near a whole one comes.
        let Some(lease) = self.leases.get(&id).filter(|lease| !lease.cancelled) else { return };
        let polishes = self.view.strategy(lease.strategy).role() == Role::Polish;
        let demand = self.view.demand(lease.cell, lease.strategy);
        if !polishes && !demand.is_some_and(|demand| demand.all_or_nothing) {
            // The code may still be on its way, so the cell's best is no limit yet.
            let here = self.view.enter(lease.cell);
            here.forecasts.note(lease.strategy, lease.mark, size.min(here.upper));
        }
    }

    /// Enters what a job has learned of groups. To be called before it is finished.
    pub fn learn(&mut self, id: u64, findings: Findings) {
        if let Some(here) = self.leases.get(&id).and_then(|lease| self.view.cell(lease.cell)) {
            let upper = here.upper;
            self.view.ledger.learn(id, findings, upper);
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
            // A job that had nothing left to try counts as its whole lease, or it would come round
            // again and again.
            let unused =
                if ticks < lease.budget / 2 { (lease.seconds - seconds).max(0.0) } else { 0.0 };
            self.view.add_effort(parent, cell, strategy, unused);
            let key = (parent, cell, self.view.strategy(strategy).to_string());
            *self.unsaved.efforts.entry(key).or_default() += seconds + unused;
        }
        // A job may pass its budget by its last step, but not by more.
        let ticks = (ticks.min(lease.budget.saturating_mul(2)) as f64).min(MOST_RATE * seconds);
        let tally = Tally { jobs: 1, seconds, ticks, gain: 0 };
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
        let (unsaved, arm) = self.unsaved.arms.entry((cell, text.clone())).or_default();
        *unsaved += tally;
        *arm = *self.view.arm_mut(cell, strategy);
        *self.unsaved.cell_seconds.entry((campaign, cell)).or_default() += tally.seconds;
        *self.unsaved.spending.entry((campaign, text)).or_default() += tally;
    }

    /// Lets wall time pass. Campaigns use theirs up only while they have jobs out.
    pub fn advance(&mut self, seconds: f64) {
        self.now += seconds;
        for (&id, (campaign, _)) in self.campaigns.iter_mut().filter(|(_, (c, _))| c.leases > 0) {
            campaign.wall_seconds += seconds;
            self.unsaved.wall_seconds.insert(id, campaign.wall_seconds);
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
