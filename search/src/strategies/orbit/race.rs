//! Gives a group a moment, and four times as long each time that it does well.

use cwc_codes::Word;

use crate::orbits::{self, Limits, Orbit, Sample};
use crate::pack::Packer;
use crate::search::{Search, Step};
use crate::symmetry::{Set, Symmetry};

const STAGES: usize = 4;
const FIRST: Limits = Limits { orbits: 2000, effort: 1_000_000 };
const MOST_ORBITS: usize = 60_000;
/// For each stage, the percentage of the leader's size that always earns the next.
const NEAR: [usize; STAGES] = [85, 92, 96, 100];

/// Below this percentage, a group is not packed with care.
const HOPELESS: usize = 60;

/// The sizes that groups reached at each stage from a mere sample of their orbits.
#[derive(Default)]
pub(super) struct Race([Vec<usize>; STAGES]);

impl Race {
    /// The largest code found for the group. `leader` is the size that a good group reaches.
    pub fn run(&mut self, search: &mut Search, group: &Symmetry, leader: usize) -> Step<Vec<Word>> {
        let (mut chosen, mut sample) = (Vec::new(), Sample { orbits: Vec::new(), exact: false });
        for (stage, results) in self.0.iter_mut().enumerate() {
            let effort = FIRST.effort << (2 * stage);
            if !sample.exact {
                let most = (FIRST.orbits << (2 * stage)).min(MOST_ORBITS).min(search.most_words());
                sample = orbits::all(search, group, Limits { orbits: most, effort })?;
            }
            let candidates: Set<Orbit> = chosen.iter().chain(&sample.orbits).copied().collect();
            let candidates: Vec<Orbit> = candidates.into_iter().collect();
            let mut packer = Packer::new(search, group, &candidates, chosen.len())?;
            // Most groups show in a greedy fill that they are hopeless.
            let mut ended = packer.run(search, 3, u64::MAX);
            if packer.best_size() * 100 >= leader * HOPELESS {
                ended = packer.run(search, candidates.len() << stage, effort / 2);
            }
            let size = packer.best_size();
            chosen = packer.best();
            if size > search.size() {
                search.hold_with(&orbits::words(group, &chosen), group)?;
            }
            ended?;
            // A sample says little of a group's worth, except beside other samples.
            let ahead = results.iter().filter(|&&other| other > size).count();
            results.extend((!sample.exact).then_some(size));
            let promising = !sample.exact && (ahead + 1) * 4 <= results.len();
            if !promising && size * 100 < leader * NEAR[stage] {
                break;
            }
        }
        Ok(orbits::words(group, &chosen))
    }
}
