//! The groups that did best in a first try, which are packed again and again.

use cwc_codes::Word;

use crate::algebra::symmetry::Symmetry;
use crate::base::space::Space;
use crate::base::{Set, Step};
use crate::engines::orbits::{self, Limits, Orbit, Sample};
use crate::engines::pack::Packer;
use crate::strategies::frame::Search;

const KEPT: usize = 8;
/// The ticks for listing and for packing, the first time that a group is deepened.
const FIRST_EFFORT: u64 = 30_000_000;
const MOST_ORBITS: usize = 40_000;
/// A group is ranked as if it would gain one more orbit, and loses this part with each vain try.
const FADING: f64 = 0.96;
/// That orbit counts for at most one part in this many of the code.
const MOST_GAIN: usize = 4;
/// The part of the size to beat from which a group is worth deepening.
const NEAR: f64 = 0.9;

/// A union of orbits.
pub(crate) struct Packed {
    pub space: Space,
    pub code: Vec<Word>,
    pub order: u128,
}

struct Leader {
    space: Space,
    group: Symmetry,
    code: Vec<Word>,
    /// The part of its code that the job's cell gets.
    kept: f64,
    faith: f64,
    effort: u64,
    /// All its orbits, once they are known.
    all: Option<Vec<Orbit>>,
}

impl Leader {
    fn hope(&self) -> f64 {
        let more = self.group.order().min(self.code.len() / MOST_GAIN);
        (self.code.len() + more) as f64 * self.kept * self.faith
    }
}

/// By falling hope.
#[derive(Default)]
pub(crate) struct Leaders(Vec<Leader>);

impl Leaders {
    pub fn admit(&mut self, space: Space, group: Symmetry, code: &[Word], kept: f64) {
        self.rank(Leader {
            space,
            group,
            code: code.to_vec(),
            kept,
            faith: 1.0,
            effort: FIRST_EFFORT,
            all: None,
        });
    }

    fn rank(&mut self, leader: Leader) {
        self.0.push(leader);
        self.0.sort_by(|a, b| b.hope().total_cmp(&a.hope()));
        self.0.truncate(KEPT);
    }

    pub fn has_any(&self, bar: usize) -> bool {
        self.0.first().is_some_and(|leader| leader.hope() >= NEAR * bar as f64)
    }

    /// Packs the most hopeful group from where it stood. One whose best is known is dropped.
    pub fn deepen(&mut self, search: &mut Search) -> Step<Option<Packed>> {
        let mut leader = self.0.remove(0);
        let (space, size) = (leader.space, leader.code.len());
        let settled = search.visit(space, |search| leader.pack(search))?;
        let gained = leader.code.len() > size;
        let packed = gained.then(|| Packed {
            space,
            code: leader.code.clone(),
            order: leader.group.order() as u128,
        });
        if !gained {
            (leader.faith, leader.effort) =
                (leader.faith * FADING, leader.effort.saturating_mul(2));
        }
        if !settled {
            self.rank(leader);
        }
        Ok(packed)
    }
}

impl Leader {
    /// Returns whether more packing would be in vain.
    fn pack(&mut self, search: &mut Search) -> Step<bool> {
        let limits = Limits { orbits: MOST_ORBITS.min(search.most_words()), effort: self.effort };
        let Sample { orbits: listed, exact, .. } = match self.all.take() {
            Some(orbits) => Sample { total: orbits.len(), orbits, exact: true },
            None => orbits::all(search, &self.group, limits)?,
        };
        // The code lists its orbits one after another, so the first word of each will do.
        let mut chosen: Vec<Orbit> = Vec::new();
        while let Some(&word) =
            self.code.get(chosen.iter().map(|orbit| orbit.size as usize).sum::<usize>())
        {
            let Some(orbit) = orbits::of(search, &self.group, &[word])?.pop() else { break };
            chosen.push(orbit);
        }
        let candidates =
            Vec::from_iter(chosen.iter().chain(&listed).copied().collect::<Set<Orbit>>());
        let mut packer = Packer::new(search, &self.group, &candidates, chosen.len())?;
        // About one step for each pair of orbits exhausts a list.
        let (began, steps) = (search.ticks(), listed.len() * listed.len());
        packer.run(search, steps, self.effort)?;
        self.code = orbits::words(&self.group, &packer.best());
        search.hold_with(&self.code, &self.group)?;
        self.all = exact.then_some(listed);
        Ok(exact && search.ticks() - began < self.effort)
    }
}
