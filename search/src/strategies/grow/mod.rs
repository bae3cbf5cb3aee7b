//! `grow`: look for symmetric cores that leave much room, and fill them under subgroups.
//!
//! A core may be far smaller than the best code and still lead to a larger one. A job repeats:
//!
//! 1. **Survey.** Draw a large group, and pack its orbits within each linear code that it preserves.
//! 2. **Fill** the core that promises most, under one more subgroup.
//! 3. **Polish** the largest filled code that has not been polished.

mod families;
mod survey;

use cwc_codes::Cell;

use super::frame::{Appetite, Method, Role, Search, Start};
use super::steps::begin::estimate;
use super::steps::cores::Cores;
use super::steps::symmetric::SIZES;
use crate::base::Step;
use survey::Survey;

pub(super) const METHOD: Method = Method {
    name: "grow",
    role: Role::Fresh,
    settings: &[],
    appetite,
    signature: 0x3172_a0c1_0cb0_09c3,
    run,
};

/// Far less than `orbit`'s: it gains in fewer cells, but there by more.
const SHARE: f64 = 8.0;
/// A turn must have time for all three stages.
const TURNS: f64 = 2.0;
/// The first of this many parts of a job only surveys.
const OPENING: u64 = 3;
/// After that, filling gets one part in this many of the time, and polishing one in that many.
const FILLING: u64 = 4;
const POLISHING: u64 = 7;

fn appetite(_: Cell, size: usize) -> Option<Appetite> {
    let building = Appetite::building(SHARE, size);
    let appetite = Appetite { shortest: TURNS * building.shortest, hinted: true, ..building };
    SIZES.contains(&size).then_some(appetite)
}

fn run(search: &mut Search, _: Start) -> Step {
    estimate(search)?;
    let (mut survey, mut cores) = (Survey::new(search), Cores::default());
    let (mut filling, mut polishing) = (0, 0);
    loop {
        let began = search.ticks();
        let opened = began > search.budget() / OPENING;
        if opened && filling < began / FILLING && cores.fill(search)? {
            filling += search.ticks() - began;
        } else if opened && polishing < began / POLISHING && cores.polish(search)? {
            polishing += search.ticks() - began;
        } else {
            survey.next(search, &mut cores)?;
        }
    }
}
