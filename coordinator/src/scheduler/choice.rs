//! What a policy decides, and the seeds that an arm would start from.

use cwc_codes::Cell;
use cwc_search::Role;

use super::campaign::Campaign;
use super::pool::Member;
use super::view::{StrategyId, View};
use crate::nearby::shifted;

/// The changes of n and w that an adapting strategy may bridge.
const ADAPTABLE: [(i32, i32); 8] =
    [(1, 1), (-1, -1), (0, 1), (0, -1), (1, 0), (-1, 0), (2, 0), (-2, 0)];
/// The best code gets this many times the effort of a contender.
const HANDICAP: f64 = 3.0;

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
    /// Seconds that the arm has spent from `parent`, or in all if there is none.
    pub effort: f64,
}

impl<'a> Start<'a> {
    /// The least tried start of an arm, or `None` if it needs a seed and there is none.
    pub fn of(view: &'a View, campaign: &Campaign, cell: Cell, id: StrategyId) -> Option<Self> {
        let here = view.cell(cell)?;
        let best_at = |(dn, dw)| view.cell(shifted(cell, dn, dw)?)?.pool.best();
        let bests: Vec<_> = match view.strategy(id).role() {
            Role::Polish if here.pool.best().is_some() => here.pool.best().into_iter().collect(),
            Role::Shorten => best_at((1, 0)).into_iter().collect(),
            Role::Lengthen => best_at((-1, 0)).into_iter().collect(),
            Role::Adapt => ADAPTABLE.into_iter().filter_map(best_at).collect(),
            Role::Polish | Role::Fresh => {
                let arm = here.arm(id);
                let effort = arm.total.seconds + arm.running;
                return Some(Self { cell, strategy: id, parent: None, effort });
            }
        };
        let contends = campaign.explores && view.strategy(id).role() == Role::Polish;
        let contenders = if contends { here.pool.contenders() } else { Vec::new() };
        let start = |parent: &'a Member, handicap: f64| {
            let effort = view.effort(parent.id, cell, id);
            (effort * handicap, Self { cell, strategy: id, parent: Some(parent), effort })
        };
        (bests.into_iter().map(|best| start(best, 1.0)))
            .chain(contenders.into_iter().map(|contender| start(contender, HANDICAP)))
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map(|(_, start)| start)
    }

    pub fn lasting(self, view: &View, campaign: &Campaign, seconds: f64) -> Choice<'a> {
        let floor = match view.cell(self.cell) {
            Some(here) if campaign.explores => here.pool.floor(self.parent.map(|p| p.lineage)),
            _ => view.best_size(self.cell),
        };
        Choice { start: self, floor, seconds }
    }

    /// The parent, or for a fresh strategy the cell's best codes that have groups.
    pub fn seeds(&self, view: &'a View) -> Vec<&'a Member> {
        match (view.strategy(self.strategy).role(), view.cell(self.cell)) {
            (Role::Fresh, Some(here)) => here.pool.hints().collect(),
            _ => self.parent.into_iter().collect(),
        }
    }
}
