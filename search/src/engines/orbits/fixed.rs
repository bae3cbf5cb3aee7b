//! The words that a subgroup fixes: unions of its *atoms*, which are its orbits on the points.

use cwc_codes::Word;

use super::Orbit;
use crate::algebra::permutation::{Permutation, image, orbits, some_power, then};
use crate::algebra::symmetry::Symmetry;
use crate::base::Set;
use crate::base::Step;
use crate::base::dice::Dice;
use crate::engines::Work;
use crate::kernel::Row;

/// A level may take one part in this many of the effort left, since the number of levels is unknown.
const SHARES: u64 = 3;
/// A level is this wide even with no effort left, so that some words may be finished.
const LEAST_WIDTH: u64 = 32;
/// The ticks that a child is expected to take besides one a coset, which sets the width of a level.
const CHILD_ESTIMATE: u64 = 30;
/// The ticks for a partial word, and for each atom that might extend it.
const PARENT_TICKS: usize = 20;
const ATOM_TICKS: usize = 3;
/// The ticks for recording an orbit, besides one a coset.
const ORBIT_TICKS: usize = 40;

/// A subgroup's atoms, and their images under one element of each of its cosets.
pub(super) struct Fixed<R> {
    generators: Vec<Permutation>,
    /// By falling greatest point, so that a union's last atom decides least of its value.
    atoms: Vec<R>,
    /// By atom, then coset. The cosets that permute the atoms come first.
    images: Vec<R>,
    cosets: usize,
    /// An element of each coset that permutes the atoms.
    permuting: Vec<usize>,
    /// For each atom, the weights that it and the later ones can add up to, as bits.
    sums: Vec<Word>,
}

impl<R: Row> Fixed<R> {
    #[inline(never)]
    pub fn new(work: &mut Work, group: &Symmetry, generators: Vec<Permutation>) -> Step<Self> {
        let mut atoms = orbits(&generators);
        atoms.retain(|atom| atom.count_ones() <= work.space.w);
        let (mut seen, mut rows, mut stack) = (vec![false; group.order()], Vec::new(), Vec::new());
        for (place, leader) in group.elements().iter().enumerate() {
            if seen[place] {
                continue;
            }
            stack.push(place);
            while let Some(member) = stack.pop() {
                if !std::mem::replace(&mut seen[member], true) {
                    let next =
                        generators.iter().map(|first| then(first, &group.elements()[member]));
                    stack.extend(next.filter_map(|next| group.elements().get_index_of(&next)));
                }
            }
            let row: Vec<Word> = atoms.iter().map(|&atom| image(leader, atom)).collect();
            rows.push((!row.iter().all(|atom| atoms.contains(atom)), row, place));
        }
        rows.sort_by_key(|row| row.0);
        work.spend(cosets_ticks(group))?;
        let mut sums: Vec<Word> = vec![1; atoms.len() + 1];
        for (at, atom) in atoms.iter().enumerate().rev() {
            sums[at] = sums[at + 1] | sums[at + 1] << atom.count_ones();
        }
        let images = (0..atoms.len()).flat_map(|at| rows.iter().map(move |row| row.1[at]));
        Ok(Self {
            images: images.map(R::narrow).collect(),
            atoms: atoms.into_iter().map(R::narrow).collect(),
            cosets: rows.len(),
            permuting: rows.iter().filter(|row| !row.0).map(|row| row.2).collect(),
            generators,
            sums,
        })
    }

    /// Generators of a slightly larger subgroup, or of this one again.
    pub fn enlarged(&self, group: &Symmetry, dice: &mut Dice) -> Vec<Permutation> {
        let element = &group.elements()[dice.pick(&self.permuting).unwrap_or(0)];
        self.generators.iter().cloned().chain([some_power(element, dice)]).collect()
    }

    pub fn is_like(&self, other: &Self) -> bool {
        self.atoms == other.atoms
    }

    /// The atoms from `from` on that leave a weight that later ones can fill.
    #[inline(always)]
    fn fitting(&self, from: usize, room: u32) -> impl Iterator<Item = usize> {
        (from..self.atoms.len()).filter(move |&at| {
            let rest = room.checked_sub(self.atoms[at].weight());
            rest.is_some_and(|rest| self.sums[at + 1] >> rest & 1 == 1)
        })
    }

    /// Adds atoms level by level, sampling a level that is too wide. Returns whether none was.
    #[inline(always)]
    pub fn list(&self, work: &mut Work, effort: u64, orbits: &mut Set<Orbit>) -> Step<bool> {
        let (w, lambda, deadline) = (work.space.w, work.space.lambda, work.ticks() + effort);
        let (mut level, mut exact) = (vec![(R::ZERO, 0)], true);
        let mut parent = vec![R::ZERO; self.cosets];
        while !level.is_empty() {
            let count = |&(word, from): &(R, usize)| self.fitting(from, w - word.weight()).count();
            let total: usize = level.iter().map(count).sum();
            let share = deadline.saturating_sub(work.ticks()) / SHARES;
            let width = (share / (CHILD_ESTIMATE + self.cosets as u64)).max(LEAST_WIDTH) as usize;
            let width = width.min(work.most_words());
            exact &= total <= width;
            let mut children = Vec::new();
            for (word, from) in level {
                let (mut ticks, mut ready) =
                    (PARENT_TICKS + ATOM_TICKS * (self.atoms.len() - from), false);
                for at in self.fitting(from, w - word.weight()) {
                    if total > width && work.dice.below(total) >= width {
                        continue;
                    }
                    if !std::mem::replace(&mut ready, true) {
                        ticks += self.gather(word, &mut parent);
                    }
                    let (child, moved) = (word | self.atoms[at], self.of(at));
                    let images = || parent.iter().zip(moved).map(|(&old, &new)| old | new);
                    // An image that shares too much must in the end be the word itself.
                    let closed = !child & !R::ONE.shifted(self.atoms[at].last()).below();
                    let doomed = |(coset, image): (usize, R)| {
                        (coset < self.permuting.len() && image > child)
                            || ((image & child).weight() > lambda
                                && ((image | child).weight() > w || image & closed != R::ZERO))
                    };
                    let fails = images().enumerate().position(doomed);
                    ticks += test_ticks(fails.unwrap_or(self.cosets));
                    if fails.is_none() && child.weight() < w {
                        children.push((child, at + 1));
                    } else if fails.is_none() {
                        let size = self.cosets / images().filter(|&image| image == child).count();
                        let word = images().fold(child, R::max).widen();
                        orbits.insert(Orbit { word, size: size as u32 });
                        ticks += ORBIT_TICKS + self.cosets;
                    }
                }
                work.spend(ticks as u64)?;
            }
            level = children;
        }
        Ok(exact)
    }

    #[inline(always)]
    fn of(&self, atom: usize) -> &[R] {
        &self.images[atom * self.cosets..][..self.cosets]
    }

    /// Writes the images of a union of atoms, and returns the ticks that it took.
    #[inline(always)]
    fn gather(&self, word: R, images: &mut [R]) -> usize {
        images.fill(R::ZERO);
        let mut ticks = self.atoms.len();
        for at in (0..self.atoms.len()).filter(|&at| self.atoms[at] & word != R::ZERO) {
            images.iter_mut().zip(self.of(at)).for_each(|(image, &new)| *image = *image | new);
            ticks += union_ticks(self.cosets);
        }
        ticks
    }
}

/// The ticks for splitting the group into cosets: a product and a look-up for each element.
fn cosets_ticks(group: &Symmetry) -> u64 {
    (group.order() * (60 + 4 * group.degree())) as u64 + 1000
}

/// The ticks for testing a child against this many of its images.
#[inline(always)]
fn test_ticks(images: usize) -> usize {
    10 + 3 * images / 2
}

/// The ticks for adding an atom to every image, several cosets at a time.
#[inline(always)]
fn union_ticks(cosets: usize) -> usize {
    5 + cosets / 6
}
