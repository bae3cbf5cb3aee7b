//! Draws a large group, and makes cores of its orbits.

use super::families::Family;
use crate::algebra::symmetry::{MOST, Orders, Symmetry, fresh, transitive};
use crate::base::{Set, Step};
use crate::engines::cores::LEAST_PART;
use crate::engines::orbits::{self, Limits, Orbit};
use crate::engines::pack::Packer;
use crate::strategies::frame::Search;
use crate::strategies::steps::cores::Cores;
use crate::strategies::steps::hints::Hints;

/// The least order is the code's size over this, times up to `DOUBLINGS` powers of two.
const MOST_ORBITS: usize = 24;
const DOUBLINGS: usize = 4;
const ORDERS: (usize, usize) = (4, MOST / 3);
/// A new group may be this many times as large as was asked, and is tried in that many actions.
const OVERSHOOT: usize = 3;
const ACTIONS: usize = 3;
/// Of this many draws one is of a hint, and of the rest half are of nearly transitive groups.
const HINTED: usize = 8;
const LISTING: Limits = Limits { orbits: 3000, effort: 2_000_000 };
/// The idle steps and ticks that end a packing: a first one, and one of an enlarged family.
const PACKINGS: [(usize, u64); 2] = [(30, 150_000), (300, 600_000)];
/// The ticks for enlarging a family that has reached one part in that many of the size to beat.
const ENLARGING: (u64, usize) = (1_000_000, 4);
/// A group that was tried before gets another try once in this many draws.
const AGAIN: usize = 16;
const DRAW_TICKS: u64 = 1000;
/// The ticks for an image of a word, when an orbit is listed.
const IMAGE_TICKS: usize = 30;

pub(super) struct Survey<'a> {
    hints: Hints<'a>,
    /// The fingerprints of the groups that have been tried.
    tried: Set<u64>,
}

impl<'a> Survey<'a> {
    pub fn new(search: &Search<'a>) -> Self {
        Self { hints: Hints::of(search), tried: Set::default() }
    }

    pub fn next(&mut self, search: &mut Search, cores: &mut Cores) -> Step {
        for group in self.groups(search)? {
            search.spend(group.fingerprint_ticks())?;
            if self.tried.insert(group.fingerprint()) || search.dice.one_in(AGAIN) {
                explore(search, &group, cores)?;
            }
        }
        Ok(())
    }

    fn groups(&mut self, search: &mut Search) -> Step<Vec<Symmetry>> {
        let low = (search.bar() / MOST_ORBITS).clamp(ORDERS.0, ORDERS.1 >> DOUBLINGS);
        let (n, mut ticks) = (search.space.n as usize, DRAW_TICKS);
        let mut groups = if search.dice.one_in(HINTED) {
            Vec::from_iter(self.hints.draw(search)?)
        } else if search.dice.one_in(2) {
            let dice = &mut search.dice;
            let least = dice.between(low, 2 * low) << dice.below(DOUBLINGS);
            let orders = Orders { least, most: ORDERS.1.min(OVERSHOOT * least) };
            fresh(n, orders, ACTIONS, dice, &mut ticks)
        } else {
            let (generators, most) =
                (transitive(n, &mut search.dice, &mut ticks), low << DOUBLINGS);
            let most = ORDERS.1.min(OVERSHOOT * most);
            Vec::from_iter(generators.and_then(|all| Symmetry::generate(n, all, most, &mut ticks)))
        };
        groups.retain(|group| 2 * group.order() >= low);
        search.spend(ticks).map(|()| groups)
    }
}

fn explore(search: &mut Search, group: &Symmetry, cores: &mut Cores) -> Step {
    let limits = Limits { orbits: LISTING.orbits.min(search.most_words()), ..LISTING };
    let (sample, mut sizes) = (orbits::all(search, group, limits)?, Set::default());
    for mut family in Family::all(search, group, sample.orbits)? {
        let (mut size, mut chosen) = pack(search, group, &family.orbits, PACKINGS[0])?;
        let hopeful = !sample.exact && size * ENLARGING.1 >= search.bar();
        if hopeful && family.enlarge(search, group, ENLARGING.0)? {
            (size, chosen) = (size, chosen).max(pack(search, group, &family.orbits, PACKINGS[1])?);
        }
        if size * LEAST_PART >= search.bar() && sizes.insert(size) {
            let code = orbits::words(group, &chosen);
            search.charge((chosen.len() * group.order() * IMAGE_TICKS) as u64);
            search.hold_with(&code, group)?;
            cores.weigh(search, group, code)?;
        }
    }
    Ok(())
}

/// The words and the orbits of a good packing.
fn pack(
    search: &mut Search,
    group: &Symmetry,
    orbits: &[Orbit],
    (steps, ticks): (usize, u64),
) -> Step<(usize, Vec<Orbit>)> {
    let mut packer = Packer::new(search, group, orbits, 0)?;
    packer.run(search, steps, ticks)?;
    Ok((packer.best_size(), packer.best()))
}
