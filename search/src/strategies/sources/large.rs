//! Groups of any order: the nearly transitive ones, and the user's own.

use std::collections::BTreeMap;

use cwc_codes::{Cell, Group, Word};

use crate::algebra::permutation::{Permutation, orbits};
use crate::algebra::symmetry::{self, MOST, Symmetry, any_subgroup};
use crate::base::{Set, Step};
use crate::engines::stabilised::Stabilised;
use crate::roots::kept;
use crate::strategies::elites::Elite;
use crate::strategies::frame::Search;
use crate::strategies::pipeline::{Pipeline, Task};
use crate::strategies::race::Race;

/// The points that a group may have beyond the cell's, and how many of those are in every word.
const LONGER: [(u32, u32); 4] = [(1, 0), (1, 1), (2, 0), (3, 0)];
/// The ticks for finding a group's order, for each point of each generator and each bit of the order.
const ORDER_TICKS: u64 = 60;
/// The ticks for the first round on a group that is too large to list.
const UNLISTED_TICKS: u64 = 6_000_000;
/// A factor on the ticks of a race of the user's group.
const GIVEN_EFFORT: f64 = 6.0;

/// Races groups that are transitive on nearly all the points of the cell, or of a longer one.
pub fn transitive<'a>(_: &mut Search<'a>, _: &mut Pipeline) -> Step<Task<'a>> {
    let (mut kinds, mut races) = (BTreeMap::new(), BTreeMap::<_, (Race, Set<u64>)>::new());
    Ok(Box::new(move |search, pipeline| {
        let (options, longer) = (search.options, search.dice.pick(&LONGER));
        let longer = longer.filter(|_| search.dice.chance(options.longer_chance)).unwrap_or((0, 0));
        let space = search.space.parent(longer.0, longer.1);
        let drawn =
            (space.n <= Cell::MAX_N).then(|| symmetry::transitive(search, space.n as usize));
        let Some(generators) = drawn.flatten() else { return Ok(true) };
        let order = Group::new(space.n, generators.clone()).map_or(1, |group| group.order());
        search.charge(
            ORDER_TICKS * u64::from(space.n * (1 + order.ilog2())) * generators.len() as u64,
        );
        let leader = (search.leader(search.size()) as f64 / kept(space, search.space)) as usize;
        let mut lengths = Vec::from_iter(orbits(&generators).iter().map(|o| o.count_ones()));
        lengths.sort_unstable();
        // A kind that has had k tries gets another once in k² draws: it may hide several groups.
        let tries: &mut usize = kinds.entry((longer, order, lengths)).or_default();
        let least = (leader / options.code_orbits).max(2) as u128;
        if order < least || !search.dice.one_in(1 + *tries * *tries) {
            return Ok(true);
        }
        *tries += 1;
        let (race, tried) = races.entry(longer).or_default();
        if order > MOST as u128 {
            let code = search.visit(space, |search| unlisted(search, &generators, leader))?;
            pipeline.fit(search, space, &code, order)?;
        } else if let Some(group) = Symmetry::generate(search, space.n as usize, generators, MOST)
            && tried.insert(group.name(search))
        {
            // Listing takes a pass over the group for each word.
            let effort = 1.0 + order as f64 / 1000.0;
            let code = search.visit(space, |search| race.code(search, &group, leader, effort))?;
            pipeline.fit(search, space, &code, order)?;
            pipeline.keep_to_deepen(search, Elite::new(space, group, code));
        }
        Ok(true)
    }))
}

/// Races the user's group, and then mostly its subgroups.
pub fn given<'a>(search: &mut Search<'a>, _: &mut Pipeline) -> Step<Task<'a>> {
    let Some(given) = search.brief.group else { return Ok(Box::new(|_, _| Ok(false))) };
    let (space, mut race, mut first) = (search.space, Race::default(), true);
    let mut whole = Symmetry::generate(search, space.n as usize, given.generators().to_vec(), MOST);
    let is_listed = whole.is_some();
    Ok(Box::new(move |search, pipeline| {
        let entire = std::mem::take(&mut first) || search.dice.one_in(8);
        // The whole group competes with its own codes only.
        let leader = if entire { search.symmetric_size() } else { search.size() };
        if !is_listed && (entire || whole.is_none()) {
            unlisted(search, given.generators(), leader)?;
            whole = Symmetry::within(search, given);
        }
        if let Some(whole) = &whole {
            let part = (!entire).then(|| any_subgroup(search, whole)).flatten();
            let group = part.unwrap_or_else(|| whole.clone());
            let code = race.code(search, &group, leader, GIVEN_EFFORT)?;
            pipeline.keep_to_deepen(search, Elite::new(space, group, code));
        }
        Ok(true)
    }))
}

/// Packs a group that is too large to list, for as long as that gains. The rounds grow once the
/// code has half the words of `leader`.
fn unlisted(search: &mut Search, generators: &[Permutation], leader: usize) -> Step<Vec<Word>> {
    let (mut orbits, mut code) = (Stabilised::new(search, generators)?, Vec::new());
    let mut effort = UNLISTED_TICKS;
    loop {
        orbits.explore(search, effort)?;
        let packed = orbits.pack(search)?;
        if packed.len() <= code.len() {
            return Ok(code);
        }
        code = packed;
        search.hold_under(&code, generators)?;
        effort *= if 2 * code.len() > leader { 3 } else { 1 };
    }
}
