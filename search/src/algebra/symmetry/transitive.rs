//! Draws groups of any order that are transitive on nearly all the points.
//!
//! They are subgroups of a well-known group of the right degree, or of two such acting on a grid.

use super::ambient::{Ambient, m24};
use crate::algebra::field::{Field, prime_of};
use crate::algebra::permutation::{self, Permutation, beside, identity, orbits, some_power};
use crate::work::Work;

/// The points left fixed, and the rows of the grid (0 for any), each as often as it is drawn.
const FIXED: [usize; 12] = [0, 0, 0, 0, 0, 0, 1, 1, 1, 2, 3, 4];
const ROWS: [usize; 9] = [1, 1, 1, 1, 2, 2, 3, 0, 0];
/// The group may have this many orbits on the grid.
const MOST_ORBITS: usize = 3;
/// A symmetric group of greater degree has no word with a short orbit that is a code.
const MOST_SYMMETRIC: usize = 6;
/// The ticks for choosing a grid, for one point of a generator, and for setting up a group.
const CHOICE_TICKS: u64 = 300;
const POINT_TICKS: u64 = 80;
const SETUP_TICKS: u64 = 12_000;
/// The ticks for one element of a field that is tabulated.
const VECTOR_TICKS: u64 = 200;

/// Generators on `n` points. Many draws give none.
pub(crate) fn transitive(work: &mut Work, n: usize) -> Option<Vec<Permutation>> {
    work.charge(CHOICE_TICKS);
    let moved = n.checked_sub(work.dice.pick(&FIXED)?)?;
    let rows = match work.dice.pick(&ROWS)? {
        0 => work.dice.pick(&Vec::from_iter(
            (2..=moved.isqrt()).filter(|&rows| moved.is_multiple_of(rows)),
        ))?,
        rows => Some(rows).filter(|&rows| moved.is_multiple_of(rows) && moved > 2 * rows)?,
    };
    let width = moved / rows;
    work.charge(SETUP_TICKS);
    let (along, across) = (of_degree(work, width)?, of_degree(work, rows)?);
    let count = work.dice.between(2, 3 + usize::from(rows > 1));
    work.charge(POINT_TICKS * (count * n) as u64);
    let dice = &mut work.dice;
    let generator = |_| {
        // A generator that is idle on one side lets the group be the whole product.
        let idle = if rows > 1 { dice.below(4) } else { usize::MAX };
        let [row, column] = [(0, &across), (1, &along)].map(|(side, ambient)| match side == idle {
            true => identity(ambient.degree()),
            false if dice.one_in(2) => ambient.element(dice),
            false => some_power(&ambient.element(dice), dice),
        });
        let grid: Permutation = (0..moved)
            .map(|point| row[point / width] * width as u8 + column[point % width])
            .collect();
        beside(&grid, &identity(n - moved))
    };
    let generators: Vec<Permutation> = (0..count).map(generator).collect();
    (orbits(&generators).len() <= MOST_ORBITS + n - moved).then_some(generators)
}

/// One of the well-known groups on just so many points.
fn of_degree(work: &mut Work, degree: usize) -> Option<Ambient> {
    if degree <= MOST_SYMMETRIC && (degree <= 2 || work.dice.one_in(2)) {
        return Some(Ambient::Symmetric(degree));
    }
    let mut groups = vec![Ambient::Ring(degree)];
    // The primitive groups have far more subgroups, so they are drawn twice as often.
    for _ in 0..2 {
        groups.extend(Field::new(degree).map(Ambient::Line));
        groups.extend(Field::new(degree - 1).map(Ambient::Circle));
    }
    for q in (2..=degree.isqrt()).filter(|&q| prime_of(q).is_some()) {
        let dimension = degree.ilog(q);
        if q.pow(dimension) == degree {
            groups.push(Ambient::Space {
                field: Field::new(q)?,
                dimension,
                triangular: work.dice.one_in(2),
            });
        }
    }
    groups.extend(sporadic(work, degree).map(Ambient::Generated));
    // The vectors of a space up to some of the scalars. Up to all, in the plane, they are a circle.
    let spaces = (2..degree).filter(|&q| prime_of(q).is_some()).flat_map(|q| {
        (2..=degree.ilog(q) + 1)
            .map(move |dimension| (q, dimension, (q.pow(dimension) - 1) / (q - 1)))
    });
    let spaces = spaces.filter(|&(q, dimension, lines)| {
        degree.is_multiple_of(lines)
            && (q - 1).is_multiple_of(degree / lines)
            && (dimension, lines) != (2, degree)
    });
    let spaces: Vec<_> = spaces.collect();
    let lot = work.dice.below(groups.len() + spaces.len());
    let Some(&(q, dimension, _)) = spaces.get(lot) else {
        return Some(groups.swap_remove(lot - spaces.len()));
    };
    work.charge(VECTOR_TICKS * q.pow(dimension) as u64);
    semilinear(q, dimension, degree).map(Ambient::Generated)
}

/// ΓL(k, q) on the logarithms of the vectors modulo `points`: a Singer cycle, the Frobenius
/// map, and the transvection x ↦ x + Tr(x)·a for an a of trace 0.
fn semilinear(q: usize, dimension: u32, points: usize) -> Option<Vec<Permutation>> {
    let field = Field::new(q.pow(dimension))?;
    let trace = |x| (0..dimension).fold(0, |sum, k| field.add(sum, field.pow(x, q.pow(k))));
    let axis = (1..field.q).find(|&a| trace(a) == 0)?;
    let map = |image: &dyn Fn(usize) -> usize| {
        (0..points).map(|log| (field.log(image(field.exp(log))) % points) as u8).collect()
    };
    Some(vec![
        map(&|x| field.mul(x, field.exp(1))),
        map(&|x| field.pow(x, field.p)),
        map(&|x| field.add(x, field.mul(trace(x), axis))),
    ])
}

/// The Mathieu groups: M24 and M12, and what fixes their last points.
fn sporadic(work: &mut Work, degree: usize) -> Option<Vec<Permutation>> {
    /// Three random elements nearly always generate a stabiliser.
    const GENERATORS: usize = 3;
    // Monge's shuffle and the reversal generate M12.
    let monge = (0..12).map(|card| if card < 6 { 2 * card + 1 } else { 22 - 2 * card });
    let mut generators = match degree {
        22..=24 => m24(),
        11..=12 => vec![monge.collect(), (0..12).rev().collect()],
        _ => return None,
    };
    for last in (degree..generators[0].len()).rev() {
        let elements = std::iter::repeat_with(|| permutation::product(&generators, &mut work.dice));
        let fixing = elements.take(20 * last).filter(|element| usize::from(element[last]) == last);
        generators = fixing.take(GENERATORS).map(|element| element[..last].to_vec()).collect();
        generators.first()?;
        work.charge(POINT_TICKS * (GENERATORS * last * last) as u64);
    }
    Some(generators)
}

#[cfg(test)]
mod tests {
    use cwc_codes::Group;

    use super::*;

    #[test]
    fn the_groups_have_their_known_orders() {
        let order = |generators: Vec<Permutation>| {
            Group::new(generators[0].len() as u32, generators).unwrap().order()
        };
        assert_eq!(
            [(2, 4, 15), (3, 3, 26), (4, 3, 21)]
                .map(|(q, k, n)| order(semilinear(q, k, n).unwrap())),
            [20_160, 11_232, 120_960]
        );
        let mathieu = |degree| order(sporadic(&mut crate::testing::work(1), degree).unwrap());
        assert_eq!([11, 12, 22].map(mathieu), [7920, 95_040, 443_520]);
    }
}
