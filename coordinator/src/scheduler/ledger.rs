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
    pub wall_seconds: HashMap<CampaignId, f64>,
}

impl Ledger {
    pub fn is_empty(&self) -> bool {
        self.arms.is_empty() && self.wall_seconds.is_empty()
    }
}
