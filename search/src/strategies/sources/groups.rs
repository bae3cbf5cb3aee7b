//! Groups for cores: random ones, and relatives of those that did well in the cell and its neighbours.

use cwc_codes::Group;

use crate::algebra::symmetry::{Symmetry, for_cores, related, relatives, resized};
use crate::base::{Set, Step};
use crate::strategies::elites::Elites;
use crate::strategies::frame::Search;

pub(super) struct Draws<'a> {
    /// The seeds' groups. Each is listed when it is first drawn.
    hints: Vec<(&'a Group, Option<Symmetry>)>,
    /// The names of the groups that have been given.
    tried: Set<u64>,
    /// The groups of the most promising cores.
    pub good: Elites<Symmetry>,
}

impl<'a> Draws<'a> {
    /// Groups are chosen by the size to beat, so a cell with no code first gets a greedy one.
    pub fn new(search: &mut Search<'a>) -> Step<Self> {
        if search.brief.best == 0 {
            search.greedy(search.effort() / 8)?;
        }
        let groups = search.brief.seeds.iter().filter_map(|seed| seed.group.as_ref());
        let (hints, good) =
            (groups.map(|group| (group, None)).collect(), Elites::new(search.options.elites));
        Ok(Self { hints, tried: Set::default(), good })
    }

    /// A hint, or else new groups. A known group is seldom given again, though it may sample other
    /// orbits.
    pub fn next(&mut self, search: &mut Search) -> Vec<Symmetry> {
        let (options, size) = (search.options, search.bar());
        let mut groups = match search.dice.chance(options.hint_chance) {
            true => Vec::from_iter(self.hint(search)),
            false => match self.good.draw(&mut search.dice) {
                Some(good) if search.dice.chance(options.grow_walk_chance) => {
                    relatives(search, good, 4 * size)
                }
                _ => for_cores(search, size),
            },
        };
        groups.retain(|group| {
            let is_new = self.tried.insert(group.name(search));
            group.order() > 1 && (is_new || search.dice.chance(options.retry_chance))
        });
        groups
    }

    /// A hint comes first as it is, and later as a relative.
    fn hint(&mut self, search: &mut Search) -> Option<Symmetry> {
        let (n, at) = (search.space.n as usize, search.dice.below(self.hints.len()));
        match self.hints.get_mut(at)? {
            (_, Some(hint)) => related(search, hint),
            (given, listed) => {
                *listed = Symmetry::within(search, given);
                resized(search, listed.as_ref()?, n)
            }
        }
    }
}
