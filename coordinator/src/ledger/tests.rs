//! The ledger against jobs that only pretend.

use std::collections::HashSet;

use cwc_search::{Batch, Options, Raced, Standing, Traits};
use rand::SeedableRng;

use super::*;
use crate::scheduler::campaign::Rng;
use crate::tests::cell;

/// A shift on 28 points that goes by this name, and claims this order.
fn group(name: u64, order: u32) -> Entry {
    let traits = Traits { degree: 28, order, orbits: 1, most_fixed: 2, is_mathieu: false };
    Entry { name, traits, generators: (1..=28).map(|point| point % 28).collect() }
}

/// The groups 0 to 999. The first hundred have the likeliest order for 2,000 words.
fn ledger() -> Ledger {
    let groups = (0..1000).map(|name| (&group(name, if name < 100 { 200 } else { 24 })).into());
    let mut ledger = Ledger::default();
    ledger.read_groups(&v1::GroupList { groups: groups.collect() });
    ledger
}

fn lend(ledger: &mut Ledger, lease: u64, w: u32, list: Option<&IndexSet<u64>>) -> Option<Batch> {
    let (cell, options) = (cell(28, 8, w), &Options::DEFAULT);
    let order = Order { lease, cell, size: 2000, budget: 60_000_000, slots: 2, options, list };
    ledger.lend(&order, &mut Rng::seed_from_u64(lease))
}

fn finish(ledger: &mut Ledger, lease: u64, batch: &Batch, result: impl Fn(u64) -> (u32, Coverage)) {
    let raced = batch.heats.iter().map(|heat| {
        let (name, (size, coverage)) = (heat.group.name, result(heat.group.name));
        Raced { name, standing: Standing { depth: heat.depth, size, coverage }, ticks: 1 }
    });
    ledger.learn(lease, Findings { raced: raced.collect(), ..Findings::default() }, 5000);
    ledger.end(lease);
}

/// The groups and depths of one honest job, in which a group reaches as many words as its name.
fn work(ledger: &mut Ledger, lease: u64, w: u32) -> Vec<(u64, u32)> {
    let batch = lend(ledger, lease, w, None).unwrap();
    finish(ledger, lease, &batch, |name| (name as u32, Coverage::Listed));
    batch.heats.iter().map(|heat| (heat.group.name, heat.depth)).collect()
}

#[test]
fn jobs_at_once_get_different_groups_and_the_likeliest_go_first() {
    let (mut ledger, mut names) = (ledger(), Vec::new());
    for lease in 0..8 {
        names
            .extend(lend(&mut ledger, lease, 10, None).unwrap().heats.iter().map(|h| h.group.name));
    }
    assert!(names.len() > 400 && names[..50].iter().all(|&name| name < 100), "{names:?}");
    assert_eq!(HashSet::<&u64>::from_iter(&names).len(), names.len());
}

#[test]
fn a_lost_jobs_groups_go_to_the_next() {
    let mut ledger = ledger();
    let lost = lend(&mut ledger, 1, 10, None).unwrap();
    ledger.end(1);
    assert_eq!(lend(&mut ledger, 2, 10, None).unwrap().heats, lost.heats);
}

#[test]
fn the_best_groups_go_deepest_and_are_lent_to_other_cells() {
    let mut ledger = ledger();
    let heats = Vec::from_iter((0..60).flat_map(|lease| work(&mut ledger, lease, 10)));
    let deepest = |name| heats.iter().filter(|heat| heat.0 == name).map(|heat| heat.1).max();
    assert!(deepest(999) >= Some(3) && deepest(0) <= Some(1), "{heats:?}");
    let repeats = heats.len() - HashSet::<&(u64, u32)>::from_iter(&heats).len();
    assert!(20 * repeats < heats.len(), "{repeats} of {}", heats.len());
    assert_eq!(work(&mut ledger, 60, 11)[0], (999, 1));
}

#[test]
fn a_group_that_a_worker_called_hopeless_is_raced_again() {
    let mut ledger = Ledger::default();
    ledger.read_groups(&v1::GroupList {
        groups: (1..=20).map(|name| (&group(name, 200)).into()).collect(),
    });
    let batch = lend(&mut ledger, 0, 10, None).unwrap();
    finish(&mut ledger, 0, &batch, |_| (0, Coverage::Proved));
    (1..200).for_each(|lease| drop(work(&mut ledger, lease, 10)));
    let standing = ledger.books[&cell(28, 8, 10)].standing(20).unwrap();
    assert!((standing.size, standing.coverage) == (20, Coverage::Listed) && standing.depth > 1);
}

#[test]
fn a_worker_can_enter_no_damaged_group_and_no_size_above_the_bound() {
    let mut ledger = ledger();
    let batch = lend(&mut ledger, 0, 10, None).unwrap();
    let damaged = Entry { generators: vec![0; 28].into(), ..group(2000, 28) };
    ledger.learn(0, Findings { met: vec![damaged, group(2001, 28)], ..Findings::default() }, 5000);
    assert!(ledger.catalogue.get(2000).is_none() && ledger.catalogue.get(2001).is_some());
    finish(&mut ledger, 0, &batch, |_| (u32::MAX, Coverage::Sampled));
    assert_eq!(ledger.books[&cell(28, 8, 10)].leading_size(), 5000);
}

#[test]
fn its_pages_teach_another_coordinator_all_that_it_knows() {
    let (mut first, mut second) = (ledger(), ledger());
    let raced = Vec::from_iter((0..5).flat_map(|lease| work(&mut first, lease, 10)));
    let (names, pages) =
        (HashSet::<u64>::from_iter(raced.iter().map(|heat| heat.0)), first.unsaved.races);
    for (&cell, page) in pages.iter().chain(&pages) {
        second.read_races(cell, page);
    }
    assert!(
        work(&mut second, 9, 10).iter().all(|&(name, depth)| depth > 0 || !names.contains(&name))
    );
    let summary = summary(pages.into_values().collect()).unwrap();
    assert_eq!(summary.tried.iter().sum::<u64>(), names.len() as u64);
    assert_eq!(Some(&summary.leaders[0].name), names.iter().max());
}

#[test]
fn a_users_list_is_raced_whole_and_alone_until_it_is_settled() {
    let (mut ledger, mut names) = (ledger(), HashSet::new());
    let list = ledger.adopt((990..1090).map(|name| group(name, 2)));
    for lease in 0.. {
        let Some(batch) = lend(&mut ledger, lease, 10, Some(&list)) else { break };
        assert!(!ledger.has_settled(cell(28, 8, 10), &list) && batch.explore == 0.0);
        names.extend(batch.heats.iter().map(|heat| heat.group.name));
        finish(&mut ledger, lease, &batch, |_| (1, Coverage::Proved));
    }
    assert!(ledger.has_settled(cell(28, 8, 10), &list) && names == (990..1090).collect());
}

#[test]
fn a_fleet_does_not_all_explore_an_empty_catalogue_at_once() {
    let mut ledger = Ledger::default();
    let batches = Vec::from_iter((0..4).map(|lease| lend(&mut ledger, lease, 10, None).unwrap()));
    assert!(batches[0].races_new && !batches[1].races_new && ledger.is_starved(cell(28, 8, 10)));
    ledger.end(0);
    assert!(!ledger.is_starved(cell(28, 8, 10)));
}

#[test]
fn the_first_job_of_a_large_fleet_already_has_a_small_batch() {
    let (cell, options, budget) = (cell(28, 8, 10), &Options::DEFAULT, 100_000_000_000);
    let [small, large] = [2, 50_000].map(|slots| {
        let order = Order { lease: 0, cell, size: 2000, budget, slots, options, list: None };
        let batch = ledger().lend(&order, &mut Rng::seed_from_u64(0)).unwrap();
        (batch.heats.len(), batch.most_new)
    });
    assert_eq!((small, large), ((1000, 2048), (64, 64)));
}

#[test]
fn new_groups_come_in_no_faster_than_they_are_saved() {
    let mut ledger = Ledger::default();
    let meet = |ledger: &mut Ledger, lease: u64| {
        lend(ledger, lease, 10, None).unwrap();
        let met = (0..2000).map(|at| group(2000 * lease + at, 8 << lease)).collect();
        ledger.learn(lease, Findings { met, ..Findings::default() }, 5000);
        ledger.end(lease);
    };
    (0..6).for_each(|lease| meet(&mut ledger, lease));
    assert_eq!(std::mem::take(&mut ledger.unsaved).groups[&28].groups.len(), MOST_UNSAVED);
    meet(&mut ledger, 5);
    assert_eq!(ledger.unsaved.groups[&28].groups.len(), 2000);
}

#[test]
fn a_full_ledger_deepens_what_it_has_and_takes_in_only_leaders() {
    let (mut ledger, cell) = (ledger(), cell(28, 8, 10));
    work(&mut ledger, 0, 10);
    let lines = ledger.books[&cell].len();
    ledger.most_lines = lines;
    let batch = lend(&mut ledger, 1, 10, None).unwrap();
    assert!(batch.races_new && batch.explore > 0.0);
    assert!(!batch.heats.is_empty() && batch.heats.iter().all(|heat| heat.depth > 0));
    let raced = [(998, 1), (999, 3000)].map(|(name, size)| Raced {
        name,
        standing: Standing { size, ..Standing::default() },
        ticks: 1,
    });
    ledger.learn(1, Findings { raced: raced.into(), ..Findings::default() }, 5000);
    let book = &ledger.books[&cell];
    assert_eq!((book.len(), book.leaders().next()), (lines + 1, Some(999)));
}

#[test]
fn a_group_that_starts_slowly_goes_deep_though_it_trails() {
    let (mut ledger, cell, options) = (ledger(), cell(28, 8, 10), &Options::DEFAULT);
    let groups = [group(2000, 189), group(2001, 190)];
    ledger.read_groups(&v1::GroupList { groups: groups.iter().map(Into::into).collect() });
    for lease in 0..4 {
        let order =
            Order { lease, cell, size: 2000, budget: 1 << 33, slots: 2, options, list: None };
        let batch = ledger.lend(&order, &mut Rng::seed_from_u64(lease)).unwrap();
        finish(&mut ledger, lease, &batch, |name| (name as u32 % 1000, Coverage::Sampled));
    }
    let depth = |name| ledger.books[&cell].standing(name).unwrap().depth;
    assert_eq!(depth(2000), cwc_search::MOST_DEPTH);
    assert!(depth(2001) < 4, "{}", depth(2001));
}

#[test]
fn a_known_group_that_is_met_within_m24_gains_the_mark_and_keeps_its_generators() {
    let (mut ledger, cell, options) = (ledger(), cell(28, 8, 10), &Options::DEFAULT);
    let plain = group(5, 200);
    let within = Entry { traits: Traits { is_mathieu: true, ..plain.traits }, ..plain.clone() };
    let forged = Entry { generators: (0..28).rev().collect(), ..within.clone() };
    let groups = [&forged, &plain, &forged].map(Into::into).into();
    ledger.read_groups(&v1::GroupList { groups });
    let order =
        Order { lease: 0, cell, size: 2000, budget: 1 << 33, slots: 2, options, list: None };
    let mut heats = ledger.lend(&order, &mut Rng::seed_from_u64(0)).unwrap().heats;
    heats.retain(|heat| heat.group.name == 5);
    assert_eq!(heats, [cwc_search::Heat { group: within, depth: 4 }]);
}
