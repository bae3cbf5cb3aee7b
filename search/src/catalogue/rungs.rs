//! Successive halving: of the groups raced at one depth, the best few get the next.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::{Coverage, MOST_DEPTH, Standing};
use crate::base::options::Options;

/// With a filter, only this many of a rung's groups are looked at.
const MOST_SKIPPED: usize = 1 << 16;

/// The caller numbers the groups.
#[derive(Debug, Default)]
pub struct Rungs([Rung; MOST_DEPTH as usize]);

#[derive(Debug, Default)]
struct Rung {
    /// The groups whose deepest race was this one, by falling promise.
    waiting: BTreeSet<(Reverse<u32>, u32)>,
    /// The groups that have got this far, and those of them that have gone on.
    reached: usize,
    passed: usize,
}

impl Rungs {
    pub fn insert(&mut self, group: u32, standing: Standing) {
        self.count(standing.depth, 1);
        let waits = standing.coverage != Coverage::Proved;
        if let Some(rung) = self.0.get_mut(standing.depth as usize).filter(|_| waits) {
            rung.waiting.insert((Reverse(standing.promise()), group));
        }
    }

    /// Undoes `insert`.
    pub fn remove(&mut self, group: u32, standing: Standing) {
        self.count(standing.depth, -1);
        if let Some(rung) = self.0.get_mut(standing.depth as usize) {
            rung.waiting.remove(&(Reverse(standing.promise()), group));
        }
    }

    /// Counts a group that is on its way to this depth, or with −1 takes that back.
    pub fn count(&mut self, depth: u32, change: isize) {
        for (rung, own) in self.0.iter_mut().zip(0..=depth) {
            rung.reached = rung.reached.saturating_add_signed(change);
            rung.passed = rung.passed.saturating_add_signed(if own < depth { change } else { 0 });
        }
    }

    /// The group that has most earned a race of up to `deepest`, among those that `suits`. With
    /// `anyway`, the one that is nearest to that.
    pub fn due(
        &self,
        options: &Options,
        deepest: u32,
        anyway: bool,
        suits: impl Fn(u32) -> bool,
    ) -> Option<u32> {
        let rungs = self.0.iter().zip(0..deepest).filter_map(|(rung, depth)| {
            // Races grow fourfold, so the deep ones must be rarer still.
            let odds = options.heat_odds * (1.0 + f64::from(depth) / 4.0);
            let claim = rung.reached as f64 / ((rung.passed + 1) as f64 * odds);
            let mut waiting = rung.waiting.iter().map(|&(_, group)| group).take(MOST_SKIPPED);
            (anyway || claim >= 1.0).then(|| Some((claim, waiting.find(|&group| suits(group))?)))?
        });
        rungs.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, group)| group)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_best_third_goes_on_unless_it_is_proved() {
        let (mut rungs, options) = (Rungs::default(), Options::default());
        let standing = |size| {
            let coverage = if size == 9 { Coverage::Proved } else { Coverage::Listed };
            Standing { depth: 0, size, coverage }
        };
        (1..=9).for_each(|size| rungs.insert(size, standing(size)));
        assert_eq!(rungs.due(&options, 0, true, |_| true), None);
        assert_eq!(rungs.due(&options, 1, false, |group| group % 2 == 1), Some(7));
        let mut passed = Vec::new();
        while let Some(group) = rungs.due(&options, 1, false, |_| true) {
            rungs.remove(group, standing(group));
            rungs.count(1, 1);
            passed.push(group);
        }
        assert_eq!((passed, rungs.due(&options, 1, true, |_| true)), (vec![8, 7, 6], Some(5)));
    }
}
