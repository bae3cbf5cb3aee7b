//! What the policies know: a copy in memory of the database's pools and counters.

use cwc_codes::Cell;
use cwc_search::{Demand, Strategy};

use super::arm::{Arm, StrategyId, Tally};
use super::forecast::Forecasts;
use super::pool::{CodeId, Pool};
use crate::bounds::references::References;
use crate::ledger::Ledger;

/// The part of a code's effort that passes to a descendant that is barely larger. Without it, a
/// large code that gains word by word would take all the time from the search for better ones.
const INHERITED: f64 = 0.7;

/// One choice looks up thousands of keys, so the hash must be quick.
type HashMap<K, V> = std::collections::HashMap<K, V, foldhash::fast::FixedState>;

#[derive(Debug)]
pub struct CellView {
    pub pool: Pool,
    pub upper: usize,
    /// The strongest published lower bound.
    pub reference: Option<usize>,
    pub forecasts: Forecasts,
    /// By `StrategyId`.
    arms: Vec<Arm>,
}

impl CellView {
    pub fn arm(&self, strategy: StrategyId) -> Arm {
        self.arms.get(strategy).copied().unwrap_or_default()
    }

    /// The CPU seconds of all its arms.
    pub fn seconds(&self) -> f64 {
        self.arms.iter().map(|arm| arm.total.seconds).sum()
    }
}

#[derive(Default)]
pub struct View {
    pub ledger: Ledger,
    cells: HashMap<Cell, CellView>,
    strategies: Vec<Strategy>,
    /// The arms of all the cells with one d and w, taken together: by strategy, and in all.
    families: HashMap<(u32, u32, Option<StrategyId>), Arm>,
    efforts: HashMap<CodeId, HashMap<(Cell, StrategyId), f64>>,
    references: References,
}

impl View {
    pub fn cell(&self, cell: Cell) -> Option<&CellView> {
        self.cells.get(&cell)
    }

    pub fn best_size(&self, cell: Cell) -> usize {
        self.cell(cell).map_or(0, |view| view.pool.best_size())
    }

    pub fn strategy(&self, id: StrategyId) -> &Strategy {
        &self.strategies[id]
    }

    /// `None` if the cell does not suit the strategy.
    pub fn demand(&self, cell: Cell, strategy: StrategyId) -> Option<Demand> {
        self.strategy(strategy).demand(cell, self.best_size(cell))
    }

    pub fn family(&self, cell: Cell, strategy: Option<StrategyId>) -> Arm {
        self.families.get(&(cell.d(), cell.w(), strategy)).copied().unwrap_or_default()
    }

    /// CPU seconds that `strategy` has spent on `cell` from the code `seed`, running jobs included.
    pub fn effort(&self, seed: CodeId, cell: Cell, strategy: StrategyId) -> f64 {
        self.efforts.get(&seed).and_then(|spent| spent.get(&(cell, strategy))).map_or(0.0, |&s| s)
    }

    pub fn intern(&mut self, strategy: Strategy) -> StrategyId {
        self.strategies.iter().position(|known| *known == strategy).unwrap_or_else(|| {
            self.strategies.push(strategy);
            self.strategies.len() - 1
        })
    }

    pub fn enter(&mut self, cell: Cell) -> &mut CellView {
        self.cells.entry(cell).or_insert_with(|| {
            let (reference, upper) = self.references.range(cell);
            CellView {
                pool: Pool::default(),
                upper,
                reference,
                forecasts: Forecasts::default(),
                arms: Vec::new(),
            }
        })
    }

    pub fn set_references(&mut self, references: References) {
        for (&cell, view) in &mut self.cells {
            (view.reference, view.upper) = references.range(cell);
        }
        self.references = references;
    }

    pub fn set_pool(&mut self, cell: Cell, pool: Pool) {
        let old = std::mem::take(&mut self.enter(cell).pool);
        for member in pool.members() {
            if !self.efforts.contains_key(&member.id) {
                let forebear = old.members().iter().find(|old| member.barely_betters(old));
                let spent =
                    forebear.and_then(|old| self.efforts.get(&old.id)).into_iter().flatten();
                let inherited = spent.map(|(&arm, seconds)| (arm, seconds * INHERITED)).collect();
                self.efforts.insert(member.id, inherited);
            }
        }
        for member in old.members() {
            if pool.members().iter().all(|kept| kept.id != member.id) {
                self.efforts.remove(&member.id);
            }
        }
        self.enter(cell).pool = pool;
    }

    pub fn arm_mut(&mut self, cell: Cell, strategy: StrategyId) -> &mut Arm {
        let arms = &mut self.enter(cell).arms;
        arms.resize(arms.len().max(strategy + 1), Arm::default());
        &mut arms[strategy]
    }

    pub fn restore_arm(&mut self, cell: Cell, strategy: StrategyId, arm: Arm) {
        *self.arm_mut(cell, strategy) = arm;
        let tally = Tally { seconds: arm.faded_seconds, ..Tally::default() };
        self.record_family(cell, strategy, tally, arm.faded_reward);
    }

    pub fn record(&mut self, cell: Cell, strategy: StrategyId, tally: Tally, reward: f64) {
        self.arm_mut(cell, strategy).record(tally, reward);
        self.record_family(cell, strategy, tally, reward);
    }

    fn record_family(&mut self, cell: Cell, strategy: StrategyId, tally: Tally, reward: f64) {
        for key in [Some(strategy), None] {
            self.families.entry((cell.d(), cell.w(), key)).or_default().record(tally, reward);
        }
    }

    /// Does nothing if `seed` has left its pool.
    pub fn add_effort(&mut self, seed: CodeId, cell: Cell, strategy: StrategyId, seconds: f64) {
        if let Some(efforts) = self.efforts.get_mut(&seed) {
            let spent = efforts.entry((cell, strategy)).or_default();
            *spent = (*spent + seconds).max(0.0);
        }
    }
}
