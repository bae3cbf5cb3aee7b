//! Sets aside the arms whose jobs keep taking their workers down.

use std::collections::HashMap;

use cwc_codes::Cell;

use super::arm::StrategyId;

const STRIKES: u32 = 3;
/// Doubles with each further loss.
const ASIDE_SECONDS: f64 = 600.0;

type Arm = (Cell, StrategyId);

/// For each arm, the jobs lost since one last finished, and when the last was lost.
#[derive(Default)]
pub struct Suspects(HashMap<Arm, (u32, f64)>);

impl Suspects {
    /// Notes the loss of a job that began at `granted`, and says whether that sets its arm aside.
    ///
    /// Jobs that ran side by side count once, since pre-emption takes many workers at a stroke.
    pub fn strike(&mut self, arm: Arm, granted: f64, now: f64) -> bool {
        let (strikes, last) = self.0.entry(arm).or_insert((0, f64::NEG_INFINITY));
        if granted < *last {
            return false;
        }
        (*strikes, *last) = (*strikes + 1, now);
        *strikes >= STRIKES
    }

    pub fn clear(&mut self, arm: Arm) {
        self.0.remove(&arm);
    }

    pub fn is_aside(&self, arm: Arm, now: f64) -> bool {
        self.0.get(&arm).is_some_and(|&(strikes, last)| {
            let more = strikes.checked_sub(STRIKES);
            more.is_some_and(|more| now < last + ASIDE_SECONDS * f64::from(more).exp2())
        })
    }
}
