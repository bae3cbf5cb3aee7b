//! `design`: look for a Steiner system or a packing near the counting bound, by exact cover.

use cwc_codes::Cell;

use super::frame::{Appetite, Method, Role, Search, Start};
use super::steps::rooted::Rooted;
use crate::base::Step;
use crate::base::space::Space;
use crate::roots::{kept, steiner};

pub(super) const METHOD: Method = Method {
    name: "design",
    role: Role::Fresh,
    settings: &[],
    appetite,
    signature: 0xb6c6_1a0c_c622_fc1e,
    run,
};

/// Where a design exists it is usually found at once, and closes the cell.
const SHARE: f64 = 30.0;
/// The seconds after which a design probably needs a group that is not on offer.
const WANING: f64 = 2.5;
const SECONDS: f64 = 0.4;
/// A Steiner system may have this many more points than the cell.
const REACH: u32 = 3;
/// The words that filling may add to a packing.
const FILLED: usize = 4;
/// Enough to fill the holes that a packing leaves on its fixed points.
const POLISH_TICKS: u64 = 5_000_000;

fn appetite(cell: Cell, size: usize) -> Option<Appetite> {
    let appetite =
        Appetite { wanes: Some(WANING), all_or_nothing: true, ..Appetite::steady(SHARE, SECONDS) };
    (!aims(Space::of(cell)?, size).is_empty()).then_some(appetite)
}

/// A code to look for: its cell, and the least and the most words to ask for.
struct Aim {
    space: Space,
    sizes: (usize, usize),
}

/// The Steiner systems from which more than `bar` words could be cut; and the cell itself, if it
/// packs pairs or quadruples, where the counting bound is nearly always met.
fn aims(home: Space, bar: usize) -> Vec<Aim> {
    let steps = (0..=REACH.min(Cell::MAX_N - home.n))
        .flat_map(|longer| (0..=longer).map(move |heavier| (longer, heavier)));
    let systems = steps.filter_map(|(longer, heavier)| {
        let space = home.parent(longer, heavier);
        let blocks = steiner::blocks(space)?;
        (blocks as f64 * kept(space, home) > bar as f64 + 0.5)
            .then_some(Aim { space, sizes: (blocks, blocks) })
    });
    let packs = home.lambda == 1 || (home.lambda, home.w) == (2, 4);
    // A few words may be left to filling, and the bound may be a little too high.
    let bound = home.bound() as usize;
    let least = (bar + 1).saturating_sub(FILLED).max(bound.saturating_sub(home.n as usize));
    let own = Aim { space: home, sizes: (least.max(1), bound) };
    systems.chain((packs && bar < bound).then_some(own)).collect()
}

fn run(search: &mut Search, _: Start) -> Step {
    loop {
        let aims = aims(search.space, search.bar());
        let Some(&Aim { space, sizes: (least, most) }) = aims.get(search.dice.below(aims.len()))
        else {
            return Ok(());
        };
        let size = most - search.dice.low(most - least + 1);
        let Some((code, group)) = search.within(space, |work| steiner::attempt(work, size))? else {
            continue;
        };
        let kind = match steiner::blocks(space) == Some(code.len()) {
            true => format!("a Steiner system S({},{},{})", space.lambda + 1, space.w, space.n),
            false => format!("a {}-({},{},1) packing", space.lambda + 1, space.n, space.w),
        };
        let construction = format!(
            "{kind}, found as an exact cover under a group of order {} (Kramer and Mesner 1976)",
            group.order()
        );
        if space == search.space {
            search.construct(&construction);
            search.hold_with(&code, &group)?;
        }
        Rooted::cut(search, space, code, &construction)?.polish(search, POLISH_TICKS)?;
    }
}
