//! How many of a list of groups the search meets by itself, and whether their names all differ.
//!
//!     cargo run --release -p cwc-search --example catalogue -- LIST N,D,W SIZE GIGATICKS
//!
//! LIST is as GAP prints one, of groups that are not conjugate. One job does nothing but meet new
//! groups for a code of SIZE words.

use std::collections::HashSet;
use std::error::Error;

use cwc_codes::{Cell, read_groups};
use cwc_search::{Backend, Batch, Entry, Find, Job, Monitor, Options, run};

/// A listed group counts as likely from this likelihood.
const LIKELY: f64 = 0.05;

struct Silent;

impl Monitor for Silent {
    fn found(&mut self, _: Find) {}

    fn proceed(&mut self, _: u64) -> bool {
        true
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let [list, cell, size, gigaticks] = &Vec::from_iter(std::env::args().skip(1))[..] else {
        return Err("give LIST N,D,W SIZE GIGATICKS".into());
    };
    let (cell, best): (Cell, usize) = (cell.parse()?, size.parse()?);
    let groups = read_groups(&std::fs::read(list)?, cell.n())?;
    let mut listed = Vec::from_iter(groups.iter().filter_map(Entry::of));
    let names = HashSet::<u64>::from_iter(listed.iter().map(|group| group.name));
    println!("{} groups have {} names", listed.len(), names.len());

    let batch = Batch { explore: 1.0, most_new: usize::MAX, races_new: false, ..Batch::default() };
    let job =
        Job::new(cell, "orbit:survey-share=1".parse()?, gigaticks.parse::<u64>()? * 1_000_000_000);
    let met = run(&Job { batch, best, ..job }, Backend::best(), &mut Silent)?.findings.met;
    let met = HashSet::<u64>::from_iter(met.iter().map(|group| group.name));
    listed.retain(|group| group.traits.likelihood(cell.n(), best, &Options::DEFAULT) >= LIKELY);
    let found = listed.iter().filter(|group| met.contains(&group.name)).count();
    println!(
        "the job met {} groups, and {found} of the list's {} likely ones",
        met.len(),
        listed.len()
    );
    Ok(())
}
