//! Whole jobs, as a worker runs them.

use cwc_codes::{Cell, Code, Group, Word};
use cwc_search::{Backend, Batch, Find, Job, Monitor, Role, Seed, Strategy, run};
use proptest::prelude::{ProptestConfig, prop_assert, prop_assert_eq, proptest};
use proptest::test_runner::RngSeed;

/// Keeps every find, and stops the job after `patience` ticks.
struct Log {
    finds: Vec<Find>,
    patience: u64,
}

impl Monitor for Log {
    fn found(&mut self, find: Find) {
        self.finds.push(find);
    }

    fn proceed(&mut self, ticks: u64) -> bool {
        ticks < self.patience
    }
}

fn finds(job: &Job, backend: Backend, patience: u64) -> (Vec<Find>, u64) {
    let mut log = Log { finds: Vec::new(), patience };
    let ticks = run(job, backend, &mut log).unwrap().ticks;
    (log.finds, ticks)
}

fn last(job: &Job) -> Option<Seed> {
    let find = finds(job, Backend::best(), u64::MAX).0.pop()?;
    Some(Seed { code: Code::new(job.cell, find.words).unwrap(), group: find.group })
}

/// A job with a seed that suits its strategy.
fn seeded(cell: Cell, strategy: Strategy, seed: u64) -> Option<Job> {
    let n = match strategy.role() {
        Role::Shorten | Role::Adapt => cell.n() + 1,
        Role::Lengthen => cell.n() - 1,
        Role::Polish | Role::Fresh => cell.n(),
    };
    let from = Cell::new(n, cell.d(), cell.w()).ok()?;
    let seeds = vec![last(&Job { seed, ..Job::new(from, "orbit".parse().ok()?, 3_000_000) })?];
    Some(Job { seeds, seed, ..Job::new(cell, strategy, 6_000_000) })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 8,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn finds_are_ever_larger_codes_and_alike_on_every_back_end(
        scale in 0..3u32, n in 18..32u32, w in 2..8u32, lambda in 0..7u32, seed: u64,
    ) {
        let cell = Cell::new(n << scale, 2 * (w - lambda % w), w).unwrap();
        for job in Strategy::all().into_iter().filter_map(|strategy| seeded(cell, strategy, seed)) {
            let (expected, ticks) = finds(&job, Backend::best(), u64::MAX);
            prop_assert!(expected.is_sorted_by(|a, b| a.words.len() < b.words.len()));
            for find in expected.iter().rev().take(5) {
                let code = Code::new(cell, find.words.clone()).unwrap();
                prop_assert!(find.group.as_ref().is_none_or(|group| group.preserves(&code)));
            }
            for backend in Backend::available().into_iter().skip(1) {
                prop_assert_eq!(finds(&job, backend, u64::MAX), (expected.clone(), ticks));
            }
        }
    }
}

#[test]
fn known_sizes_are_reached_from_nothing() {
    let cases = [
        ("direct", "7,4,3", 7),
        ("direct", "12,4,4", 51),
        ("direct", "16,6,4", 20),
        ("plateau", "13,4,3", 26),
        ("refill", "13,4,3", 26),
        ("squeeze", "15,4,3", 35),
        ("anneal", "15,4,3", 35),
        ("orbit", "21,6,5", 110),
        ("construct", "24,8,8", 759),
        ("construct", "50,12,8", 350),
        ("root", "57,6,6", 20_167),
        ("root", "32,12,16", 1144),
        ("partition", "18,4,7", 1950),
        ("design", "38,4,4", 2109),
        ("design", "35,4,6", 52_360),
        ("transitive", "29,10,14", 1458),
    ];
    for (strategy, cell, size) in cases {
        let job = Job::new(cell.parse().unwrap(), strategy.parse().unwrap(), 10_000_000_000);
        let found = last(&Job { target: Some(size), ..job }).unwrap().code.size();
        assert!(found >= size, "{strategy} found {found} words for {cell}");
    }
}

#[test]
fn partitioning_gives_the_words_in_one_part_a_better_code_than_a_checksum() {
    // On 20 + 21 points the products have 13,300 + 4,845 words, and a checksum class adds 969.
    let job = Job::new("41,4,5".parse().unwrap(), "partition".parse().unwrap(), 3_000_000_000);
    assert!(last(&job).unwrap().code.size() >= 13_300 + 4845 + 1050);
}

#[test]
fn nest_builds_a_code_around_that_of_its_part() {
    let (cell, nest): (Cell, Strategy) = ("41,4,5".parse().unwrap(), "nest".parse().unwrap());
    let part = nest.demand(cell, 0).unwrap().part.unwrap();
    assert_eq!(part, "21,4,5".parse().unwrap());
    let seed = last(&Job::new(part, "transitive".parse().unwrap(), 300_000_000)).unwrap();
    // A checksum class has 969 words.
    let size = seed.code.size();
    assert!(size > 1000);
    let job = Job { seeds: vec![seed], ..Job::new(cell, nest, 600_000_000) };
    assert!(last(&job).unwrap().code.size() >= 13_300 + 4845 + size);
}

/// Whether `winner` ends above `loser` under most of three seeds.
fn mostly_beats(winner: &str, loser: &str, template: &Job) -> bool {
    let size = |strategy: &str, seed| {
        let job = Job { strategy: strategy.parse().unwrap(), seed, ..template.clone() };
        last(&job).unwrap().code.size()
    };
    (1..=3).filter(|&seed| size(winner, seed) > size(loser, seed)).nth(1).is_some()
}

#[test]
fn a_grown_core_passes_a_size_that_packing_whole_orbits_does_not() {
    let job = Job::new("28,8,10".parse().unwrap(), "grow".parse().unwrap(), 2_000_000_000);
    assert!(mostly_beats("grow", "orbit", &Job { best: 1787, ..job }));
}

/// The graph of one of the 343 quadratics modulo 7, at five places.
fn graph(f: u32) -> Word {
    (0..5).map(|x| 1 << (7 * x + (f + f / 7 * x + f / 49 * x * x) % 7)).sum()
}

#[test]
fn a_core_is_found_under_the_damage_and_filled_again() {
    // All the graphs but three; and a word in one place.
    let cell: Cell = "35,6,5".parse().unwrap();
    let code = Code::new(cell, (3..343).map(graph).chain([0b11111]).collect()).unwrap();
    let seeds = vec![Seed { code, group: None }];
    for strategy in ["core", "recast"] {
        let job = Job::new(cell, strategy.parse().unwrap(), 1_000_000_000);
        let found = last(&Job { seeds: seeds.clone(), target: Some(348), ..job }).unwrap().code;
        assert!((0..343).all(|f| found.words().contains(&graph(f))) && found.size() >= 348);
    }
}

/// Whether `inherit` finds a code of `size` words under a group, from a code that names none.
fn inherits_a_group(code: Code, cell: &str, size: usize) -> bool {
    let job = Job::new(cell.parse().unwrap(), "inherit".parse().unwrap(), 8_000_000_000);
    let job = Job { seeds: vec![Seed { code, group: None }], target: Some(size), ..job };
    last(&job).is_some_and(|found| found.group.is_some() && found.code.size() >= size)
}

#[test]
fn a_large_design_is_lifted_and_filled_under_its_own_group() {
    let design = Job::new("27,6,7".parse().unwrap(), "design".parse().unwrap(), 10_000_000_000);
    let code = last(&Job { target: Some(3510), ..design }).unwrap().code;
    assert!(inherits_a_group(code, "28,6,8", 5000));
}

#[test]
fn a_neighbour_with_no_symmetry_lends_the_core_that_is_hidden_in_it() {
    // All the graphs but a few; and a word in one place.
    let kept = (0..343).filter(|f| ![3, 17, 41, 99, 200].contains(f));
    let words = kept.map(graph).chain([0b11111]).collect();
    let code = Code::new("35,6,5".parse().unwrap(), words).unwrap();
    assert!(inherits_a_group(code, "36,6,5", 400));
}

#[test]
fn squeezing_gains_more_on_a_root_than_walking_the_plateau() {
    let cell: Cell = "60,10,7".parse().unwrap();
    let seed = last(&Job::new(cell, "root".parse().unwrap(), 200_000_000)).unwrap();
    let job = Job::new(cell, "squeeze".parse().unwrap(), 1_000_000_000);
    assert!(mostly_beats("squeeze", "plateau", &Job { seeds: vec![seed], ..job }));
}

#[test]
fn crossing_adds_up_what_kindred_codes_gained_and_leaves_strangers_alone() {
    let cell: Cell = "24,8,8".parse().unwrap();
    let golay = last(&Job::new(cell, "root".parse().unwrap(), 100_000_000)).unwrap().code;
    let seed =
        |words: &[u128]| Seed { code: Code::new(cell, words.to_vec()).unwrap(), group: None };
    let crossed = |mate: Seed| {
        let seeds = vec![seed(&golay.words()[40..]), mate];
        let job = Job { seeds, ..Job::new(cell, "cross".parse().unwrap(), 100_000_000) };
        Vec::from_iter(finds(&job, Backend::best(), u64::MAX).0.iter().map(|find| find.words.len()))
    };
    assert_eq!(crossed(seed(&golay.words()[..700])), [719, 759]);
    assert_eq!(crossed(seed(&golay.words()[..100])), [719]);
}

#[test]
fn a_given_group_is_searched_however_large_it_is() {
    // Conway's generators of M24; and x + 1 and 9x modulo 61, which give a group of order 305.
    let inverse =
        |x: u32| (1..23).find(|y| x * y % 23 == 22).unwrap_or(if x == 0 { 23 } else { 0 });
    let cube = |x: u32| x.pow(3) * if (1..23).any(|y| y * y % 23 == x) { 18 } else { 9 } % 23;
    let finite = |map: &dyn Fn(u32) -> u32| (0..23).map(|x| map(x) as u8).chain([23]).collect();
    let mathieu =
        vec![finite(&|x| (x + 1) % 23), (0..24).map(|x| inverse(x) as u8).collect(), finite(&cube)];
    let affine = [(1, 1), (9, 0)].map(|(a, b)| (0..61).map(|x| ((a * x + b) % 61) as u8).collect());
    for (cell, generators, size) in [("24,8,12", mathieu, 2576), ("61,8,5", affine.to_vec(), 183)] {
        let cell: Cell = cell.parse().unwrap();
        let group = Group::new(cell.n(), generators).unwrap();
        let strategy = Strategy::under(&group).unwrap();
        assert_eq!(strategy.to_string().parse(), Ok(strategy.clone()));
        assert!(
            strategy.demand(cell, 0).is_some()
                && strategy.demand("30,8,5".parse().unwrap(), 0).is_none()
        );
        let found =
            last(&Job { target: Some(size), ..Job::new(cell, strategy, 2_000_000_000) }).unwrap();
        assert!(found.code.size() == size && group.preserves(&found.code), "{cell}");
    }
}

#[test]
fn a_job_stops_soon_and_keeps_to_its_memory_on_any_cell() {
    for cell in [
        "62,12,8",
        "38,14,14",
        "128,4,64",
        "128,60,40",
        "128,2,3",
        "5,4,2",
        "30,8,24",
        "64,8,32",
        "32,4,16",
        "128,4,4",
        "100,6,5",
    ] {
        for strategy in Strategy::all().into_iter().filter(|s| s.role() != Role::Shorten) {
            let cell: Cell = cell.parse().unwrap();
            let Some(job) = seeded(cell, strategy, 1) else { continue };
            let job = Job { budget: u64::MAX, memory: 1 << 24, ..job };
            let (finds, ticks) = finds(&job, Backend::best(), 20_000_000);
            assert!(ticks < 120_000_000, "{:?} on {cell} took {ticks} ticks", job.strategy);
            assert!(finds.iter().all(|find| find.words.len() <= 1 << 17));
        }
    }
}

#[test]
fn every_find_of_orbit_replays_from_just_the_heats_that_it_names() {
    for (cell, best, seed) in [("21,6,5", 0, 1), ("24,8,7", 200, 2), ("28,10,9", 100, 3)] {
        let job = Job {
            best,
            seed,
            ..Job::new(cell.parse().unwrap(), "orbit".parse().unwrap(), 60_000_000)
        };
        let found = finds(&job, Backend::best(), u64::MAX).0;
        assert!(found.len() > 2, "{cell}");
        for find in found {
            let heats = find.heats.clone().unwrap();
            assert!(heats.len() <= 6);
            let again = finds(
                &Job { batch: Batch::replaying(heats), ..job.clone() },
                Backend::best(),
                u64::MAX,
            )
            .0;
            assert!(
                again.iter().any(|other| other.words == find.words),
                "{cell}: {}",
                find.words.len()
            );
        }
    }
}
