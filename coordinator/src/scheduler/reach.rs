//! How large a code each way of starting has brought a cell. Most jobs gain nothing, but all of
//! them tell how near they came. It is learnt again in one turn, and so is not stored.

use std::collections::VecDeque;

use super::arm::StrategyId;
use super::pool::Mark;

/// The starts that a cell remembers.
const MOST: usize = 48;

#[derive(Debug)]
struct Trial {
    strategy: StrategyId,
    parent: Option<Mark>,
    size: f64,
}

impl Trial {
    /// What the same start should bring from `parent`, if it is the same start.
    fn forecast(&self, strategy: StrategyId, parent: Option<Mark>) -> Option<f64> {
        let growth = match (self.parent, parent) {
            (None, None) => 1.0,
            (Some(old), Some(new)) if old.lineage == new.lineage => {
                // A lineage spreads over several cells, which their sizes tell apart.
                Some(new.size as f64 / old.size as f64).filter(|x| (1.0..1.02).contains(x))?
            }
            _ => return None,
        };
        (self.strategy == strategy).then_some(self.size * growth)
    }
}

#[derive(Debug, Default)]
pub struct Reach(VecDeque<Trial>);

impl Reach {
    pub fn of(&self, strategy: StrategyId, parent: Option<Mark>) -> Option<f64> {
        self.0.iter().filter_map(|trial| trial.forecast(strategy, parent)).max_by(f64::total_cmp)
    }

    pub fn note(&mut self, strategy: StrategyId, parent: Option<Mark>, size: usize) {
        let size = self.of(strategy, parent).map_or(size as f64, |known| known.max(size as f64));
        self.0.retain(|trial| trial.forecast(strategy, parent).is_none());
        self.0.push_front(Trial { strategy, parent, size });
        self.0.truncate(MOST);
    }
}
