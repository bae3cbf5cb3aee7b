//! Automorphisms and isomorphisms, by singling out points and refining, as nauty does for graphs.
//!
//! Only the points are coloured and branched on, so a node costs a pass over the words and no
//! graph is built. Every permutation is checked against the words before it is used.

mod colouring;
mod orbits;

use self::colouring::{Colouring, Incidence};
pub(super) use self::orbits::point_orbits;
use self::orbits::{fixing, orbit};
use super::effort::Effort;
use crate::group::permute;
use crate::{Code, Word};

/// Permuting a word and looking it up takes about this many steps.
const STEPS_PER_LOOKUP: usize = 64;
/// Finding elements that fix a point takes about this many steps, for each point and generator.
const STEPS_PER_FIXING: usize = 64;

pub(super) struct Symmetry {
    pub generators: Vec<Vec<u8>>,
    /// The orbit of each point of the base under the elements that fix those before it.
    indices: Vec<u32>,
}

/// One way down to a colouring in which all points differ. Any other leaf with the same traces
/// gives a permutation to try.
struct Path {
    /// A colouring for each level, and the leaf.
    nodes: Vec<Colouring>,
    /// The point singled out at each level.
    base: Vec<u8>,
}

/// Looks in the tree of `to` for the image of the path of `from`.
struct Search<'a> {
    from: &'a Code,
    path: &'a Path,
    to: &'a Code,
    incidence: &'a Incidence,
    effort: &'a mut Effort,
}

impl Path {
    fn first(incidence: &Incidence, effort: &mut Effort) -> Option<Self> {
        let (mut node, mut path) =
            (incidence.root(effort)?, Self { nodes: Vec::new(), base: Vec::new() });
        while let Some(colour) = node.target() {
            let point = node.class(colour)[0];
            // Only colliding hashes could lead back to a point.
            if path.base.contains(&point) {
                return None;
            }
            let child = incidence.single_out(&node, point, None, effort)?;
            path.nodes.push(std::mem::replace(&mut node, child));
            path.base.push(point);
        }
        path.nodes.push(node);
        Some(path)
    }

    /// The points of `node` that could be the image of the base point of `level`.
    fn candidates(&self, level: usize, node: &Colouring) -> Vec<u8> {
        node.class(self.nodes[level].colours[usize::from(self.base[level])])
    }
}

impl Symmetry {
    pub fn of(code: &Code, effort: &mut Effort) -> Option<Self> {
        let incidence = &Incidence::of(code);
        let path = &Path::first(incidence, effort)?;
        let mut search = Search { from: code, path, to: code, incidence, effort };
        let (mut generators, mut indices) = (Vec::new(), Vec::new());
        // From the bottom up, so that all generators so far fix the base above the level.
        for (level, &point) in path.base.iter().enumerate().rev() {
            let (node, mut failed): (_, Word) = (&path.nodes[level], 0);
            for image in path.candidates(level, node) {
                if orbit(image, &generators) & (failed | 1 << point) != 0 {
                    continue;
                }
                // Points in the same words, or in none, are common, and need no search.
                let mut swap: Vec<u8> = (0..code.cell().n()).map(|point| point as u8).collect();
                swap.swap(point.into(), image.into());
                let found = if search.maps(&swap)? {
                    Some(swap)
                } else {
                    search.below(level, node, image, &generators)?
                };
                match found {
                    Some(images) => generators.push(images),
                    None => failed |= 1 << image,
                }
            }
            indices.push(orbit(point, &generators).count_ones());
        }
        Some(Self { generators, indices })
    }

    /// In decimal.
    pub fn order(&self) -> String {
        let mut digits = vec![1];
        for &index in &self.indices {
            let mut carry = 0;
            for digit in &mut digits {
                carry += *digit * index;
                (*digit, carry) = (carry % 10, carry / 10);
            }
            while carry > 0 {
                digits.push(carry % 10);
                carry /= 10;
            }
        }
        digits.iter().rev().map(u32::to_string).collect()
    }
}

/// A permutation that maps `from` onto `to`, which have the same length, weight and size.
/// `Some(None)` if there is none.
pub(super) fn mapping(from: &Code, to: &Code, steps: u64) -> Option<Option<Vec<u8>>> {
    if from.words() == to.words() {
        return Some(Some((0..from.cell().n()).map(|point| point as u8).collect()));
    }
    let (effort, incidence) = (&mut Effort(steps), &Incidence::of(to));
    let path = &Path::first(&Incidence::of(from), effort)?;
    let root = incidence.root(effort)?;
    if root.trace != path.nodes[0].trace {
        return Some(None);
    }
    // The group only prunes, so the search can do without.
    let known = Symmetry::of(to, &mut Effort(steps)).map(|symmetry| symmetry.generators);
    Search { from, path, to, incidence, effort }.at(0, &root, &known.unwrap_or_default())
}

impl Search<'_> {
    /// `known` are automorphisms of `to` that fix the points singled out so far.
    fn at(&mut self, level: usize, node: &Colouring, known: &[Vec<u8>]) -> Option<Option<Vec<u8>>> {
        if level == self.path.base.len() {
            let images = self.path.nodes[level].onto(node);
            return Some(self.maps(&images)?.then_some(images));
        }
        let mut failed: Word = 0;
        for image in self.path.candidates(level, node) {
            if failed >> image & 1 == 0 {
                if let Some(images) = self.below(level, node, image, known)? {
                    return Some(Some(images));
                }
                failed |= orbit(image, known);
            }
        }
        Some(None)
    }

    fn below(
        &mut self,
        level: usize,
        node: &Colouring,
        image: u8,
        known: &[Vec<u8>],
    ) -> Option<Option<Vec<u8>>> {
        let wanted = &self.path.nodes[level + 1].trace;
        let child = self.incidence.single_out(node, image, Some(wanted), self.effort)?;
        if child.trace != *wanted {
            return Some(None);
        }
        self.effort.spend(STEPS_PER_FIXING * known.len() * child.colours.len())?;
        self.at(level + 1, &child, &fixing(image, known))
    }

    fn maps(&mut self, images: &[u8]) -> Option<bool> {
        let has_image =
            |&word: &Word| self.to.words().binary_search(&permute(images, word)).is_ok();
        let mapped = self.from.words().iter().take_while(|word| has_image(word)).count();
        self.effort.spend(STEPS_PER_LOOKUP * (mapped + 1))?;
        Some(mapped == self.from.size())
    }
}
