//! `partition`: for d = 4, search for the colourings that make the partitioning construction largest.

use cwc_codes::Cell;

use super::frame::{Appetite, Method, Role, Search, Start};
use super::steps::rooted::Rooted;
use crate::base::bits::choose;
use crate::base::space::Space;
use crate::base::{MOST_WORDS, Step};
use crate::roots::partition::{Tuner, suits};

pub(super) const METHOD: Method = Method {
    name: "partition",
    role: Role::Fresh,
    settings: &[],
    appetite,
    signature: 0x1ec6_b1b0_8f32_310e,
    run,
};

/// It holds most records with d = 4 and n above 20.
const SHARE: f64 = 60.0;
/// Some dozens of tries at each colouring. Each job starts from nothing, so a short one is wasted.
const SECONDS: f64 = 3.0;
/// After a few jobs, another gains a few words at most.
const WANING: f64 = 6.0;
/// The first job gains up to a quarter.
const EAGERNESS: f64 = 2.0;
/// With the least weight and more points than this, the formulas that `root` has are hard to beat.
const LONG: u32 = 36;
const LONG_PARTS: f64 = 10.0;
/// The quadruple systems have their own recursions, and groups do better on short lengths.
const LEAST_WEIGHT: u32 = 5;
const LEAST_LENGTH: u32 = 16;
/// The best code so far is reported after each of these percentages of the job, and after the last
/// it is polished.
const REPORTS: [u64; 2] = [40, 90];

fn appetite(cell: Cell, _: usize) -> Option<Appetite> {
    let space = Space::of(cell.canonical()).filter(|&space| suits(space))?;
    let words = choose(space.n, space.w) / f64::from(space.n);
    let suited = space.w >= LEAST_WEIGHT && space.n >= LEAST_LENGTH && words <= MOST_WORDS as f64;
    let share = if space.w == LEAST_WEIGHT && space.n > LONG { SHARE / LONG_PARTS } else { SHARE };
    suited.then(|| Appetite {
        wanes: Some(WANING),
        eagerness: EAGERNESS,
        ..Appetite::steady(share, SECONDS)
    })
}

fn run(search: &mut Search, _: Start) -> Step {
    let (space, most) = (search.space, search.most_words() as f64);
    if !suits(space) || choose(space.n, space.w) / f64::from(space.n) > most {
        return Ok(());
    }
    let (mut tuner, mut last) = (Tuner::new(search)?, None);
    for percent in REPORTS {
        while search.ticks() < search.budget() / 100 * percent {
            tuner.step(search)?;
        }
        if tuner.size(search)? > most {
            break;
        }
        let (code, construction) = tuner.code(search)?;
        last = Some(Rooted::cut(search, space, code, &construction)?);
    }
    let rest = search.budget().saturating_sub(search.ticks());
    last.map_or(Ok(()), |rooted| rooted.polish(search, rest - rest / 8))
}
