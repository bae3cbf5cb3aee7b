//! Counters that have not reached the database yet. A crash loses at most a second of them.

use std::collections::HashMap;

use cwc_codes::Cell;

use super::arm::{Arm, Tally};
use super::campaign::CampaignId;
use super::pool::CodeId;

/// Strategies are in their text form.
#[derive(Default)]
pub struct Ledger {
    /// What to add to each arm, and the arm as it now stands.
    pub arms: HashMap<(Cell, String), (Tally, Arm)>,
    pub spending: HashMap<(CampaignId, String), Tally>,
    pub efforts: HashMap<(CodeId, Cell, String), f64>,
    /// Totals, since coordinators that work side by side share the same wall time.
    pub wall_seconds: HashMap<CampaignId, f64>,
}

impl Ledger {
    pub fn is_empty(&self) -> bool {
        self.arms.is_empty() && self.wall_seconds.is_empty()
    }

    /// Takes back an `older` ledger that could not be saved.
    pub fn restore(&mut self, older: Self) {
        for (key, (tally, arm)) in older.arms {
            self.arms.entry(key).or_insert((Tally::default(), arm)).0 += tally;
        }
        for (key, tally) in older.spending {
            *self.spending.entry(key).or_default() += tally;
        }
        for (key, seconds) in older.efforts {
            *self.efforts.entry(key).or_default() += seconds;
        }
        for (id, seconds) in older.wall_seconds {
            self.wall_seconds.entry(id).or_insert(seconds);
        }
    }
}
