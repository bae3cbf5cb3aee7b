//! Orbits as long as the group, by orderly generation.
//!
//! A partial word is the greatest of its images, and grows by ever lower points. One pass over the
//! group finds all the points that keep it so and bring no conflict with an image. The search goes
//! level by level, so that a level that is too wide can be sampled evenly.

use std::hint::select_unpredictable;

use super::{Limits, Orbit, Sample};
use crate::algebra::permutation::inverse;
use crate::algebra::symmetry::Symmetry;
use crate::base::Step;
use crate::engines::Work;
use crate::kernel::Row;

/// The ticks for one element in one pass.
const PASS: u64 = 3;
/// The ticks for one entry of the tables, and for one child's lot when a level is thinned.
const TABLE_TICKS: u64 = 5;
const THIN_TICKS: u64 = 3;
/// The ticks that a child is expected to take besides its pass, which sets the width of a level.
const CHILD_ESTIMATE: u64 = 30;
/// A level may take one part in this many of the effort left, or more when fewer levels remain.
const MOST_SHARES: u64 = 4;
/// A level is this wide even with no effort left, so that some words may be finished.
const LEAST_WIDTH: u64 = 16;

/// The ticks for the images of a word of `depth` points, several elements at a time.
#[inline(always)]
fn parent_ticks(depth: u32, order: usize) -> u64 {
    20 + u64::from(depth) * order as u64 / 6
}

/// The ticks for adding a point to every image, and for a pass over `passed` of them.
#[inline(always)]
fn child_ticks(order: usize, passed: usize) -> u64 {
    25 + order as u64 / 4 + PASS * passed as u64
}

#[derive(Clone, Copy)]
struct Node<R> {
    word: R,
    /// The points that may come next.
    next: R,
    /// The points that bring no conflict, and so may come later.
    open: R,
}

/// An element other than the identity.
#[derive(Clone, Copy)]
struct Element<R> {
    inverse: usize,
    fixed: R,
    /// The points that it moves up.
    raised: R,
}

struct Tables<R> {
    n: usize,
    elements: Vec<Element<R>>,
    /// By point, then element: the point's image.
    moved: Vec<R>,
    /// By element, then point: the points that it moves to that point or above.
    reaching: Vec<R>,
}

#[inline(always)]
pub(super) fn list<R: Row>(work: &mut Work, group: &Symmetry, limits: Limits) -> Step<Sample> {
    let (w, lambda) = (work.space.w, work.space.lambda);
    let tables = Tables::<R>::new(group);
    let (order, all) = (tables.elements.len(), R::narrow(work.space.mask()));
    work.spend(TABLE_TICKS * (order * tables.n) as u64)?;
    let (mut parent, mut images) = (vec![R::ZERO; order], vec![R::ZERO; order]);
    let (root, _) = tables.expand(R::ZERO, all, &images, lambda);
    let (mut level, mut exact, deadline) = (vec![root], true, work.ticks() + limits.effort);
    for depth in 1..w {
        // Few words conflict early, so the last levels need most of the effort.
        let share = deadline.saturating_sub(work.ticks()) / u64::from(w - depth).min(MOST_SHARES);
        let width = (share / (CHILD_ESTIMATE + PASS * order as u64))
            .clamp(LEAST_WIDTH, work.most_words() as u64);
        exact &= thin(work, &mut level, width as usize);
        let mut children = Vec::new();
        for node in level {
            parent.fill(R::ZERO);
            for point in crate::base::bits::points(node.word.widen()) {
                let moved = &tables.moved[point * order..][..order];
                parent.iter_mut().zip(moved).for_each(|(image, &to)| *image = *image | to);
            }
            let (mut next, mut ticks) = (node.next, parent_ticks(depth, order));
            while next != R::ZERO {
                let point = next.lowest();
                next = next ^ point;
                let moved = &tables.moved[point.first() * order..][..order];
                for ((image, &old), &to) in images.iter_mut().zip(&parent).zip(moved) {
                    *image = old | to;
                }
                let open = node.open & point.below();
                let (mut child, passed) = tables.expand(node.word | point, open, &images, lambda);
                // A point can come next only if enough open points lie below it.
                let mut high = child.open;
                (depth + 1..w).for_each(|_| high = high ^ high.lowest());
                child.next = child.next & high;
                if child.next != R::ZERO {
                    children.push(child);
                }
                ticks += child_ticks(order, passed);
            }
            work.spend(ticks)?;
        }
        level = children;
    }
    exact &= thin(work, &mut level, limits.orbits);
    let size = group.order() as u32;
    let orbits = level.iter().flat_map(|node| {
        let last = crate::base::bits::points(node.next.widen());
        last.map(move |point| Orbit { word: node.word.widen() | 1 << point, size })
    });
    Ok(Sample { orbits: orbits.collect(), exact })
}

/// Leaves about `width` children, drawn evenly. Returns whether all were kept.
#[inline(always)]
fn thin<R: Row>(work: &mut Work, level: &mut Vec<Node<R>>, width: usize) -> bool {
    let total: usize = level.iter().map(|node| node.next.weight() as usize).sum();
    if total > width {
        work.charge(THIN_TICKS * total as u64);
        level.retain_mut(|node| {
            let mut rest = node.next;
            while rest != R::ZERO {
                if work.dice.below(total) >= width {
                    node.next = node.next ^ rest.lowest();
                }
                rest = rest ^ rest.lowest();
            }
            node.next != R::ZERO
        });
    }
    total <= width
}

impl<R: Row> Tables<R> {
    fn new(group: &Symmetry) -> Self {
        let (n, others) = (group.degree(), || group.elements().iter().skip(1));
        let bit = |point: u8| R::narrow(1 << point);
        let (mut elements, mut reaching) = (Vec::new(), Vec::new());
        for images in others() {
            let back = inverse(images);
            let select = |test: fn(u8, u8) -> bool| {
                let points = (0..n as u8).filter(|&point| test(images[usize::from(point)], point));
                points.fold(R::ZERO, |set, point| set | bit(point))
            };
            elements.push(Element {
                inverse: group.elements().get_index_of(&back).map_or(0, |index| index - 1),
                fixed: select(|image, point| image == point),
                raised: select(|image, point| image > point),
            });
            let start = reaching.len();
            reaching.resize(start + n + 1, R::ZERO);
            for point in (0..n).rev() {
                reaching[start + point] = reaching[start + point + 1] | bit(back[point]);
            }
        }
        let moved = (0..n).flat_map(|point| others().map(move |images| bit(images[point])));
        Self { n, elements, moved: moved.collect(), reaching }
    }

    /// The node of a word with these images, and the number of elements that it took to find.
    #[inline(always)]
    fn expand(&self, word: R, mut open: R, images: &[R], lambda: u32) -> (Node<R>, usize) {
        let mut next = open;
        let rows = self.elements.iter().zip(images).zip(self.reaching.chunks_exact(self.n + 1));
        for (index, ((element, &image), reaching)) in rows.enumerate() {
            let shared = (word & image).weight();
            let once = select_unpredictable(shared == lambda, image | element.fixed, R::ZERO);
            let twice = select_unpredictable(shared + 1 == lambda, image, R::ZERO);
            open = open & !(once | (twice & images[element.inverse]));
            let ahead = if word == image {
                element.raised
            } else {
                // The word leads its image at `top`. A point sent there leaves the rest to decide.
                let top = (word ^ image).last();
                let (there, above) = (reaching[top], reaching[top + 1]);
                let loses = (word | (there ^ above)) < (image | R::ONE.shifted(top));
                select_unpredictable(loses, there, above)
            };
            next = next & open & !ahead;
            if next == R::ZERO {
                return (Node { word, next, open }, index);
            }
        }
        (Node { word, next, open }, images.len())
    }
}
