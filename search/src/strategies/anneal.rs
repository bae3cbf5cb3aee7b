//! `anneal`: warm a code until it starts to melt, and cool it among the words that conflict least.

use std::ops::RangeInclusive;

use cwc_codes::Cell;

use super::frame::{Appetite, Method, Role, Search, Start};
use super::steps::begin::starting;
use crate::algebra::symmetry::Symmetry;
use crate::base::Step;
use crate::engines::anneal::{Annealer, Heat, MOST_POINTS};
use crate::engines::list::{Measure, Query, list};
use crate::engines::orbits::Orbit;

pub(super) const METHOD: Method = Method {
    name: "anneal",
    role: Role::Polish,
    settings: &[],
    appetite,
    signature: 0x16b5_ba8f_3d07_6aca,
    run,
};

/// Less than that of `squeeze`, which gains more in a campaign, though not on every code.
const SHARE: f64 = 1.2;
const EAGERNESS: f64 = 3.0;
/// A turn has room for this many listings.
const TURNS: f64 = 5.0;
/// `squeeze` does better on a smaller code, and a larger one cannot be swept often enough.
const SIZES: RangeInclusive<usize> = 250..=20_000;
/// It chooses among this many words with up to that many conflicts, or one for so many ticks.
const CANDIDATES: usize = 200_000;
const CONFLICTS: u32 = 8;
const TICKS_A_CANDIDATE: u64 = 5000;
/// Listing may take one part in this many of the job, and each step of the warming one in that many.
const LISTING: u64 = 5;
const WARMING: u64 = 100;
/// Warming starts at the first, and goes no further than the second.
const COLD: Heat = Heat::new(0.08, 0.0);
const HOT: Heat = Heat::new(0.4, 0.0);
/// Each step of it adds one part in this many.
const RISE: i32 = 16;
/// It ends once this many words in a thousand are lost. A code that melts further seldom recovers.
const MELTED: (usize, usize) = (2, 14);

fn appetite(cell: Cell, size: usize) -> Option<Appetite> {
    let polishing = Appetite::polishing(SHARE, size);
    let shortest = TURNS * polishing.shortest;
    let suits = SIZES.contains(&size) && cell.n() <= MOST_POINTS;
    suits.then_some(Appetite { shortest, eagerness: EAGERNESS, ..polishing })
}

fn run(search: &mut Search, start: Start) -> Step {
    let (code, budget) = (starting(search, start)?, search.budget());
    if search.space.n > MOST_POINTS {
        return Ok(());
    }
    let most = CANDIDATES.min((budget / TICKS_A_CANDIDATE) as usize);
    let query = Query::free(most, budget / LISTING);
    let near =
        list(search, &code, Query { measure: Measure::Conflicts, limit: CONFLICTS, ..query })?;
    if near.words.is_empty() {
        return Ok(());
    }
    let none = Symmetry::trivial(search.space.n);
    let others = near.words.into_iter().map(Orbit::single);
    let mut annealer = Annealer::new(search, &none, &code, others, |_| 0)?;
    let ended = warm(search, &mut annealer).and_then(|hot| {
        search.hold(&annealer.best())?;
        let ticks = budget.saturating_sub(search.ticks());
        annealer.cool(search, hot, Heat { temperature: hot.temperature / 2, ..hot }, ticks)
    });
    search.hold(&annealer.best()).and(ended)
}

/// Returns the heat at which the code starts to melt.
fn warm(search: &mut Search, annealer: &mut Annealer) -> Step<Heat> {
    let (melted, mut heat) = (search.dice.between(MELTED.0, MELTED.1), COLD);
    let ticks = search.budget() / WARMING;
    while heat.temperature < HOT.temperature
        && (annealer.best_size() - annealer.size()).saturating_sub(1) * 1000
            <= melted * annealer.size()
    {
        heat.temperature += 1 + heat.temperature / RISE;
        annealer.cool(search, heat, heat, ticks)?;
    }
    Ok(heat)
}
