//! `recast`: keep the core of a code, and anneal the rest anew.
//!
//! 1. **Cast** a filling from nothing, under a subgroup of the core's group.
//! 2. **Release** it briefly with no group, if it is among the better castings.
//! 3. **Temper** the largest for the rest of the job. Some jobs temper the code's own filling.

mod leaning;
mod mould;

use std::cmp::Reverse;

use cwc_codes::{Cell, Word};

use super::frame::{Appetite, Method, Role, Search, Start};
use super::steps::begin::starting;
use super::steps::symmetric::SIZES;
use crate::algebra::symmetry::Symmetry;
use crate::base::Step;
use crate::engines::anneal::{Heat, MOST_POINTS};
use leaning::Taste;
use mould::Mould;

pub(super) const METHOD: Method = Method {
    name: "recast",
    role: Role::Polish,
    settings: &[],
    appetite,
    signature: 0xd68e_a434_8ce0_6e40,
    run,
};

/// Most codes have no core, and then a job ends at once.
const SHARE: f64 = 8.0;
/// A turn must have time to list a million free words, and to cast a few times.
const TURNS: f64 = 6.0;
/// One casting in a hundred leads far beyond the others, and a slow tempering gains most.
const LONGEST_SECONDS: f64 = 60.0;
/// One job in this many keeps the code's own filling. The others cast for this percentage of the time.
const KEEPING: usize = 4;
const CASTING: u64 = 60;
/// A casting is released if it is in the best of this many parts.
const PARTS: usize = 4;
/// Once this many have been released, half the castings take the subgroup of one of the larger.
const KNOWN: usize = 4;
/// Where there is little room, this many castings show all that there is.
const MOST_CASTINGS: usize = 400;
/// The heat that a release starts from, and its ticks for each free word; and those of a tempering.
const RELEASE: (Heat, u64) = (Heat::new(0.13, 0.6), 400);
const TEMPERING: (Heat, u64) = (Heat::new(0.165, 0.3), 100_000);
/// A release may take one part in this many of the job.
const RELEASE_PARTS: u64 = 10;

struct Released {
    filling: Vec<Word>,
    group: Symmetry,
    taste: Taste,
}

fn appetite(cell: Cell, size: usize) -> Option<Appetite> {
    let building = Appetite::building(SHARE, size);
    let (shortest, longest) = (TURNS * building.shortest, LONGEST_SECONDS);
    let suits = SIZES.contains(&size) && cell.n() <= MOST_POINTS;
    suits.then_some(Appetite { shortest, longest, restarts: true, ..building })
}

fn run(search: &mut Search, start: Start) -> Step {
    let code = starting(search, start)?;
    let Some(mould) = Mould::of(search, &code)? else { return Ok(()) };
    let leader = if search.dice.one_in(KEEPING) { None } else { leader(search, &mould)? };
    let (filling, taste) = match &leader {
        Some(leader) => (&leader.filling, leader.taste),
        None => (&mould.filling, Taste::draw(&mut search.dice)),
    };
    let ticks = search.budget().saturating_sub(search.ticks()).min(TEMPERING.1 * mould.room());
    mould.release(search, filling, taste, TEMPERING.0, ticks).map(drop)
}

/// The largest filling of many castings.
fn leader(search: &mut Search, mould: &Mould) -> Step<Option<Released>> {
    let (mut released, mut worths) = (Vec::<Released>::new(), Vec::new());
    let ticks = (RELEASE.1 * mould.room()).min(search.budget() / RELEASE_PARTS);
    while search.ticks() < search.budget() / 100 * CASTING && worths.len() < MOST_CASTINGS {
        let group = match released.len() >= KNOWN && search.dice.one_in(2) {
            true => released[search.dice.low(released.len() * 2 / 3)].group.clone(),
            false => mould.subgroup(search)?,
        };
        let taste = Taste::draw(&mut search.dice);
        let (cast, worth) = mould.cast(search, &group, taste)?;
        let ahead = worths.iter().filter(|&&other| other > worth).count();
        worths.push(worth);
        if ahead * PARTS < worths.len() {
            let filling = mould.release(search, &cast, taste, RELEASE.0, ticks)?;
            released.push(Released { filling, group, taste });
            released.sort_by_key(|other| Reverse(other.filling.len()));
        }
    }
    Ok(released.into_iter().next())
}
