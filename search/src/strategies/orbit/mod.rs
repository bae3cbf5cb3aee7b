//! `orbit`: draw permutation groups, pack their orbits, and polish the best codes without them.

mod descend;
mod race;

use cwc_codes::Word;

use super::effort;
use super::finish::finish;
use crate::list::greedy;
use crate::role::{Role, Start};
use crate::search::{Search, Step};
use crate::strategy::Method;
use crate::symmetry::{MOST, Orders, Set, Symmetry, fresh, subgroup, variant};
use descend::descend;
use race::Race;

pub(super) const METHOD: Method = Method { name: "orbit", role: Role::Fresh, settings: &[], run };

/// The percentage of the size to beat from which an elite is worth polishing.
const NEAR: usize = 78;
const ELITES: usize = 6;
/// A group that was tried before gets another try once in this many draws.
const AGAIN: usize = 24;

/// One of the largest codes with a group.
#[derive(Clone)]
struct Elite {
    group: Symmetry,
    code: Vec<Word>,
    polished: bool,
}

#[derive(Default)]
struct Hunt {
    /// By falling size.
    elites: Vec<Elite>,
    /// Groups that did well in neighbouring cells.
    hints: Vec<Symmetry>,
    tried: Set<u64>,
    race: Race,
}

fn run(search: &mut Search, _: Start) -> Step {
    let mut hunt = Hunt::default();
    hunt.take_seeds(search)?;
    if search.job.best == 0 {
        // The size to expect decides how large the groups should be.
        greedy(search, &mut Vec::new(), effort(search) / 8)?;
    }
    let (mut descending, mut polishing) = (0, 0);
    loop {
        let began = search.ticks();
        // A seventh of the time goes to polishing and a tenth to subgroups, once there is a choice.
        let due = |spent: u64, share| began > search.job.budget / 8 && spent < began / share;
        if due(polishing, 7) && hunt.polish(search)? {
            polishing += search.ticks() - began;
        } else if due(descending, 10) && hunt.descend(search)? {
            descending += search.ticks() - began;
        } else {
            hunt.explore(search)?;
        }
    }
}

impl Hunt {
    fn take_seeds(&mut self, search: &mut Search) -> Step {
        for seed in &search.job.seeds {
            let mut ticks = 100 * seed.code.size() as u64;
            let group = seed.group.as_ref().filter(|group| group.preserves(&seed.code));
            match group.and_then(|group| Symmetry::within(group, &mut search.dice, &mut ticks)) {
                Some(group) if seed.code.cell() == search.job.cell => {
                    self.admit(Elite { group, code: seed.code.words().to_vec(), polished: true });
                }
                group => self.hints.extend(group),
            }
            search.spend(ticks)?;
        }
        Ok(())
    }

    /// An elite, more often a large one.
    fn favourite(&self, search: &mut Search) -> Option<&Elite> {
        let count = self.elites.len();
        self.elites.get(search.dice.below(count).min(search.dice.below(count)))
    }

    fn draw(&self, search: &mut Search) -> Step<Vec<Symmetry>> {
        let (n, size, elite) = (search.space.n as usize, search.bar(), self.favourite(search));
        let (dice, mut ticks) = (&mut search.dice, 1000);
        let hint = self.hints.get(dice.below(self.hints.len()));
        let groups = match (dice.below(100), elite, hint) {
            (0..8, _, Some(hint)) => Vec::from_iter(variant(hint, n, dice, &mut ticks)),
            (8..14, Some(elite), _) => Vec::from_iter(variant(&elite.group, n, dice, &mut ticks)),
            (14..22, Some(elite), _) => {
                let least = elite.group.order() / dice.between(2, 6);
                let part = subgroup(&elite.group, least, dice, &mut ticks);
                let other = part.as_ref().and_then(|part| variant(part, n, dice, &mut ticks));
                part.into_iter().chain(other).collect()
            }
            _ => {
                // From about a hundred orbits in a code down to one, evenly in the logarithm.
                let low = (size / 100).clamp(3, 200);
                let high = size.clamp(24, MOST / 4).max(low);
                let rises = dice.below(5 * (high / low).ilog2() as usize + 3);
                let least = (0..rises).fold(low, |order, _| order + order.div_ceil(7));
                fresh(n, Orders { least, most: MOST.min(3 * least) }, 3, dice, &mut ticks)
            }
        };
        search.spend(ticks).map(|()| groups)
    }

    fn explore(&mut self, search: &mut Search) -> Step {
        for group in self.draw(search)?.into_iter().filter(|group| group.order() > 1) {
            search.spend((group.order() * (20 + 6 * group.degree())) as u64)?;
            // A second try may sample other orbits, or be of another group with the same fingerprint.
            if self.tried.insert(group.fingerprint()) || search.dice.below(AGAIN) == 0 {
                let leader = self.elites.first().map_or(0, |elite| elite.code.len());
                let code = self.race.run(search, &group, leader.max(search.job.best * 9 / 10))?;
                self.admit(Elite { group, code, polished: false });
            }
        }
        Ok(())
    }

    /// Returns whether there was an elite worth the try.
    fn descend(&mut self, search: &mut Search) -> Step<bool> {
        let elite = self.favourite(search).filter(|elite| is_near(search, elite));
        let Some(Elite { group, mut code, .. }) = elite.cloned() else { return Ok(false) };
        let size = code.len();
        if let Some(group) = descend(search, group, &mut code)?.filter(|_| code.len() > size) {
            self.admit(Elite { group, code, polished: false });
        }
        Ok(true)
    }

    /// Returns whether there was an elite worth the try.
    fn polish(&mut self, search: &mut Search) -> Step<bool> {
        let elite = self.elites.iter_mut().find(|elite| !elite.polished && is_near(search, elite));
        let Some(elite) = elite else { return Ok(false) };
        elite.polished = true;
        finish(search, elite.code.clone()).map(|()| true)
    }

    fn admit(&mut self, elite: Elite) {
        // Codes of one size are nearly always the same code.
        if self.elites.iter().all(|other| other.code.len() != elite.code.len()) {
            self.elites.push(elite);
            self.elites.sort_by_key(|elite| std::cmp::Reverse(elite.code.len()));
            self.elites.truncate(ELITES);
        }
    }
}

fn is_near(search: &Search, elite: &Elite) -> bool {
    elite.code.len() * 100 >= search.bar() * NEAR
}
