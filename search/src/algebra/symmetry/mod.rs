//! Permutation groups that are small enough to list, and ways to draw them.

mod action;
mod ambient;
mod choice;
mod classes;
mod climb;
mod cosets;
mod draw;
mod element;
pub(crate) mod mathieu;
mod name;
mod resize;
#[cfg(test)]
mod tests;
mod transitive;
mod walk;

use cwc_codes::{Group, Word};

use crate::algebra::permutation::{self, Permutation};
use crate::base::Set;
use crate::base::dice::Dice;
use crate::work::Work;
pub(crate) use choice::{any_subgroup, for_cores, related};
pub(crate) use draw::{Orders, fresh, subgroup_near};
pub(crate) use name::mix;
pub(crate) use resize::resized;
pub(crate) use transitive::transitive;
pub(crate) use walk::{from_nothing, relatives};

/// The largest order that is ever listed.
pub(crate) const MOST: usize = 12_000;
/// The subgroup that stands in for a larger group keeps much of it, yet is quick to list.
const STAND_IN: Orders = Orders { least: MOST / 50, most: MOST / 4 };
/// The ticks for looking up a product, besides one for each point.
const PRODUCT_TICKS: u64 = 50;

#[derive(Clone, Debug)]
pub(crate) struct Symmetry {
    generators: Vec<Permutation>,
    /// The identity first, then breadth first.
    elements: Set<Permutation>,
    /// At `element * generators + generator`: that element, followed by that generator.
    next: Vec<u32>,
    /// For each element but the identity, the earlier element and the generator that make it.
    tree: Vec<(u32, u32)>,
}

impl Symmetry {
    pub fn trivial(n: u32) -> Self {
        let elements = [permutation::identity(n as usize)].into_iter().collect();
        Self { generators: Vec::new(), elements, next: Vec::new(), tree: Vec::new() }
    }

    /// `None` if the group has more than `most` elements.
    pub fn generate(
        work: &mut Work,
        n: usize,
        generators: Vec<Permutation>,
        most: usize,
    ) -> Option<Self> {
        let mut group = Self { generators, ..Self::trivial(n as u32) };
        let (mut done, mut product) = (0, permutation::identity(n));
        while done < group.order() {
            for (generator, at) in group.generators.iter().zip(0..) {
                for (image, &point) in product.iter_mut().zip(&group.elements[done]) {
                    *image = generator[usize::from(point)];
                }
                let known = group.elements.get_index_of(&product);
                let index = known.unwrap_or_else(|| {
                    group.tree.push((done as u32, at));
                    group.elements.insert_full(product.clone()).0
                });
                group.next.push(index as u32);
                work.charge(PRODUCT_TICKS + n as u64);
            }
            if group.order() > most {
                return None;
            }
            done += 1;
        }
        Some(group)
    }

    /// The group as listed, or some large subgroup of it if it has too many elements.
    pub fn within(work: &mut Work, group: &Group) -> Option<Self> {
        let generators = group.generators();
        let n = generators.first()?.len();
        Self::generate(work, n, generators.to_vec(), MOST).or_else(|| {
            let mut element = |dice: &mut Dice| permutation::product(generators, dice);
            draw::grow(work, n, &mut element, STAND_IN)
        })
    }

    pub fn degree(&self) -> usize {
        self.elements[0].len()
    }

    pub fn order(&self) -> usize {
        self.elements.len()
    }

    pub fn generators(&self) -> &[Permutation] {
        &self.generators
    }

    pub fn elements(&self) -> &Set<Permutation> {
        &self.elements
    }

    /// The place of one of its elements.
    fn index(&self, element: &Permutation) -> usize {
        self.elements.get_index_of(element).unwrap_or(0)
    }

    /// `None` for the trivial group.
    pub fn group(&self) -> Option<Group> {
        Group::new(self.degree() as u32, self.generators.clone()).ok().filter(|_| self.order() > 1)
    }

    /// The image of `word` under each element.
    #[inline(always)]
    pub fn images(&self, word: Word) -> impl Iterator<Item = Word> {
        self.elements.iter().map(move |element| permutation::image(element, word))
    }

    /// The distinct images, ascending.
    pub fn orbit(&self, word: Word) -> Vec<Word> {
        let mut orbit: Vec<Word> = self.images(word).collect();
        orbit.sort_unstable();
        orbit.dedup();
        orbit
    }

    /// The orbits on the points, by rising least point.
    pub fn parts(&self) -> Vec<Word> {
        let (mut parts, mut rest) = (Vec::new(), crate::base::bits::first(self.degree() as u32));
        while rest != 0 {
            let point = rest.trailing_zeros() as usize;
            let part = self.elements.iter().fold(0, |part, element| part | 1 << element[point]);
            parts.push(part);
            rest &= !part;
        }
        parts
    }

    /// The most points that an element other than the identity fixes.
    pub fn most_fixed(&self) -> usize {
        let fixed =
            |images: &Permutation| images.iter().zip(0..).filter(|(to, from)| *to == from).count();
        self.elements.iter().skip(1).map(fixed).max().unwrap_or(0)
    }
}
