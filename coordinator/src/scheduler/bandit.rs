//! The default policy: run the (cell, strategy) arm that promises the most gain a second.

use rand::RngExt;

use super::campaign::{Campaign, Rng};
use super::choice::{Choice, Start};
use super::view::View;

const SHORTEST: f64 = 0.05;
const LONGEST: f64 = 5.0;
/// An arm's family counts for this many seconds of its own experience.
const PRIOR_SECONDS: f64 = 1.0;
/// The reward that any untried start is hoped to bring.
const HOPE: f64 = 0.2;
/// What a gain counts for outside the campaign, and below the published figure inside it.
const FEEDER: f64 = 0.1;
const BEHIND: f64 = 1.0;

/// Grows slowly, so that the first easy climb of a cell does not drown all that follows.
pub fn reward(gain: u64) -> f64 {
    (gain as f64).ln_1p()
}

pub fn choose<'a>(view: &'a View, campaign: &Campaign, rng: &mut Rng) -> Option<Choice<'a>> {
    let cells = campaign.sample(view, rng);
    let arms = cells.iter().flat_map(|&cell| campaign.strategies.iter().map(move |&s| (cell, s)));
    let (_, start) = arms
        .filter_map(|(cell, strategy)| Start::of(view, campaign, cell, strategy))
        // The noise spreads workers that ask at once.
        .map(|start| (score(view, campaign, &start) * rng.random_range(0.5..1.0), start))
        .max_by(|a, b| a.0.total_cmp(&b.0))?;
    // Turns grow where short ones failed.
    Some(start.lasting(view, campaign, (start.effort / 2.0).clamp(SHORTEST, LONGEST)))
}

fn score(view: &View, campaign: &Campaign, start: &Start) -> f64 {
    let Some(here) = view.cell(start.cell) else { return 0.0 };
    let (arm, family) = (here.arm(start.strategy), view.family(start.cell, start.strategy));
    let prior = family.faded_reward / (family.faded_seconds + PRIOR_SECONDS);
    let rate = (arm.faded_reward + prior * PRIOR_SECONDS)
        / (arm.faded_seconds + arm.running + PRIOR_SECONDS);
    // Large for a new code, which so gets a short turn of every strategy that can use it.
    let novelty = HOPE / (start.effort + SHORTEST);
    let worth = if !campaign.targets.contains_key(&start.cell) {
        FEEDER
    } else if here.reference.is_some_and(|size| here.pool.best_size() < size) {
        BEHIND
    } else {
        1.0
    };
    worth * (rate + novelty)
}
