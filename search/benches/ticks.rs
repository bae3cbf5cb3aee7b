//! Nanoseconds of CPU time for each tick, for every strategy on a spread of cells.
//!
//!     cargo bench -p cwc-search --bench ticks [-- STRATEGY...]
//!
//! Fails if a strategy's mean is more than a factor of two from that of all strategies.

use std::process::ExitCode;

use cpu_time::ThreadTime;
use cwc_codes::rules::Rules;
use cwc_codes::{Cell, Code, Group};
use cwc_search::{Backend, Find, Job, Monitor, Role, Seed, Strategy, run};

/// Codes of 15 to 40,000 words, in words of 32, 64 and 128 bits.
const CELLS: [&str; 9] =
    ["22,10,7", "21,6,5", "70,12,8", "28,8,7", "32,8,8", "40,10,9", "22,4,7", "27,6,9", "40,6,7"];
const BUDGET: u64 = 300_000_000;
/// A job that ends sooner says too little.
const LEAST_TICKS: u64 = 5_000_000;

struct Last(Option<Find>);

impl Monitor for Last {
    fn found(&mut self, find: Find) {
        self.0 = Some(find);
    }

    fn proceed(&mut self, _: u64) -> bool {
        true
    }
}

fn job(cell: Cell, strategy: Strategy, seeds: Vec<Seed>, best: usize, seed: u64) -> Job {
    Job { seeds, seed, best, floor: best, ..Job::new(cell, strategy, BUDGET) }
}

/// The largest code of these jobs.
fn largest(cell: Cell, strategies: &[&str], seeds: &[Seed], seed: u64) -> Option<Seed> {
    let finds = strategies.iter().filter_map(|name| {
        let (job, mut last) =
            (job(cell, name.parse().unwrap(), seeds.to_vec(), 0, seed), Last(None));
        run(&job, Backend::best(), &mut last).unwrap();
        last.0
    });
    let Find { words, group, .. } = finds.max_by_key(|find| find.words.len())?;
    Some(Seed { code: Code::new(cell, words).unwrap(), group })
}

/// Each strategy's job on the cell, with seeds such as a campaign would give it.
fn jobs(cell: Cell, strategies: &[Strategy]) -> Vec<Option<Job>> {
    let (n, d, w) = (cell.n(), cell.d(), cell.w());
    let [shorter, own, longer] = [n - 1, n, n + 1]
        .map(|n| largest(Cell::new(n, d, w).unwrap(), &["root", "orbit"], &[], 1).unwrap());
    let mates = [2, 3].map(|seed| largest(cell, &["plateau"], std::slice::from_ref(&own), seed));
    let best = mates.iter().flatten().map(|mate| mate.code.size()).max().unwrap();
    let cycle = Group::new(n, vec![(1..=n).map(|point| (point % n) as u8).collect()]).unwrap();
    let one = |strategy: &Strategy| {
        let rules = Rules { avoided: [(0, 1)].into(), ..Rules::default() };
        let mut given =
            [Strategy::under(&cycle).ok(), Strategy::ruled(rules).ok()].into_iter().flatten();
        let strategy =
            given.find(|given| given.name() == strategy.name()).unwrap_or_else(|| strategy.clone());
        strategy.demand(cell, best)?;
        let seeds = match strategy.role() {
            Role::Shorten | Role::Adapt => vec![longer.clone()],
            Role::Lengthen => vec![shorter.clone()],
            Role::Polish => mates.iter().flatten().cloned().collect(),
            Role::Fresh => vec![own.clone()],
        };
        Some(job(cell, strategy, seeds, best, 4))
    };
    strategies.iter().map(one).collect()
}

fn nanoseconds_a_tick(job: Job) -> Option<f64> {
    let began = ThreadTime::now();
    let ticks = run(&job, Backend::best(), &mut Last(None)).unwrap().ticks;
    (ticks >= LEAST_TICKS).then(|| began.elapsed().as_nanos() as f64 / ticks as f64)
}

fn geometric_mean<'a>(rates: impl Iterator<Item = &'a f64>) -> f64 {
    let logarithms = Vec::from_iter(rates.map(|rate| rate.ln()));
    (logarithms.iter().sum::<f64>() / logarithms.len() as f64).exp()
}

fn main() -> ExitCode {
    let names = Vec::from_iter(std::env::args().skip(1).filter(|name| !name.starts_with('-')));
    let mut strategies = Strategy::all();
    strategies.retain(|strategy| names.is_empty() || names.iter().any(|n| n == strategy.name()));
    let mut rows = vec![Vec::new(); strategies.len()];
    for cell in CELLS {
        for (row, job) in rows.iter_mut().zip(jobs(cell.parse().unwrap(), &strategies)) {
            row.push(job.and_then(nanoseconds_a_tick));
        }
    }
    let (usual, mut outside) = (geometric_mean(rows.iter().flatten().flatten()), false);
    println!("{:11}{}     mean", Backend::best().name(), CELLS.map(|c| format!("{c:>9}")).concat());
    for (strategy, row) in strategies.iter().zip(&rows) {
        let mean = geometric_mean(row.iter().flatten());
        let text = |rate: &Option<f64>| rate.map_or(format!("{:>9}", "-"), |r| format!("{r:9.2}"));
        println!("{:11}{}{mean:9.2}", strategy.name(), String::from_iter(row.iter().map(text)));
        outside |= !(0.5..=2.0).contains(&(mean / usual));
    }
    let all = Vec::from_iter(rows.iter().flatten().flatten());
    let far = all.iter().filter(|&&rate| (rate / usual).log2().abs() > 1.0).count();
    println!("mean {usual:.2}; {far} of {} jobs are over a factor of two from it", all.len());
    ExitCode::from(u8::from(outside))
}
