//! `cross`: the best mixture of codes that grew apart from one ancestor.
//!
//! Workers that polish one code at the same time gain in different places, and the gains add up.

use cwc_codes::{Cell, Word};

use super::frame::{Appetite, Method, Role, Search, Start};
use super::steps::begin::starting;
use super::steps::squeeze::Squeeze;
use crate::algebra::symmetry::Symmetry;
use crate::base::{Set, Step};
use crate::engines::cross::cross;

pub(super) const METHOD: Method = Method {
    name: "cross",
    role: Role::Polish,
    settings: &[],
    appetite,
    signature: 0xb6ed_0db9_dc72_ac83,
    run,
};

/// One turn does all that can be done, and should come before the codes are polished further.
const SHARE: f64 = 0.05;
const EAGERNESS: f64 = 1000.0;
/// Codes are kin if they share one word in this many. Others have too many conflicts to mix.
const KIN: usize = 4;
const WORD_TICKS: u64 = 30;

fn appetite(_: Cell, size: usize) -> Option<Appetite> {
    let polishing = Appetite::polishing(SHARE, size);
    let wanes = Some(polishing.shortest / 4.0);
    Some(Appetite { eagerness: EAGERNESS, wanes, crosses: true, ..polishing })
}

fn run(search: &mut Search, start: Start) -> Step {
    let (mut code, none) = (starting(search, start)?, Symmetry::trivial(search.space.n));
    let (cell, own) = (search.brief.cell, Set::from_iter(code.iter().copied()));
    let seeds = search.brief.seeds.iter().skip(1);
    let mut words: Vec<Word> = Vec::new();
    for mate in seeds.filter_map(|seed| Role::Polish.start(cell, Some(seed))) {
        search.spend(WORD_TICKS * mate.words.len() as u64)?;
        if mate.words.iter().filter(|&word| own.contains(word)).count() * KIN >= own.len() {
            code = cross(search, &code, &mate.words)?;
            search.hold(&code)?;
            words.extend(mate.words);
        }
    }
    if words.is_empty() {
        return Ok(());
    }
    // A matching is exact for two codes only, and takes no word from elsewhere.
    words.extend(own);
    let mut squeeze = Squeeze::under(&none);
    squeeze.offer(search, &words)?;
    squeeze.round(search, &mut code)
}
