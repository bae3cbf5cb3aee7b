//! Versions as behaviour: hashes of what short, fixed jobs find.

use std::sync::OnceLock;

use cwc_codes::rules::shifts;
use cwc_codes::{Cell, Code, Word};

use super::run::{Job, Monitor, run};
use super::strategy::Strategy;
use crate::base::bits::first;
use crate::kernel::Backend;
use crate::strategies::frame::{Find, Role, Seed};

/// A short job: its cell (n, d, w), the size that it is told to beat, and its ticks.
struct Probe((u32, u32, u32), usize, u64);

/// What each worker runs as it starts. Small, since every command that searches waits for it.
const FIRST: Probe = Probe((19, 6, 5), 40, 3_000_000);
/// With it, these make a strategy's own signature. They take the paths for words of 64 and 128
/// bits, for codes of thousands of words, and for d = 4.
#[cfg(test)]
const OTHERS: [Probe; 4] = [
    Probe((40, 10, 7), 60, 40_000_000),
    Probe((70, 12, 8), 80, 40_000_000),
    Probe((27, 6, 9), 2000, 200_000_000),
    Probe((18, 4, 6), 700, 40_000_000),
];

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
    // A coordinator and a worker in one process both ask.
    static OF_BEST: OnceLock<u64> = OnceLock::new();
    let digest = |hash, strategy| FIRST.digest(hash, strategy, backend);
    let compute = || Strategy::all().into_iter().fold(0, digest);
    if backend.name() == Backend::best().name() { *OF_BEST.get_or_init(compute) } else { compute() }
}

/// Continues `hash` with the job's finds and ticks.
fn digest_job(hash: u64, job: Option<Job>, backend: Backend) -> u64 {
    let mut finds = Digest(hash);
    let outcome = job.and_then(|job| run(&job, backend, &mut finds).ok());
    digest(finds.0, &[outcome.map_or(0, |outcome| outcome.ticks.into())])
}

impl Probe {
    fn digest(&self, hash: u64, strategy: Strategy, backend: Backend) -> u64 {
        digest_job(hash, self.job(strategy), backend)
    }

    fn job(&self, strategy: Strategy) -> Option<Job> {
        let &Self((n, d, w), best, budget) = self;
        let seed_length = match strategy.role() {
            Role::Shorten | Role::Adapt => n + 1,
            Role::Lengthen => n - 1,
            Role::Polish | Role::Fresh => n,
        };
        // `group` has nothing to do without one.
        let turn = shifts(n)?;
        let under = Strategy::under(&turn).ok().filter(|under| under.name() == strategy.name());
        let strategy = under.unwrap_or(strategy);
        let (cell, seed_cell) = (Cell::new(n, d, w).ok()?, Cell::new(seed_length, d, w).ok()?);
        let crosses = strategy.demand(cell, best).is_some_and(|demand| demand.wants_pool);
        let seed = |shift| {
            let code = Code::new(seed_cell, vec![first(w), first(w) << shift]).ok()?;
            Some(Seed { code, group: None })
        };
        Some(Job {
            seeds: (w..=w + u32::from(crosses)).map(seed).collect::<Option<_>>()?,
            best,
            floor: best,
            memory: 1 << 26,
            ..Job::new(cell, strategy, budget)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// These do little in the probes above, whose seeds have two words. They get one more.
    const WANT_CORES: [&str; 6] = ["graft", "inherit", "grow", "core", "anneal", "recast"];

    /// The seed has the graphs of the quadratics modulo 7 at five places, and a word in one place.
    fn cored(strategy: &Strategy) -> Option<Job> {
        let graph =
            |f: u32| (0..5).map(|x| 1 << (7 * x + (f + f / 7 * x + f / 49 * x * x) % 7)).sum();
        let job = Probe((35, 6, 5), 344, 600_000_000).job(strategy.clone())?;
        let code = Code::new(job.cell, (0..343).map(graph).chain([first(5)]).collect()).unwrap();
        Some(Job { seeds: vec![Seed { code, group: None }], memory: 1 << 30, ..job })
    }

    #[test]
    fn every_back_end_computes_this_builds_signature() {
        for backend in Backend::available() {
            let computed = signature(backend);
            assert!(computed == 0x6050_874b_737d_40d5, "{} gives {computed:#018x}", backend.name());
        }
    }

    #[test]
    fn each_strategy_states_its_own_signature() {
        let stale = Strategy::all().into_iter().filter_map(|strategy| {
            let probe = |hash, probe: &Probe| probe.digest(hash, strategy.clone(), Backend::best());
            let mut now = [FIRST].iter().chain(&OTHERS).fold(0, probe);
            if WANT_CORES.contains(&strategy.name()) {
                now = digest_job(now, cored(&strategy), Backend::best());
            }
            (now != strategy.signature()).then(|| format!("{strategy}: {now:#018x}"))
        });
        let stale: Vec<String> = stale.collect();
        assert!(stale.is_empty(), "these now search differently: {stale:#?}");
    }
}
