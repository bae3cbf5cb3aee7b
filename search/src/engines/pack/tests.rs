use proptest::prelude::*;

use super::*;
use crate::Backend;
use crate::base::Set;
use crate::base::space::Space;
use crate::engines::orbits::{self, Limits};
use crate::testing::{config, is_code, on_backend, on_every_backend, some_group, spaces};

fn hits(space: Space, group: &Symmetry, a: Orbit, b: Orbit) -> bool {
    group.images(a.word).any(|image| space.conflict(image, b.word))
}

fn heaviest(space: Space, group: &Symmetry, orbits: &[Orbit]) -> usize {
    let Some((&first, rest)) = orbits.split_first() else { return 0 };
    let fitting: Vec<_> = rest.iter().copied().filter(|&o| !hits(space, group, first, o)).collect();
    heaviest(space, group, rest).max(first.size as usize + heaviest(space, group, &fitting))
}

fn sample(work: &mut Work, group: &Symmetry, most: usize) -> Vec<Orbit> {
    let mut list =
        orbits::all(work, group, Limits { orbits: 2000, effort: 1 << 22 }).unwrap().orbits;
    work.dice.shuffle(&mut list);
    list.truncate(most);
    list
}

proptest! {
    #![proptest_config(config(40))]

    #[test]
    fn scores_follow_their_definition(space in spaces(24), seed: u64) {
        let group = some_group(space, seed);
        on_every_backend(space, |work| {
            let list = sample(work, &group, 600);
            let mut packer = Packer::new(work, &group, &list, 0).unwrap();
            packer.run(work, 200, u64::MAX).unwrap();
            let chosen: Vec<_> = (0..list.len()).filter(|&at| has(&packer.chosen, at)).collect();
            chosen.iter().chain(packer.banned.iter().flatten()).for_each(|&at| packer.scores.release(at));
            for (at, &orbit) in list.iter().enumerate() {
                let hit = chosen.iter().filter(|&&other| hits(space, &group, orbit, list[other]));
                let lost: u32 = hit.map(|&other| list[other].size).sum();
                assert_eq!(i64::from(*packer.scores.at(at)), i64::from(orbit.size) - i64::from(lost));
                assert!(!chosen.contains(&at) || lost == orbit.size);
            }
            assert_eq!(orbits::words(&group, &packer.best()).len(), packer.best_size);
        });
    }

    #[test]
    fn the_squeezer_knows_its_conflicts_and_fines(space in spaces(30), seed: u64, plain: bool) {
        let group = if plain { Symmetry::trivial(space.n) } else { some_group(space, seed) };
        on_every_backend(space, |work| {
            let words = Vec::from_iter((0..600).map(|_| work.dice.word(space)).collect::<Set<_>>());
            let list = orbits::of(work, &group, &words).unwrap();
            let mut squeezer = Squeezer::new(work, &group, &list, 0).unwrap();
            squeezer.run(work, 6000, u64::MAX).unwrap();
            let chosen: Vec<_> = (0..list.len()).filter(|&at| has(&squeezer.chosen.tiles, at)).collect();
            chosen.iter().for_each(|&at| squeezer.scores.release(at));
            let mut pairs = Vec::new();
            for (at, &orbit) in list.iter().enumerate() {
                let mut score = squeezer.weights[at];
                for &other in chosen.iter().filter(|&&other| hits(space, &group, orbit, list[other])) {
                    let fine = squeezer.fines.of[at].iter().find(|fine| fine.0 as usize == other);
                    score = score.wrapping_sub(squeezer.weights[other] + fine.map_or(0, |fine| fine.1));
                    pairs.extend((at < other && chosen.contains(&at)).then_some([at, other]));
                }
                assert_eq!(*squeezer.scores.at(at), score);
            }
            squeezer.conflicts.iter_mut().for_each(|pair| pair.sort_unstable());
            squeezer.conflicts.sort_unstable();
            assert_eq!(squeezer.conflicts, pairs);
            let code = orbits::words(&group, &squeezer.best());
            assert!(code.len() == squeezer.best_size && (list.is_empty() || is_code(space, &code)));
        });
    }

    #[test]
    fn the_matrix_of_subsets_gives_each_orbits_conflicts(space in spaces(16), seed: u64) {
        let group = some_group(space, seed);
        on_every_backend(space, |work| {
            let list = sample(work, &group, 100);
            let matrix = subsets::Subsets::new(work, &group, &list).unwrap().unwrap();
            for (at, &orbit) in list.iter().enumerate() {
                let mut row = [Tile::default()];
                dispatch!(work.backend, simd => matrix.mark(simd, at, &mut row));
                let marked = (0..list.len()).map(|other| has(&row, other));
                assert!(marked.eq(list.iter().map(|&other| hits(space, &group, orbit, other))));
            }
        });
    }

    #[test]
    fn a_short_list_is_packed_optimally(space in spaces(20), seed: u64) {
        let group = some_group(space, seed);
        on_backend(space, Backend::best(), |work| {
            let list = sample(work, &group, 16);
            let mut packer = Packer::new(work, &group, &list, 0).unwrap();
            packer.run(work, 16, 0).unwrap();
            assert_eq!(packer.best_size, heaviest(space, &group, &list));
            let mut squeezer = Squeezer::new(work, &group, &list, 0).unwrap();
            squeezer.run(work, 20_000, u64::MAX).unwrap();
            assert_eq!(squeezer.best_size, packer.best_size);
        });
    }
}

#[test]
fn only_a_long_run_pays_for_the_matrix_of_subsets() {
    on_backend(Space { n: 29, w: 8, lambda: 4 }, Backend::best(), |work| {
        let generators = [(1, 1), (7, 0)].map(|(a, b)| (0..29).map(|x| (a * x + b) % 29).collect());
        let group = Symmetry::generate(work, 29, generators.into(), 203).unwrap();
        let list = sample(work, &group, 2000);
        let mut rows = Rows::new(work, &group, &list);
        let paid = [(3, u64::MAX), (2000, 100_000), (2000, 1 << 30)].map(|(steps, ticks)| {
            let began = work.ticks();
            rows.prepare(work, steps, ticks).unwrap();
            work.ticks() > began
        });
        assert_eq!(paid, [false, false, true]);
    });
}
