//! Counters that have not reached the database yet. A crash loses at most a second of them.

use std::collections::BTreeMap;

use cwc_codes::Cell;

use super::arm::{Arm, Tally};
use super::campaign::CampaignId;
use super::pool::CodeId;

/// Strategies are in their text form.
#[derive(Default)]
pub struct Counters {
    /// What to add to each arm, and the arm as it now stands.
    pub arms: BTreeMap<(Cell, String), (Tally, Arm)>,
    pub spending: BTreeMap<(CampaignId, String), Tally>,
    pub cell_seconds: BTreeMap<(CampaignId, Cell), f64>,
    pub efforts: BTreeMap<(CodeId, Cell, String), f64>,
    /// Totals, since coordinators that work side by side share the same wall time.
    pub wall_seconds: BTreeMap<CampaignId, f64>,
}

impl Counters {
    pub fn is_empty(&self) -> bool {
        self.arms.is_empty() && self.wall_seconds.is_empty()
    }

    /// Takes back `older` counters that could not be saved.
    pub fn restore(&mut self, older: Self) {
        for (key, (tally, arm)) in older.arms {
            self.arms.entry(key).or_insert((Tally::default(), arm)).0 += tally;
        }
        for (key, tally) in older.spending {
            *self.spending.entry(key).or_default() += tally;
        }
        for (key, seconds) in older.cell_seconds {
            *self.cell_seconds.entry(key).or_default() += seconds;
        }
        for (key, seconds) in older.efforts {
            *self.efforts.entry(key).or_default() += seconds;
        }
        for (id, seconds) in older.wall_seconds {
            self.wall_seconds.entry(id).or_insert(seconds);
        }
    }
}
