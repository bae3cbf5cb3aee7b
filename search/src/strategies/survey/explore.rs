//! Meets groups that are new to the job, by steps from nothing and from those that it knows.

use cwc_codes::Group;

use crate::algebra::symmetry::{Symmetry, from_nothing, mathieu, relatives, resized};
use crate::base::{Set, Step};
use crate::catalogue::{Entry, Traits};
use crate::work::Work;

/// A group that is less likely than this is not worth its name.
const LEAST_LIKELIHOOD: f64 = 0.01;
/// The known groups that vie to be walked on from.
const RIVALS: usize = 3;
/// The ticks for a step besides its own work, and for each entry of a group whose traits are taken.
const STEP_TICKS: u64 = 1000;
const ENTRY_TICKS: usize = 1;

pub(super) struct Explorer<'a> {
    /// The size of the codes that the groups are for.
    size: usize,
    /// Of the groups met, and whether as subgroups of M24. That makes a known group news again.
    names: Set<(u64, bool)>,
    /// The groups to walk on from.
    known: Vec<Entry>,
    /// The groups of stored codes that have not had their turn.
    hints: Vec<&'a Group>,
}

pub(super) struct Met {
    pub group: Entry,
    pub likelihood: f64,
    /// Whether it is a hint, or a relative of a leader.
    pub is_related: bool,
}

impl<'a> Explorer<'a> {
    pub fn new(size: usize, known: Vec<Entry>, hints: Vec<&'a Group>) -> Self {
        let names = known.iter().map(|group| (group.name, group.traits.is_mathieu)).collect();
        Self { size, names, known, hints }
    }

    /// The new groups of one step, which may be none. `leader` is one that did well.
    pub fn step(&mut self, work: &mut Work, leader: Option<&Symmetry>) -> Step<Vec<Met>> {
        work.spend(STEP_TICKS)?;
        let (n, options) = (work.space.n, work.options);
        let is_mathieu =
            mathieu::LENGTHS.contains(&(n as usize)) && work.dice.chance(options.mathieu_chance);
        let (groups, is_related) = if is_mathieu {
            let parent = self.mathieu_parent(work);
            (mathieu::subgroups(work, parent.as_ref()), false)
        } else if let Some(hint) = self.hints.pop() {
            let listed = Symmetry::within(work, hint);
            (Vec::from_iter(listed.and_then(|hint| resized(work, &hint, n as usize))), true)
        } else if let Some(leader) = leader.filter(|_| work.dice.chance(options.elite_chance)) {
            (relatives(work, leader, self.size), true)
        } else if let Some(parent) = self.parent(work) {
            (relatives(work, &parent, self.size), false)
        } else {
            (from_nothing(work, self.size), false)
        };
        let mut met = Vec::new();
        for group in groups {
            work.charge((ENTRY_TICKS * group.order() * group.degree()) as u64);
            let traits = Traits { is_mathieu, ..Traits::of(&group) };
            let likelihood = traits.likelihood(n, self.size, options);
            let is_worthy = likelihood >= LEAST_LIKELIHOOD || (is_related && likelihood > 0.0);
            if let Some(name) = is_worthy.then(|| group.name(work))
                && !self.names.contains(&(name, true))
                && self.names.insert((name, is_mathieu))
            {
                let group = Entry::listed(work, &group, name, traits);
                self.known.push(group.clone());
                met.push(Met { group, likelihood, is_related });
            }
        }
        Ok(met)
    }

    /// For most steps within M24: the largest of a few of its known subgroups.
    fn mathieu_parent(&self, work: &mut Work) -> Option<Symmetry> {
        let known = Vec::from_iter(self.known.iter().filter(|group| group.traits.is_mathieu));
        work.charge(self.known.len() as u64);
        let walks = !work.dice.one_in(4);
        let few = [(); 2].map(|()| work.dice.pick(&known)).into_iter().flatten();
        few.max_by_key(|group| group.traits.order).filter(|_| walks)?.symmetry(work)
    }

    /// For a step that walks on: the likeliest of a few known groups.
    fn parent(&self, work: &mut Work) -> Option<Symmetry> {
        let (n, options) = (work.space.n, work.options);
        let likelihood = |group: &Entry| group.traits.likelihood(n, self.size, options);
        let walks = work.dice.chance(options.walk_chance);
        let few = [(); RIVALS].map(|()| self.known.get(work.dice.below(self.known.len())));
        let parent =
            few.into_iter().flatten().max_by(|a, b| likelihood(a).total_cmp(&likelihood(b)));
        parent.filter(|group| walks && group.is_listed())?.symmetry(work)
    }
}
