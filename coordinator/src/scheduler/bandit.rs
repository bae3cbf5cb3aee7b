//! The default policy: run the (cell, strategy) arm that promises the most gain a second.
//!
//! A start that has failed for t seconds is taken to succeed next at a rate of hope / t. So each
//! start gets time in proportion to its hope, and a new code gets a short turn of everything.

use std::cmp::Ordering;

use cwc_codes::Cell;
use cwc_search::{Appetite, Role};
use rand::RngExt;

use super::campaign::{Campaign, Rng};
use super::choice::{Choice, Start};
use super::view::View;

/// What a gain outside the campaign counts for, beside one in the cell that it feeds.
const FEEDER: f64 = 0.15;
/// A cell with a larger code has no feeders. Theirs would cost more, and its root is cut from afar.
const MOST_FED: usize = 10_000;
/// The part of the reference by which a cell must lag to double the worth of a fresh start.
const FAR_BEHIND: f64 = 0.05;
const MOST_LAG: f64 = 3.0;
/// The part by which it must lag to halve the worth of polishing, which adds only a few percent.
const PAST_POLISH: f64 = 0.08;
/// The part of the cell's best that a start may yet gain on what it has reached: from a code, and
/// from nothing.
const STEP: f64 = 0.01;
const LEAP: f64 = 0.07;
/// A strategy that draws groups lives on rare ones, so its first turns say little. This is added to
/// its leap, and fades with the turns.
const UNSEEN: f64 = 0.3;
/// Once a cell has had this many seconds, such a strategy keeps half its share whatever it has shown.
const FAITH_SECONDS: f64 = 300.0;
/// What a gain counts for in a cell that is already past the published figure, and in one that has
/// just that figure, where many others have stopped.
const AHEAD: f64 = 0.3;
const LEVEL: f64 = 0.5;
/// What work on a stored code counts for as a budget begins and as it ends, and the power of the
/// progress with which it passes from one to the other.
const EARLY: f64 = 0.3;
const LATE: f64 = 2.5;
const LATENESS: i32 = 8;
/// The seconds of average luck that a family, and then an arm, is credited with before its own.
const PRIOR_SECONDS: f64 = 10.0;
/// How far luck may move a hope, either way.
const SWAY: f64 = 3.0;

/// Grows slowly, so that the first easy climb of a cell does not drown all that follows.
pub fn reward(gain: u64) -> f64 {
    (gain as f64).ln_1p().sqrt()
}

pub fn choose<'a>(view: &'a View, campaign: &Campaign, rng: &mut Rng) -> Option<Choice<'a>> {
    let cells = campaign.sample(view, rng).into_iter();
    let cells = cells.map(|cell| (cell, worth(view, campaign, cell))).filter(|cell| cell.1 > 0.0);
    let arms = cells.flat_map(|cell| campaign.strategies.iter().map(move |&s| (cell, s)));
    let scored = arms.filter_map(|((cell, worth), strategy)| {
        let appetite = view.appetite(cell, strategy)?;
        let starts = Start::all(view, campaign, cell, strategy).into_iter();
        // The noise spreads workers that ask at once.
        let starts = starts
            .map(|start| (urgency(view, appetite, &start) * rng.random_range(0.5..1.0), start));
        let (urgency, start) = starts.max_by(|a, b| a.0.total_cmp(&b.0))?;
        let least = faith(view, appetite, &start) / nearness(view, appetite, &start);
        let hope = appetite.share * luck(view, &start).max(least);
        let opening = appetite.opens && start.effort == 0.0 && campaign.targets.contains_key(&cell);
        let score =
            urgency * hope * lagging(view, campaign, &start, worth) * season(campaign, &start);
        Some((if opening { f64::INFINITY } else { score }, appetite, start))
    });
    let (_, appetite, start) = scored.max_by(|a, b| a.0.total_cmp(&b.0))?;
    Some(start.lasting(view, campaign, turn(appetite, &start, rng)))
}

/// Turns grow where short ones failed. A strategy that asks for brief turns gets half its time so.
fn turn(appetite: Appetite, start: &Start, rng: &mut Rng) -> f64 {
    let long = (start.effort / 2.0).max(appetite.shortest).min(appetite.longest);
    match appetite.brief {
        Some(brief) if rng.random_range(0.0..brief + long) < long => brief.min(long),
        _ => long,
    }
}

/// The part of the score that differs between the starts of one arm.
fn urgency(view: &View, appetite: Appetite, start: &Start) -> f64 {
    let waning = 1.0 + appetite.wanes.map_or(0.0, |seconds| start.effort / seconds);
    let eagerness = 1.0 + (appetite.eagerness - 1.0) / (1.0 + start.effort / appetite.shortest);
    eagerness * nearness(view, appetite, start) / (start.effort + appetite.shortest / 4.0) / waning
}

/// The cell's best over its reference.
fn standing(view: &View, cell: Cell) -> Option<f64> {
    Some(view.best_size(cell) as f64 / view.cell(cell)?.reference? as f64)
}

/// What a gain in the cell counts for.
fn worth(view: &View, campaign: &Campaign, cell: Cell) -> f64 {
    let own = |cell| match standing(view, cell).map(|ratio| ratio.total_cmp(&1.0)) {
        Some(Ordering::Greater) => AHEAD,
        Some(Ordering::Equal) => LEVEL,
        _ => 1.0,
    };
    if campaign.targets.contains_key(&cell) {
        return own(cell);
    }
    let fed = campaign.fed_by(cell).filter(|&fed| view.best_size(fed) <= MOST_FED);
    FEEDER * fed.map(own).fold(0.0, f64::max)
}

/// What that becomes for one start. Far behind, only a new structure will do.
fn lagging(view: &View, campaign: &Campaign, start: &Start, worth: f64) -> f64 {
    let standing =
        standing(view, start.cell).filter(|_| campaign.targets.contains_key(&start.cell));
    let behind = standing.map_or(0.0, |ratio| (1.0 - ratio).max(0.0));
    if start.parent.is_some() {
        let polishes = view.strategy(start.strategy).role() == Role::Polish;
        return if polishes { worth / (1.0 + behind / PAST_POLISH) } else { worth };
    }
    // Where the reference is optimal, reaching it also ends the work on the cell.
    let closes = view.cell(start.cell).is_some_and(|here| here.reference == Some(here.upper));
    let least = if closes && behind > 0.0 { 1.0 } else { 0.0 };
    worth + (behind / FAR_BEHIND).clamp(least, MOST_LAG)
}

/// Polishing a code is wasted once a new one passes it, so most of that waits for the end.
fn season(campaign: &Campaign, start: &Start) -> f64 {
    let progress = start.parent.and(campaign.progress());
    progress.map_or(1.0, |progress| EARLY + (LATE - EARLY) * progress.powi(LATENESS))
}

/// Falls off with the gap between the cell's best and the size that this start is known to reach.
fn nearness(view: &View, appetite: Appetite, start: &Start) -> f64 {
    let best = view.best_size(start.cell) as f64;
    let gap = start.reach.map_or(0.0, |reach| (best - reach).max(0.0));
    let leap = match start.parent {
        Some(_) => STEP,
        None if appetite.hinted => LEAP + UNSEEN / (1.0 + start.effort / appetite.shortest).sqrt(),
        None => LEAP,
    };
    1.0 / (1.0 + (gap / (1.0 + leap * best)).powi(2))
}

/// The least that luck and nearness leave of a share. In a long search only a new family still
/// gains much, and a strategy that draws groups may find one after many turns far behind.
fn faith(view: &View, appetite: Appetite, start: &Start) -> f64 {
    let here = view.cell(start.cell).filter(|_| appetite.hinted && start.parent.is_none());
    here.map_or(0.0, |here| 1.0 - FAITH_SECONDS / (FAITH_SECONDS + here.seconds()))
}

/// The arm's reward a second over that of its whole family, drawn towards 1 while little is known.
fn luck(view: &View, start: &Start) -> f64 {
    let whole = view.family(start.cell, None);
    let average = (whole.faded_reward + 1.0) / (whole.faded_seconds + PRIOR_SECONDS);
    let own = view.cell(start.cell).map(|here| here.arm(start.strategy)).unwrap_or_default();
    let rate =
        [view.family(start.cell, Some(start.strategy)), own].iter().fold(average, |rate, arm| {
            (arm.faded_reward + rate * PRIOR_SECONDS) / (arm.faded_seconds + PRIOR_SECONDS)
        });
    (rate / average).sqrt().clamp(1.0 / SWAY, SWAY)
}
