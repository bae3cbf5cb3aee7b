//! What a policy decides, and the seeds that an arm would start from.

use cwc_codes::Cell;
use cwc_search::Role;

use super::arm::StrategyId;
use super::campaign::Campaign;
use super::forecast::guess;
use super::pool::{Member, Pool};
use super::view::{CellView, View};
use crate::bounds::nearby::shifted;

/// The changes of n and w that an adapting strategy may bridge.
const ADAPTABLE: [(i32, i32); 6] = [(1, 0), (-1, 0), (2, 0), (-2, 0), (1, 1), (-1, -1)];
/// The further cells that lend a group. One that suits a length often suits it at other weights.
const LENDING: [(i32, i32); 6] = [(0, 1), (0, -1), (0, 2), (0, -2), (1, -1), (-1, 1)];
const MOST_LENT: usize = 20_000;
/// Less time than any job is granted, and more than rounding leaves behind.
const RUNNING: f64 = 0.001;

pub struct Choice<'a> {
    pub start: Start<'a>,
    /// Only larger codes are reported.
    pub floor: usize,
    pub seconds: f64,
}

/// An arm, with the code that it would descend from.
#[derive(Clone, Copy)]
pub struct Start<'a> {
    pub cell: Cell,
    pub strategy: StrategyId,
    pub parent: Option<&'a Member>,
    /// Seconds that the arm has spent from `parent`, or in all if it has none or restarts.
    pub effort: f64,
    /// The size that it is expected to reach.
    pub forecast: Option<f64>,
}

impl<'a> Start<'a> {
    /// The starts of an arm: none if it needs a seed and there is none.
    pub fn all(view: &'a View, campaign: &Campaign, cell: Cell, strategy: StrategyId) -> Vec<Self> {
        let Some(here) = view.cell(cell) else { return Vec::new() };
        let role = view.strategy(strategy).role();
        let pool_at = |(dn, dw)| Some(&view.cell(shifted(cell, dn, dw)?)?.pool);
        let best_at = |shift| Some((shift, pool_at(shift)?.best()?));
        let hint_at = |shift| Some((shift, pool_at(shift)?.hints().next()?));
        let demand = view.demand(cell, strategy);
        if demand.is_some_and(|demand| demand.wants_batch) && view.ledger.is_starved(cell) {
            return Vec::new();
        }
        // A job that soon has nothing left to try must not come round again at once.
        let whole_effort = |shortest: f64| {
            let arm = here.arm(strategy);
            arm.total.seconds.max(arm.total.jobs as f64 * shortest) + arm.running
        };
        let part = demand.and_then(|demand| demand.part);
        let parents: Vec<_> = match role {
            Role::Polish if campaign.explores && demand.is_some_and(|a| a.wants_pool) => {
                here.pool.mates().map(|mate| ((0, 0), mate)).collect()
            }
            Role::Polish if here.pool.best().is_some() => {
                let contenders = campaign.explores.then(|| here.pool.contenders());
                let own = here.pool.best().into_iter().chain(contenders.into_iter().flatten());
                own.map(|member| ((0, 0), member)).collect()
            }
            Role::Shorten => best_at((1, 0)).into_iter().collect(),
            Role::Lengthen => best_at((-1, 0)).into_iter().collect(),
            Role::Adapt if part.is_some() => {
                let best = part.and_then(|part| view.cell(part)?.pool.best());
                Vec::from_iter(best.map(|best| ((0, 0), best)))
            }
            Role::Adapt if demand.is_some_and(|a| a.wants_groups) => {
                // A slice or a polished code is stored with no group, yet may have a core.
                let plain = ADAPTABLE
                    .into_iter()
                    .filter_map(best_at)
                    .filter(|(_, best)| best.group.is_none());
                [(0, 0)].into_iter().chain(ADAPTABLE).filter_map(hint_at).chain(plain).collect()
            }
            Role::Adapt => ADAPTABLE.into_iter().filter_map(best_at).collect(),
            Role::Polish | Role::Fresh => {
                let opening = demand.filter(|demand| demand.goes_first);
                if opening.is_some() && here.arm(strategy).running > RUNNING {
                    // A second job at once would build the same code.
                    return Vec::new();
                }
                let effort = whole_effort(opening.map_or(0.0, |demand| demand.shortest));
                let forecast = here.forecasts.of(strategy, None);
                return vec![Self { cell, strategy, parent: None, effort, forecast }];
            }
        };
        // The size of a part says little of the whole.
        let guesses = campaign.explores && part.is_none();
        let start = |(shift, parent): (_, &'a Member)| {
            let forecast = match role {
                Role::Polish => Some(parent.size as f64),
                _ => (here.forecasts.of(strategy, Some(parent.mark())))
                    .or_else(|| guesses.then(|| guess(cell, shift, parent.size))),
            };
            let effort = match demand.filter(|demand| demand.restarts) {
                Some(demand) => whole_effort(demand.shortest),
                None => view.effort(parent.id, cell, strategy),
            };
            Self { cell, strategy, parent: Some(parent), effort, forecast }
        };
        parents.into_iter().map(start).collect()
    }

    pub fn lasting(self, view: &View, campaign: &Campaign, seconds: f64) -> Choice<'a> {
        let floor = match view.cell(self.cell) {
            Some(here) if campaign.explores => here.pool.floor(self.parent.map(|p| p.lineage)),
            _ => view.best_size(self.cell),
        };
        Choice { start: self, floor, seconds }
    }

    /// The parent, or for a strategy that takes hints the best codes with groups, here and nearby.
    /// One that crosses also gets the rest of the pool.
    pub fn seeds(&self, view: &'a View) -> Vec<&'a Member> {
        let demand = view.demand(self.cell, self.strategy);
        let (hinted, crosses) = demand.map_or((false, false), |a| (a.wants_groups, a.wants_pool));
        match view.cell(self.cell) {
            Some(CellView { pool, .. }) if crosses => {
                let others = pool.best().into_iter().chain(pool.mates()).chain(pool.contenders());
                let others = others.filter(|other| self.parent.is_some_and(|p| p.id != other.id));
                self.parent.into_iter().chain(others).collect()
            }
            Some(here) if hinted && self.parent.is_none() => {
                let pool_at = |(dn, dw)| Some(&view.cell(shifted(self.cell, dn, dw)?)?.pool);
                let near = ADAPTABLE.into_iter().filter_map(pool_at);
                let near = near.filter_map(|pool| pool.lender().or(pool.hints().next()));
                let far = LENDING.into_iter().filter_map(pool_at).filter_map(Pool::lender);
                // A much larger code would take the whole job to fetch.
                let most = MOST_LENT.max(view.best_size(self.cell));
                let mut seeds: Vec<&Member> = here.pool.hints().collect();
                for seed in near.chain(far).filter(|seed| seed.size <= most) {
                    // Near w = n/2, two shifts may lead to one cell.
                    if seeds.iter().all(|other| other.id != seed.id) {
                        seeds.push(seed);
                    }
                }
                seeds
            }
            _ => self.parent.into_iter().collect(),
        }
    }
}
