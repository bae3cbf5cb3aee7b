//! A name that conjugate groups share, and others all but never do.
//!
//! The classes of elements and the *orbitals*, which are the orbits on ordered pairs of points,
//! colour each other in turn. The name is a hash of the colours. Fixed points play no part.

use super::Symmetry;
use super::classes::Classes;
use crate::algebra::permutation::{MOST_POINTS, cycles, then};
use crate::base::bits::points;
use crate::work::Work;

const ROUNDS: usize = 2;
/// With more classes than this, their products would take longer than all the rest.
const MOST_MULTIPLIED: usize = 96;
/// The ticks for a pair of points and a generator, for a point of a class, and for a product.
const PAIR_TICKS: usize = 3;
const POINT_TICKS: usize = 14;
const PRODUCT_TICKS: usize = 3;

pub(super) struct Colouring {
    pub name: u64,
    /// Each element's. A permutation that normalises the group keeps them.
    pub colours: Vec<u64>,
}

struct Orbital {
    colour: u64,
    /// The orbitals of its first point with itself, of its second, and of the pair reversed.
    kin: [usize; 3],
}

impl Symmetry {
    pub fn name(&self, work: &mut Work) -> u64 {
        self.colouring(work).name
    }

    pub(super) fn colouring(&self, work: &mut Work) -> Colouring {
        let Classes { of, firsts } = self.classes(work);
        let (labels, mut orbitals) = self.orbitals();
        let marks = Vec::from_iter(firsts.iter().map(|&(first, _)| self.marks(first, &labels)));
        let square = |&(first, _): &(usize, usize)| {
            of[self.index(&then(&self.elements[first], &self.elements[first]))] as usize
        };
        let squares = Vec::from_iter(firsts.iter().map(square));
        let mut colours = Vec::from_iter(firsts.iter().map(|&(_, size)| mix(size as u64, 1)));
        let mut refine = |colours: &mut Vec<u64>| {
            let old = colours.clone();
            let inherit = |own: &Orbital| {
                own.kin.iter().fold(own.colour, |c, &at| mix(c, orbitals[at].colour))
            };
            let mut new = Vec::from_iter(orbitals.iter().map(inherit));
            for ((colour, marks), &square) in colours.iter_mut().zip(&marks).zip(&squares) {
                let met = marks.iter().map(|&(at, mark)| mix(mark, orbitals[at].colour));
                *colour = mix(mix(*colour, old[square]), sum(met));
                marks
                    .iter()
                    .for_each(|&(at, mark)| new[at] = new[at].wrapping_add(mix(mark, *colour)));
            }
            orbitals.iter_mut().zip(new).for_each(|(orbital, colour)| orbital.colour = colour);
        };
        let spread =
            |colours: &[u64]| Vec::from_iter(of.iter().map(|&class| colours[class as usize]));
        (0..ROUNDS).for_each(|_| refine(&mut colours));
        if firsts.len() <= MOST_MULTIPLIED {
            let all = spread(&colours);
            for (colour, &(first, _)) in colours.iter_mut().zip(&firsts) {
                let products = self.multiplier(first).0.into_iter().map(|at| all[at as usize]);
                *colour = mix(*colour, sum(products.zip(&all).map(|(ab, &b)| mix(ab, b))));
            }
            work.charge((PRODUCT_TICKS * firsts.len() * self.order()) as u64);
        }
        (0..ROUNDS).for_each(|_| refine(&mut colours));
        let (n, width) = (self.degree(), self.generators.len());
        work.charge((PAIR_TICKS * n * n * width + POINT_TICKS * n * firsts.len()) as u64);
        Colouring { name: sum(colours.iter().map(|&c| mix(c, 2))), colours: spread(&colours) }
    }

    /// The orbital of each pair (p, q) at pn + q, and the orbitals.
    fn orbitals(&self) -> (Vec<u16>, Vec<Orbital>) {
        let n = self.degree();
        let (mut labels, mut firsts, mut stack) = (vec![u16::MAX; n * n], Vec::new(), Vec::new());
        for (p, q) in (0..n).flat_map(|p| (0..n).map(move |q| (p, q))) {
            if labels[p * n + q] == u16::MAX {
                let (label, mut size) = (firsts.len() as u16, 0);
                labels[p * n + q] = label;
                stack.push((p, q));
                while let Some((p, q)) = stack.pop() {
                    size += 1;
                    for images in &self.generators {
                        let (p, q) = (usize::from(images[p]), usize::from(images[q]));
                        if std::mem::replace(&mut labels[p * n + q], label) == u16::MAX {
                            stack.push((p, q));
                        }
                    }
                }
                firsts.push((p, q, size));
            }
        }
        let orbital = |(p, q, size): (usize, usize, u64)| {
            let [own, kin @ ..] =
                [(p, q), (p, p), (q, q), (q, p)].map(|(p, q)| usize::from(labels[p * n + q]));
            let alike = 2 * u64::from(own == kin[0]) + u64::from(own == kin[2]);
            Orbital { colour: mix(size, alike), kin }
        };
        let orbitals = firsts.into_iter().map(orbital).collect();
        (labels, orbitals)
    }

    /// For each orbital that has a moved point and its image, a hash of those points' cycles.
    fn marks(&self, element: usize, labels: &[u16]) -> Vec<(usize, u64)> {
        let (n, images) = (self.degree(), &self.elements[element]);
        let (mut all, mut count) = ([0u32; MOST_POINTS], 0);
        for cycle in cycles(images) {
            let length = cycle.count_ones();
            for point in points(cycle) {
                if length > 1 || self.generators.iter().any(|g| usize::from(g[point]) != point) {
                    let label = labels[point * n + usize::from(images[point])];
                    (all[count], count) = (u32::from(label) << 8 | length, count + 1);
                }
            }
        }
        all[..count].sort_unstable();
        let runs = all[..count].chunk_by(|a, b| a >> 8 == b >> 8);
        let mark = |run: &[u32]| sum(run.iter().map(|&entry| mix((entry & 0xff).into(), 3)));
        runs.map(|run| ((run[0] >> 8) as usize, mark(run))).collect()
    }
}

/// Scrambles two numbers, so that sums of the results seldom agree by chance.
pub(crate) fn mix(first: u64, second: u64) -> u64 {
    let product =
        u128::from(first ^ 0x243f_6a88_85a3_08d3) * u128::from(second ^ 0x9e37_79b9_7f4a_7c15);
    product as u64 ^ (product >> 64) as u64
}

fn sum(values: impl Iterator<Item = u64>) -> u64 {
    values.fold(0, u64::wrapping_add)
}
