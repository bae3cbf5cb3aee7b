//! All the pairs, and nearly all the triples, in as few colours as there can be.

use cwc_codes::Word;

use crate::algebra::field::Field;
use crate::algebra::permutation::{Permutation, beside, identity, image};
use crate::base::bits::{binomial, first, subsets};
use crate::base::{Set, Step};
use crate::engines::cover::{MOST_COLUMNS, Matrix};
use crate::work::Work;

/// The ticks for the search for one large set.
const COVER_TICKS: u64 = 60_000_000;
const IMAGE_TICKS: u64 = 15;

/// The pairs of an even number of points, split into perfect matchings by turning one of them.
pub(in crate::roots) fn factors(length: u32) -> Vec<Vec<Word>> {
    let circle = length - 1;
    let factor = |turn: u32| {
        let chord = |k: u32| 1 << ((turn + k) % circle) | 1 << ((turn + circle - k) % circle);
        (1..length / 2).map(chord).chain([1 << turn | 1 << circle]).collect()
    };
    (0..circle).map(factor).collect()
}

/// Disjoint triple systems on Z_m and one or two more points, for m prime to 6 (Schreiber 1973;
/// Wilson 1974). Colour 3c has the triples of that sum, which leave the pairs {c + x, c − 2x} free;
/// these take the new points in turn. Where a cycle of pairs is odd, one of them gets none.
pub(super) fn triple_systems(length: u32) -> Option<Vec<Vec<Word>>> {
    let length = length as usize;
    let m = (length.saturating_sub(2)..length).find(|m| matches!(m % 6, 1 | 5) && *m > 1)?;
    let next = |x: usize| 2 * (m - x) % m;
    // A pair is free in two colours, as x in one and −x in the other, so those differ too.
    let mut sides: Vec<Option<usize>> = vec![None; m];
    for mut x in 1..m {
        let mut side = 0;
        while sides[x].is_none() {
            (sides[x], sides[m - x]) = (Some(side), Some(1 - side));
            (x, side) = (next(x), 1 - side);
        }
    }
    let colour = |centre: usize| {
        let at = move |x: usize| -> Word { 1 << ((centre + x) % m) };
        let pairs = (0..m).flat_map(|x| (0..x).map(move |y| (x, y, (2 * m - x - y) % m)));
        let finite = pairs.filter(|&(_, y, z)| z < y).map(|(x, y, z)| at(x) | at(y) | at(z));
        let alternating = (1..m).filter(|&x| sides[x] != sides[next(x)]);
        let beyond = alternating.map(|x| at(x) | at(next(x)) | 1 << (m + sides[x].unwrap_or(0)));
        let all = finite.chain(beyond).chain([at(0) | 0b11 << m]);
        all.filter(|word| (word.ilog2() as usize) < length).collect()
    };
    Some((0..m).map(colour).collect())
}

/// All the triples, in Steiner systems. For an even length, one point is left out of them.
pub(super) fn large_set(work: &mut Work, length: u32) -> Step<Option<Vec<Vec<Word>>>> {
    let n = length as usize | 1;
    let is_tripled = n.is_multiple_of(3) && n >= 27 && matches!(n / 3 % 6, 1 | 3);
    let mut systems = match is_tripled {
        true => large_set(work, n as u32 / 3)?.map(|systems| tripled(&systems)),
        false => translates(work, n)?,
    };
    systems.iter_mut().flatten().for_each(|system| system.retain(|word| word >> length == 0));
    Ok(systems)
}

/// From v points to three rows of v (Teirlinck 1973). A triple x, y, z across the rows has the class
/// x − 2y + z. Each old system takes one class, and the last two go to 2v systems like Bose's.
fn tripled(systems: &[Vec<Word>]) -> Vec<Vec<Word>> {
    let v = systems.len() + 2;
    let at = move |row: usize, x: usize| -> Word { 1 << (row * v + x % v) };
    let across = move |class: usize, step: usize| {
        (0..v).map(move |x| at(0, x) | at(1, x + step) | at(2, x + 2 * step + class))
    };
    let copied = systems.iter().zip(2..).map(|(system, class)| {
        let within = (0..3).flat_map(|row| system.iter().map(move |word| word << (row * v)));
        within.chain((0..v).flat_map(|step| across(class, step))).collect()
    });
    let bose =
        (0..2).flat_map(|class| (0..v).map(move |step| (class, step))).map(|(class, step)| {
            let offsets = [0, step, 2 * step + class];
            let pairs = (0..v).flat_map(|x| (0..x).map(move |y| (x, y, (x + y) * v.div_ceil(2))));
            let triples = pairs.flat_map(|(x, y, middle)| {
                let at = move |row: usize, x| at(row, x + offsets[row]);
                (0..3).map(move |row| at(row, x) | at(row, y) | at((row + 1 + class) % 3, middle))
            });
            triples.chain(across(class, step)).collect()
        });
    copied.chain(bose).collect()
}

/// A large set by search: a Steiner system with one triple from each orbit of a field's
/// translations, on the field and two more points, and its translates (Denniston 1974).
fn translates(work: &mut Work, n: usize) -> Step<Option<Vec<Vec<Word>>>> {
    let field = (matches!(n % 6, 1 | 3) && n >= 7).then(|| Field::new(n - 2)).flatten();
    let Some(field) = field else { return Ok(None) };
    let on_all = |images: Permutation| beside(&images, &identity(2));
    let times = |by| (0..field.q).map(|x| field.mul(x, by) as u8).collect();
    let shifts = Vec::from_iter((0..field.q).map(|by| on_all(field.shift(by))));
    // Multipliers shorten the search. An even number of them would allow only Schreiber's systems.
    for count in (1..field.q).rev().filter(|count| count % 2 == 1 && (field.q - 1) % count == 0) {
        let factors = (0..count).map(|k| field.exp(k * (field.q - 1) / count));
        let multipliers = Vec::from_iter(factors.map(|by| on_all(times(by))));
        if let Some(system) = base_system(work, &shifts, &multipliers)? {
            let colour =
                |shift: &Permutation| system.iter().map(|&word| image(shift, word)).collect();
            return Ok(Some(shifts.iter().map(colour).collect()));
        }
    }
    Ok(None)
}

/// A Steiner system that the multipliers keep, with one triple from each orbit of the shifts.
fn base_system(
    work: &mut Work,
    shifts: &[Permutation],
    multipliers: &[Permutation],
) -> Step<Option<Vec<Word>>> {
    let n = shifts.len() as u32 + 2;
    if binomial(n, 2) as usize * 4 / 3 > MOST_COLUMNS * multipliers.len() {
        return Ok(None);
    }
    let images = |maps: &[Permutation], word| Set::from_iter(maps.iter().map(|m| image(m, word)));
    let least = |maps: &[Permutation], word| maps.iter().map(|map| image(map, word)).min();
    let (mut columns, mut rows) = (Set::default(), Vec::new());
    for word in subsets(first(n), 3).filter(|&word| least(multipliers, word) == Some(word)) {
        let orbit = images(multipliers, word);
        work.spend(IMAGE_TICKS * (orbit.len() * (shifts.len() + 8)) as u64)?;
        let pairs = Set::from_iter(orbit.iter().flat_map(|&word| subsets(word, 2)));
        let classes = Set::from_iter(orbit.iter().map(|&word| least(shifts, word)));
        let own = subsets(word, 2).map(|pair| least(multipliers, pair));
        let own = own.chain(classes.iter().copied().min());
        let own = Vec::from_iter(own.map(|column| columns.insert_full(column).0));
        if (pairs.len(), classes.len()) == (3 * orbit.len(), orbit.len()) {
            rows.push((word, own));
        }
    }
    let bases = Matrix::partition(work, &rows, columns.len(), COVER_TICKS)?;
    Ok(bases.map(|bases| bases.into_iter().flat_map(|word| images(multipliers, word)).collect()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::space::Space;
    use crate::testing::{is_code, work};

    #[test]
    fn the_colours_are_disjoint_codes_and_some_lengths_have_a_large_set() {
        let covered = |n: u32| {
            let colours = triple_systems(n)?;
            assert!(colours.iter().all(|colour| is_code(Space { n, w: 3, lambda: 1 }, colour)));
            let all = colours.concat();
            assert_eq!(all.iter().collect::<Set<_>>().len(), all.len());
            Some(all.len())
        };
        assert_eq!((6..40).filter_map(covered).count(), 24);
        assert_eq!([9, 24, 25].map(covered), [Some(84), Some(2024), Some(2300)]);
    }

    #[test]
    fn the_search_finds_the_large_sets_that_exist() {
        for seed in 0..3 {
            let covered = |n: u32| {
                let colours = large_set(&mut work(seed), n).unwrap()?;
                assert!(colours.iter().all(|colour| is_code(Space { n, w: 3, lambda: 1 }, colour)));
                Some((colours.len(), Set::from_iter(colours.concat()).len()))
            };
            assert_eq!(
                [7, 9, 11, 12, 13].map(covered),
                [None, Some((7, 84)), None, Some((11, 220)), Some((11, 286))]
            );
            // By multipliers, and by tripling.
            assert_eq!([21, 31].map(covered), [Some((19, 1330)), Some((29, 4495))]);
            assert_eq!([26, 27].map(covered), [Some((25, 2600)), Some((25, 2925))]);
        }
    }
}
