//! A running campaign, as the policies see it.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use cwc_codes::Cell;
use cwc_search::{Job, Role};
use indexmap::IndexSet;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::arm::StrategyId;
use super::plan::{Policy, Settings};
use super::view::View;
use crate::bounds::nearby::shifted;

/// With this many jobs out, every good start soon gets one, and a quick choice matters more.
const CROWD: usize = 5000;
const CROWD_SAMPLE: usize = 6;

/// This many jobs may always run at once.
const FEW: usize = 2;

pub type CampaignId = i64;
pub type Rng = Xoshiro256PlusPlus;

/// A campaign as the database has it.
pub struct Stored {
    pub id: CampaignId,
    pub settings: Settings,
    pub targets: BTreeMap<Cell, Option<usize>>,
    pub list: Option<IndexSet<u64>>,
    pub jobs: u64,
    pub cpu_seconds: f64,
    pub wall_seconds: f64,
}

pub struct Campaign {
    pub settings: Settings,
    pub strategies: Vec<StrategyId>,
    pub targets: BTreeMap<Cell, Option<usize>>,
    /// The names of the only groups that `orbit` may race, if the user gave some.
    pub list: Option<IndexSet<u64>>,
    /// The cells in which that list has no more to give, if nothing else runs, or in which a code
    /// under the campaign's rules has met the goal.
    pub settled: BTreeSet<Cell>,
    /// Whether it uses contenders and feeders. Without a fresh strategy it follows the paper,
    /// which seeds from the best codes of the given cells only.
    pub explores: bool,
    /// Its own cells, then any outside that feed them.
    cells: Vec<Cell>,
    pub cpu_seconds: f64,
    pub wall_seconds: f64,
    /// Seconds granted to jobs that have not ended, and their number.
    pub running: f64,
    pub leases: usize,
    /// Seconds granted to each arm since the campaign was loaded.
    pub granted: HashMap<(Cell, StrategyId), f64>,
    /// CPU time over priority. The campaign with the least goes next.
    pub pass: f64,
    /// A cell that was last seen to be wanted. Every heartbeat asks whether any still is.
    open: std::cell::Cell<Option<Cell>>,
}

impl Campaign {
    pub fn new(stored: Stored, view: &mut View, pass: f64) -> (Self, Rng) {
        let Stored { id, settings, targets, list, jobs, cpu_seconds, wall_seconds } = stored;
        let strategies = settings.strategies.iter().map(|s| view.intern(s.clone())).collect();
        let explores = settings.strategies.iter().any(|strategy| strategy.role() == Role::Fresh);
        let mut cells: Vec<_> = targets.keys().copied().collect();
        if explores && list.is_none() && settings.policy == Policy::Bandit {
            let outside = cells.iter().flat_map(|&cell| adjacent(cell));
            let feeds = |cell: &Cell| !targets.contains_key(cell) && !cell.is_trivial();
            let feeders: BTreeSet<_> = outside.filter(feeds).collect();
            cells.extend(feeders);
        }
        for &cell in &cells {
            view.enter(cell);
        }
        // A later run with the same seed must not repeat this one's jobs.
        let stream = ((id as u64) << 40).wrapping_add(jobs).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let rng = Rng::seed_from_u64(settings.random_seed ^ stream);
        let granted = HashMap::new();
        let campaign = Self {
            settings,
            strategies,
            targets,
            list,
            settled: BTreeSet::new(),
            explores,
            cells,
            cpu_seconds,
            wall_seconds,
            running: 0.0,
            leases: 0,
            granted,
            pass,
            open: None.into(),
        };
        (campaign, rng)
    }

    /// Takes over the running jobs and the accounts of the same campaign, before it was edited.
    pub fn succeed(&mut self, old: Self) {
        (self.running, self.leases, self.granted, self.pass) =
            (old.running, old.leases, old.granted, old.pass);
        self.cpu_seconds = self.cpu_seconds.max(old.cpu_seconds);
        self.wall_seconds = self.wall_seconds.max(old.wall_seconds);
    }

    /// The size at which work on `cell` stops.
    pub fn goal(&self, view: &View, cell: Cell) -> usize {
        let upper = view.cell(cell).map_or(usize::MAX, |view| view.upper);
        let upper =
            self.settings.rules().map_or(upper, |rules| rules.most(cell, upper as u64) as usize);
        self.targets.get(&cell).copied().flatten().map_or(upper, |target| target.min(upper))
    }

    /// Whether work on `cell` can still help: it is short of its goal and of what a job can hold,
    /// and is ours or feeds ours.
    pub fn wants(&self, view: &View, cell: Cell) -> bool {
        if self.settled.contains(&cell) {
            return false;
        } else if self.settings.exhaustive {
            return self.targets.contains_key(&cell);
        }
        let most = |cell| Job::most_words(cell, self.settings.memory);
        let open = |cell| view.best_size(cell) < self.goal(view, cell).min(most(cell));
        open(cell) && (self.targets.contains_key(&cell) || self.fed_by(cell).any(open))
    }

    /// Its own cells that are one coordinate longer or shorter than `cell`.
    pub fn fed_by(&self, cell: Cell) -> impl Iterator<Item = Cell> {
        adjacent(cell).filter(|fed| self.targets.contains_key(fed))
    }

    /// Some of the wanted cells that suit a strategy, drawn at random; all of them if they are few.
    pub fn sample(&self, view: &View, rng: &mut Rng) -> Vec<Cell> {
        let mut rest = self.cells.clone();
        let mut sample = Vec::new();
        let usual = self.settings.options.cell_sample;
        let most = if self.leases < CROWD { usual } else { usual.min(CROWD_SAMPLE) };
        while sample.len() < most && !rest.is_empty() {
            let cell = rest.swap_remove(rng.random_range(0..rest.len()));
            let suits = |&strategy: &StrategyId| view.demand(cell, strategy).is_some();
            if self.wants(view, cell) && self.strategies.iter().any(suits) {
                sample.push(cell);
            }
        }
        sample
    }

    /// The longest job that still fits the budget.
    pub fn seconds_left(&self) -> f64 {
        let cpu = self.settings.cpu_limit - self.cpu_seconds - self.running;
        cpu.min(self.settings.wall_limit - self.wall_seconds)
    }

    /// Whether another job may start now. A small budget that many slots spent at once would never
    /// build on its own finds.
    pub fn has_room(&self) -> bool {
        let Settings { cpu_limit, wall_limit, .. } = self.settings;
        let is_crowded = self.running >= self.settings.options.budget_at_once * cpu_limit;
        self.seconds_left() > 0.0 && !(is_crowded && self.leases >= FEW && wall_limit.is_infinite())
    }

    /// The part of its budget that it has used, if it has one.
    pub fn progress(&self) -> Option<f64> {
        let Settings { cpu_limit, wall_limit, .. } = self.settings;
        let progress = (self.cpu_seconds / cpu_limit).max(self.wall_seconds / wall_limit);
        cpu_limit.min(wall_limit).is_finite().then_some(progress.min(1.0))
    }

    pub fn is_over(&self, view: &View) -> bool {
        self.cpu_seconds >= self.settings.cpu_limit
            || self.wall_seconds >= self.settings.wall_limit
            || !self.wants_any(view)
    }

    fn wants_any(&self, view: &View) -> bool {
        let mut cells = self.open.get().into_iter().chain(self.targets.keys().copied());
        self.open.set(cells.find(|&cell| self.wants(view, cell)));
        self.open.get().is_some()
    }
}

fn adjacent(cell: Cell) -> impl Iterator<Item = Cell> {
    [-1, 1].into_iter().filter_map(move |dn| shifted(cell, dn, 0))
}
