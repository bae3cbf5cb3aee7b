//! `core`: find the symmetric core in a code, and fill it anew under subgroups of the core's group.

use cwc_codes::Cell;

use super::frame::{Appetite, Method, Role, Search, Start};
use super::steps::begin::starting;
use super::steps::cores::Cores;
use super::steps::filling::Symmetric;
use super::steps::symmetric::SIZES;
use crate::algebra::symmetry::Symmetry;
use crate::base::Step;
use crate::engines::cores::{find, group_of};

pub(super) const METHOD: Method = Method {
    name: "core",
    role: Role::Polish,
    settings: &[],
    appetite,
    signature: 0x3e42_4876_36f7_8932,
    run,
};

/// Most codes have no core, and then a job ends at once.
const SHARE: f64 = 1.0;
const EAGERNESS: f64 = 4.0;
/// A turn must have time to list the free words, and to try some dozens of subgroups.
const TURNS: f64 = 2.0;
/// Polishing gets one part in this many of the time.
const POLISHING: u64 = 4;

fn appetite(_: Cell, size: usize) -> Option<Appetite> {
    let building = Appetite::building(SHARE, size);
    let shortest = TURNS * building.shortest;
    SIZES.contains(&size).then_some(Appetite { shortest, eagerness: EAGERNESS, ..building })
}

fn run(search: &mut Search, start: Start) -> Step {
    let code = starting(search, start)?;
    let core = find(search, &code)?;
    let mut found = Vec::from_iter(core.map(|core| (core.group, core.words)));
    found.extend(group_of(search, &code, u64::MAX)?.map(|group| (group, code.clone())));
    let mut cores = Cores::around(code);
    for (group, code) in found {
        let mut ticks = 0;
        let listed = Symmetry::within(&group, &mut search.dice, &mut ticks);
        search.spend(ticks)?;
        if let Some(group) = listed {
            cores.adopt(search, Symmetric { group, code })?;
        }
    }
    let mut polishing = 0;
    loop {
        let began = search.ticks();
        let due = began > search.budget() / POLISHING && polishing < began / POLISHING;
        if due && cores.polish(search)? {
            polishing += search.ticks() - began;
        } else if !cores.fill(search)? && !cores.polish(search)? {
            return Ok(());
        }
    }
}
