//! Orbits shorter than the group. Each has a word that an element of prime order fixes, so they
//! are listed as unions of that element's cycles, for one element of each class.

use cwc_codes::Word;

use super::{Limits, Orbit, Sample};
use crate::field::prime_of;
use crate::kernel::Row;
use crate::search::{Search, Step};
use crate::symmetry::permutation::{Permutation, cycles, image, inverse, order, then};
use crate::symmetry::{Set, Symmetry};

#[inline(always)]
pub(super) fn list<R: Row>(search: &mut Search, group: &Symmetry, limits: Limits) -> Step<Sample> {
    let (classes, deadline) = (classes(search, group)?, search.ticks() + limits.effort);
    let (mut orbits, mut exact) = (Set::default(), true);
    for (done, element) in classes.iter().enumerate() {
        let effort = deadline.saturating_sub(search.ticks()) / (classes.len() - done) as u64;
        let cycles = Cycles::<R>::new(search, group, element)?;
        exact &= cycles.unite(search, effort, &mut orbits)?;
    }
    let mut orbits: Vec<Orbit> = orbits.into_iter().collect();
    if orbits.len() > limits.orbits {
        search.dice.shuffle(&mut orbits);
        orbits.truncate(limits.orbits);
        exact = false;
    }
    Ok(Sample { orbits, exact })
}

/// A generator of one subgroup of prime order from each conjugacy class, the largest orders first.
fn classes<'a>(search: &mut Search, group: &'a Symmetry) -> Step<Vec<&'a Permutation>> {
    let (elements, mut classes) = (group.elements(), Vec::new());
    let mut seen = vec![false; group.order()];
    let inverses: Vec<Permutation> = group.generators().iter().map(|g| inverse(g)).collect();
    for (index, element) in elements.iter().enumerate() {
        if seen[index] {
            continue;
        }
        let order = order(element);
        let mut stack = Vec::from_iter((prime_of(order) == Some(order)).then(|| element.clone()));
        classes.extend(stack.first().map(|_| (order, element)));
        while let Some(member) = stack.pop() {
            let place = elements.get_index_of(&member).unwrap_or(0);
            if !std::mem::replace(&mut seen[place], true) {
                let pairs = inverses.iter().zip(group.generators());
                stack.extend(pairs.map(|(back, forth)| then(&then(back, &member), forth)));
                if place == index {
                    let powers = |power: &Permutation| Some(then(power, element));
                    stack.extend(std::iter::successors(Some(member), powers).take(order - 1));
                }
            }
            search.charge(60 + 2 * element.len() as u64);
        }
        search.spend(50 + 4 * element.len() as u64)?;
    }
    classes.sort_by_key(|&(order, _)| std::cmp::Reverse(order));
    Ok(classes.into_iter().map(|(_, element)| element).collect())
}

/// An element's cycles, and their images under one element of each coset of its subgroup.
struct Cycles<R> {
    cycles: Vec<R>,
    /// By cycle, then coset. The cosets that permute the cycles come first.
    images: Vec<R>,
    cosets: usize,
    permuting: usize,
    /// For each cycle, the weights that it and the later ones can add up to, as bits.
    sums: Vec<Word>,
}

impl<R: Row> Cycles<R> {
    fn new(search: &mut Search, group: &Symmetry, element: &Permutation) -> Step<Self> {
        let w = search.space.w;
        let cycles: Vec<Word> = cycles(element).filter(|cycle| cycle.count_ones() <= w).collect();
        let (mut seen, mut rows) = (vec![false; group.order()], Vec::new());
        for (mut place, leader) in group.elements().iter().enumerate() {
            if seen[place] {
                continue;
            }
            while !std::mem::replace(&mut seen[place], true) {
                let next = then(element, &group.elements()[place]);
                place = group.elements().get_index_of(&next).unwrap_or(0);
            }
            let row: Vec<Word> = cycles.iter().map(|&cycle| image(leader, cycle)).collect();
            rows.push((!row.iter().all(|cycle| cycles.contains(cycle)), row));
        }
        rows.sort_by_key(|&(moves, _)| moves);
        search.spend((group.order() * (60 + 4 * element.len())) as u64)?;
        let mut sums: Vec<Word> = vec![1; cycles.len() + 1];
        for (at, cycle) in cycles.iter().enumerate().rev() {
            sums[at] = sums[at + 1] | sums[at + 1] << cycle.count_ones();
        }
        let images = (0..cycles.len()).flat_map(|at| rows.iter().map(move |row| row.1[at]));
        Ok(Self {
            images: images.map(R::narrow).collect(),
            cycles: cycles.into_iter().map(R::narrow).collect(),
            cosets: rows.len(),
            permuting: rows.partition_point(|&(moves, _)| !moves),
            sums,
        })
    }

    /// The cycles from `from` on that leave a weight that later ones can fill.
    #[inline(always)]
    fn fitting(&self, from: usize, room: u32) -> impl Iterator<Item = usize> {
        (from..self.cycles.len()).filter(move |&at| {
            let rest = room.checked_sub(self.cycles[at].weight());
            rest.is_some_and(|rest| self.sums[at + 1] >> rest & 1 == 1)
        })
    }

    /// Adds cycles level by level, sampling a level that is too wide. Returns whether none was.
    #[inline(always)]
    fn unite(&self, search: &mut Search, effort: u64, orbits: &mut Set<Orbit>) -> Step<bool> {
        let (w, lambda, deadline) = (search.space.w, search.space.lambda, search.ticks() + effort);
        let (mut level, mut exact) = (vec![(R::ZERO, 0)], true);
        let mut parent = vec![R::ZERO; self.cosets];
        while !level.is_empty() {
            let count = |&(word, from): &(R, usize)| self.fitting(from, w - word.weight()).count();
            let total: usize = level.iter().map(count).sum();
            let share = deadline.saturating_sub(search.ticks()) / 3;
            let width = (share / (30 + self.cosets as u64)).max(32) as usize;
            let width = width.min(search.most_words());
            exact &= total <= width;
            let mut children = Vec::new();
            for (word, from) in level {
                let (mut ticks, mut ready) = (20 + 3 * (self.cycles.len() - from), false);
                for at in self.fitting(from, w - word.weight()) {
                    if total > width && search.dice.below(total) >= width {
                        continue;
                    }
                    if !std::mem::replace(&mut ready, true) {
                        ticks += self.gather(word, &mut parent);
                    }
                    let (child, moved) = (word | self.cycles[at], self.of(at));
                    let images = || parent.iter().zip(moved).map(|(&old, &new)| old | new);
                    // An image that shares too much must in the end be the word itself.
                    let closed = !child & !R::ONE.shifted(self.cycles[at].last()).below();
                    let doomed = |(coset, image): (usize, R)| {
                        (coset < self.permuting && image > child)
                            || ((image & child).weight() > lambda
                                && ((image | child).weight() > w || image & closed != R::ZERO))
                    };
                    let fails = images().enumerate().position(doomed);
                    ticks += 10 + 3 * fails.unwrap_or(self.cosets) / 2;
                    if fails.is_none() && child.weight() < w {
                        children.push((child, at + 1));
                    } else if fails.is_none() {
                        let size = self.cosets / images().filter(|&image| image == child).count();
                        let word = images().fold(child, R::max).widen();
                        orbits.insert(Orbit { word, size: size as u32 });
                        ticks += 40 + self.cosets;
                    }
                }
                search.spend(ticks as u64)?;
            }
            level = children;
        }
        Ok(exact)
    }

    #[inline(always)]
    fn of(&self, cycle: usize) -> &[R] {
        &self.images[cycle * self.cosets..][..self.cosets]
    }

    /// Writes the images of a union of cycles, and returns the ticks that it took.
    #[inline(always)]
    fn gather(&self, word: R, images: &mut [R]) -> usize {
        images.fill(R::ZERO);
        let mut ticks = self.cycles.len();
        for at in (0..self.cycles.len()).filter(|&at| self.cycles[at] & word != R::ZERO) {
            images.iter_mut().zip(self.of(at)).for_each(|(image, &new)| *image = *image | new);
            ticks += 5 + self.cosets / 6;
        }
        ticks
    }
}
