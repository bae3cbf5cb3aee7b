//! Takes ten candidate lists from real jobs, writes each as a graph for other solvers, and gives the
//! two packers some seconds on each.
//!
//! `cargo run --release -p cwc-search --features lists --example packing -- FOLDER SECONDS`

use std::error::Error;
use std::path::Path;
use std::time::{Duration, Instant};
use std::{env, fs};

use cwc_codes::{Cell, Code};
use cwc_search::{Backend, Find, Job, List, Monitor, Seed, run};

/// The cell, a rough size, the strategy whose list is taken, and the one that makes its seed.
type Case = ((u32, u32, u32), usize, &'static str, Option<&'static str>);

const CASES: [Case; 10] = [
    ((30, 8, 7), 380, "orbit", None),
    ((39, 8, 7), 1000, "orbit", None),
    ((43, 10, 8), 450, "transitive", None),
    ((32, 8, 8), 1300, "grow", None),
    ((26, 8, 9), 850, "graft", None),
    ((27, 8, 9), 950, "squeeze", Some("orbit")),
    ((33, 8, 7), 520, "squeeze", Some("orbit")),
    ((55, 6, 5), 2300, "squeeze", Some("orbit")),
    ((60, 10, 7), 620, "squeeze", Some("root")),
    ((25, 10, 12), 130, "plateau", Some("orbit")),
];
const TICKS: u64 = 1_500_000_000;
/// A shorter list is too easy, and a longer one under a group has too many edges to write.
const ORBITS: std::ops::Range<usize> = 1500..6000;

struct Last(Option<Find>);

impl Monitor for Last {
    fn found(&mut self, find: Find) {
        self.0 = Some(find);
    }

    fn proceed(&mut self, _: u64) -> bool {
        true
    }
}

fn list(((n, d, w), best, strategy, seeder): Case) -> Result<List, Box<dyn Error>> {
    let mut job = Job { best, ..Job::new(Cell::new(n, d, w)?, strategy.parse()?, TICKS) };
    let cell = job.cell;
    if let Some(seeder) = seeder {
        let mut last = Last(None);
        run(&Job { strategy: seeder.parse()?, ..job.clone() }, Backend::best(), &mut last)?;
        let code = Code::new(cell, last.0.ok_or("no seed was found")?.words)?;
        job.seeds.push(Seed { code, group: None });
    }
    let suits = move |order, len, _| seeder.is_some() || (order > 1 && ORBITS.contains(&len));
    Ok(List::of(&job, suits).ok_or("the job had no such list")?)
}

fn main() -> Result<(), Box<dyn Error>> {
    let [_, folder, seconds] = &Vec::from_iter(env::args())[..] else {
        return Err("give a folder and a number of seconds".into());
    };
    let time = Duration::try_from_secs_f64(seconds.parse()?)?;
    fs::create_dir_all(folder)?;
    println!("list vertices edges packer squeezer");
    for case @ ((n, d, w), _, strategy, _) in CASES {
        let (list, name) = (list(case)?, format!("{strategy}-{n}-{d}-{w}"));
        let (path, graph) = (Path::new(folder).join(&name), list.graph());
        fs::write(path.with_extension("graph"), &graph)?;
        fs::write(path.with_extension("start"), list.start())?;
        let sizes = [List::pack, List::squeeze].map(|method| {
            let began = Instant::now();
            method(&list, 1, &|_| began.elapsed() < time)
        });
        let counts = Vec::from_iter(graph.split(' ').take(2)).join(" ");
        println!("{name} {counts} {} {}", sizes[0], sizes[1]);
    }
    Ok(())
}
