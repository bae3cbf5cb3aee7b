//! `transitive`: pack the orbits of large groups that are transitive on nearly all the points.
//!
//! Such groups are few, and hold many records. A job repeats three things:
//!
//! 1. **Survey.** Draw a group, for the cell or a slightly longer one, and pack it briefly.
//! 2. **Deepen.** Pack one of the leading groups again, for twice as long as before.
//! 3. **Polish** the largest code that has not been polished.

mod survey;

use cwc_codes::Cell;

use super::frame::{Appetite, Method, Role, Search, Start};
use super::steps::leaders::{Leaders, Packed};
use super::steps::rooted::Rooted;
use crate::base::{Set, Step};
use crate::roots::kept;
use survey::Survey;

pub(super) const METHOD: Method = Method {
    name: "transitive",
    role: Role::Fresh,
    settings: &[],
    appetite,
    signature: 0x82d4_66df_9a87_3502,
    run,
};

/// Its first seconds are worth more than `orbit`'s, and later ones less.
const SHARE: f64 = 40.0;
/// The turns after which it has seen most of the groups.
const WANING_TURNS: f64 = 3.0;
/// A code of this many words gets half the share. Small ones seldom have such a group.
const SMALL: f64 = 60.0;
/// A turn takes this long, and a second more for each `WORDS_A_SECOND` of the code.
const SECONDS: f64 = 0.25;
const WORDS_A_SECOND: f64 = 15_000.0;
/// A larger code needs a larger group than is likely to fit.
const MOST_WORDS: usize = 45_000;
/// The first of this many parts of a job only surveys.
const OPENING: u64 = 3;
/// After that, deepening gets one part in this many of the time, and polishing one in that many.
const DEEPENING: u64 = 3;
const POLISHING: u64 = 10;
/// A good group is taken to reach this percentage of the cell's best, which has been polished.
const UNPOLISHED: usize = 90;
/// The percentage of the size to beat from which a code is cut and polished.
const NEAR: usize = 85;

fn appetite(_: Cell, size: usize) -> Option<Appetite> {
    let seconds = SECONDS + size as f64 / WORDS_A_SECOND;
    let share = SHARE * (1.0 + size as f64) / (SMALL + size as f64);
    let appetite =
        Appetite { wanes: Some(WANING_TURNS * seconds), ..Appetite::steady(share, seconds) };
    (size <= MOST_WORDS).then_some(appetite)
}

#[derive(Default)]
struct Hunt {
    survey: Survey,
    leaders: Leaders,
    /// The cells and sizes of the codes that have been cut. Such twins are nearly always one code.
    seen: Set<(u32, u32, usize)>,
    unpolished: Option<Rooted>,
}

fn run(search: &mut Search, _: Start) -> Step {
    let (mut hunt, mut deepening, mut polishing) = (Hunt::default(), 0, 0);
    loop {
        let began = search.ticks();
        let opened = began > search.budget() / OPENING;
        if opened
            && polishing < began / POLISHING
            && let Some(rooted) = hunt.unpolished.take()
        {
            let effort = search.budget() / POLISHING / 2;
            rooted.polish(search, effort)?;
            polishing += search.ticks() - began;
            continue;
        }
        search.construct("");
        let bar = search.size().max(search.brief.best * UNPOLISHED / 100);
        let deepens = opened && deepening < began / DEEPENING && hunt.leaders.has_any(bar);
        let packed = match deepens {
            true => hunt.leaders.deepen(search)?,
            false => hunt.survey.next(search, bar, &mut hunt.leaders)?,
        };
        deepening += if deepens { search.ticks() - began } else { 0 };
        if let Some(packed) = packed {
            hunt.cut(search, packed)?;
        }
    }
}

impl Hunt {
    fn cut(&mut self, search: &mut Search, Packed { space, code, order }: Packed) -> Step {
        let promise = (code.len() as f64 * kept(space, search.space)) as usize;
        let waiting = self.unpolished.as_ref().map_or(0, |rooted| rooted.code.len());
        let near = promise > waiting && promise * 100 >= search.bar() * NEAR;
        if near && self.seen.insert((space.n, space.w, code.len())) {
            let construction = format!("a union of orbits of a permutation group of order {order}");
            self.unpolished = Some(Rooted::cut(search, space, code, &construction)?);
        }
        Ok(())
    }
}
