//! The search's version, as its behaviour on a fixed workload.

use cwc_codes::{Cell, Code, Word};

use crate::job::{Find, Job, Monitor, Seed, run};
use crate::kernel::Backend;
use crate::role::Role;
use crate::strategy::Strategy;

/// FNV-1a, continued from `hash`.
pub(crate) fn digest(hash: u64, words: &[Word]) -> u64 {
    let bytes = words.iter().flat_map(|word| word.to_le_bytes());
    bytes
        .fold(hash ^ 0xcbf2_9ce4_8422_2325, |h, b| (h ^ u64::from(b)).wrapping_mul(0x100_0000_01b3))
}

struct Digest(u64);

impl Monitor for Digest {
    fn found(&mut self, find: Find) {
        self.0 = digest(self.0, &find.words);
    }

    fn proceed(&mut self, _: u64) -> bool {
        true
    }
}

/// A hash of a short job of every strategy. Builds with different signatures search differently.
pub fn signature(backend: Backend) -> u64 {
    let mut hash = Digest(0);
    for strategy in Strategy::all() {
        let outcome = short_job(strategy).and_then(|job| run(&job, backend, &mut hash).ok());
        hash.0 = digest(hash.0, &[outcome.map_or(0, |outcome| outcome.ticks.into())]);
    }
    hash.0
}

fn short_job(strategy: Strategy) -> Option<Job> {
    let n = match strategy.role() {
        Role::Shorten | Role::Adapt => 20,
        Role::Lengthen => 18,
        Role::Polish | Role::Fresh => 19,
    };
    let code = Code::new(Cell::new(n, 6, 5).ok()?, vec![0b11111, 0b11111 << 5]).ok()?;
    Some(Job {
        cell: Cell::new(19, 6, 5).ok()?,
        strategy,
        seeds: vec![Seed { code, group: None }],
        seed: 1,
        budget: 3_000_000,
        best: 40,
        floor: 40,
        target: None,
        memory: 1 << 26,
    })
}
