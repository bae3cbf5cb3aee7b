//! Orbits as long as the group, by orderly generation.
//!
//! A partial word is the greatest of its images, and grows by ever lower points. One pass over the
//! group checks that, and finds the points that would bring no conflict with an image. The search
//! goes level by level, so that a level that is too wide can be sampled.

use fearless_simd::Simd;

use super::images::{BLOCK, Block, Images};
use super::level::{CHILD_TICKS, MOST_WAYS, Node, PARENT_TICKS, affordable, thin, without_lowest};
use super::{Limits, Orbit, Sample};
use crate::algebra::permutation::inverse;
use crate::algebra::symmetry::Symmetry;
use crate::base::Step;
use crate::base::bits::choose;
use crate::base::space::Space;
use crate::kernel::{Lanes, Row};
use crate::work::Work;

/// The ticks for one entry of the tables.
const TABLE_TICKS: usize = 2;
/// The ticks for each block of pairs that a child is tested against.
const TEST_TICKS: usize = 8;
/// The effort left is split evenly over the levels that remain, counting at most this many.
const MOST_LEVELS: u32 = 7;
/// A level is this wide even with no effort left, so that some words may be finished.
const LEAST_WIDTH: usize = 16;
/// Many words are not the greatest of their orbit, so this many are tried for each that is wanted.
const SURPLUS: usize = 4;

/// The elements other than the identity, each paired with its inverse. A word shares equally many
/// points with its images under both.
struct Pairs<R> {
    /// A block of elements, then one of their inverses, and so on.
    images: Images<R>,
    /// The points that each pair fixes.
    fixed: Vec<Block<R>>,
    lambda: u32,
}

#[inline(always)]
pub(super) fn list<R: Row, S: Simd>(
    simd: S,
    work: &mut Work,
    group: &Symmetry,
    limits: Limits,
) -> Step<Sample> {
    let (w, mut pairs) = (work.space.w, Pairs::<R>::new(work.space, group));
    work.spend((TABLE_TICKS * group.order() * group.degree()) as u64)?;
    let test_ticks = Block::<R>::COST * TEST_TICKS;
    let open = R::narrow(work.space.mask()) & !pairs.barred();
    let (mut level, mut exact) = (vec![node(R::ZERO, open, w)], true);
    let deadline = work.ticks() + limits.effort;
    for needed in (0..w).rev() {
        // Few words conflict early, so the last levels need most of the effort.
        let share = deadline.saturating_sub(work.ticks()) / u64::from(MOST_LEVELS.min(needed + 1));
        let most = if needed == 0 { SURPLUS * limits.orbits } else { usize::MAX };
        let width = affordable(share, test_ticks * pairs.fixed.len())
            .max(LEAST_WIDTH)
            .min(work.most_words());
        let ways = Vec::from_iter(
            (0..work.space.n).map(|open| choose(open, needed).min(MOST_WAYS) as f32),
        );
        let ways = |node: &Node<R>, point: R| ways[(node.open & point.below()).weight() as usize];
        exact &= thin(work, &mut level, width.min(most), ways);
        let mut children = Vec::new();
        for Node { word, mut next, open, stands_for } in level {
            let mut ticks = PARENT_TICKS + pairs.images.follow(simd, word);
            while next != R::ZERO {
                let point = next.lowest();
                next = next ^ point;
                let (child, blocks) = pairs.test(simd, word | point, open & point.below(), needed);
                children.extend(child.map(|child| Node { stands_for, ..child }));
                ticks += CHILD_TICKS + test_ticks * blocks;
            }
            work.spend(ticks as u64)?;
        }
        level = children;
    }
    exact &= level.len() <= limits.orbits;
    let total = level.iter().map(|node| f64::from(node.stands_for)).sum::<f64>() as usize;
    if level.len() > limits.orbits {
        work.dice.shuffle(&mut level);
        level.truncate(limits.orbits);
    }
    let size = group.order() as u32;
    let orbits = level.iter().map(|node| Orbit { word: node.word.widen(), size }).collect();
    Ok(Sample { orbits, exact, total })
}

/// A point can come next only if the rest of the `needed` ones are open below it.
#[inline(always)]
fn node<R: Row>(word: R, open: R, needed: u32) -> Node<R> {
    Node {
        word,
        next: without_lowest(open, needed.saturating_sub(1) as usize),
        open,
        stands_for: 1.0,
    }
}

impl<R: Row> Pairs<R> {
    #[inline(never)]
    fn new(space: Space, group: &Symmetry) -> Self {
        let pairs = group.elements().iter().skip(1).map(|forth| (forth, inverse(forth)));
        let pairs = Vec::from_iter(pairs.filter(|(forth, back)| *forth <= back));
        let mut fixed = vec![Block::EMPTY; pairs.len().div_ceil(BLOCK)];
        let mut images = Images::new(space.n, space.w, 2 * fixed.len());
        // Some pairs come again, to fill the last block.
        for (at, (forth, back)) in (0..BLOCK * fixed.len()).zip(pairs.iter().cycle()) {
            let (place, fixed) = (at + at / BLOCK * BLOCK, &mut fixed[at / BLOCK].0[at % BLOCK]);
            for (point, (&to, &from)) in forth.iter().zip(back).enumerate() {
                images.give(point, place, R::ONE.shifted(to.into()));
                images.give(point, place + BLOCK, R::ONE.shifted(from.into()));
                *fixed = *fixed | R::narrow((usize::from(to) == point).into()).shifted(point);
            }
        }
        Self { images, fixed, lambda: space.lambda }
    }

    /// The points that conflict with their own images.
    fn barred(&self) -> R {
        let fixed = self.fixed.iter().flat_map(|block| block.0).filter(|_| self.lambda == 0);
        fixed.fold(R::ZERO, |all, fixed| all | fixed)
    }

    /// The node of a word that has one more point than the one followed: `None` if an image is greater,
    /// or fewer than `needed` points stay open. Also gives the blocks that it took to tell.
    #[inline(always)]
    fn test<S: Simd>(
        &self,
        simd: S,
        word: R,
        mut open: R,
        needed: u32,
    ) -> (Option<Node<R>>, usize) {
        let splat = |row: R| <R::Lanes<S>>::splat(simd, row);
        let (own, most) = (splat(word), splat(R::narrow(self.lambda.into())));
        let [old, new] = self.images.beside(word.lowest()).map(|blocks| blocks.as_chunks::<2>().0);
        for (block, ((old, new), fixed)) in old.iter().zip(new).zip(&self.fixed).enumerate() {
            let (mut barred, mut greater) = (splat(R::ZERO), splat(R::ZERO));
            for at in Block::<R>::starts(simd) {
                let forth = old[0].load(simd, at) | new[0].load(simd, at);
                let back = old[1].load(simd, at) | new[1].load(simd, at);
                let shared = (own & forth).weights();
                let once = (shared ^ most).if_zero(forth | back | fixed.load(simd, at));
                let twice = ((shared + splat(R::ONE)) ^ most).if_zero(forth & back);
                barred = barred | once | twice;
                greater = greater | forth.if_above(own, own) | back.if_above(own, own);
            }
            // The word's own points are never open, so they are free to say that an image is greater.
            let barred = (barred & splat(open) | greater).union();
            open = open & !barred;
            if barred & word != R::ZERO || open.weight() < needed {
                return (None, block + 1);
            }
        }
        (Some(node(word, open, needed)), self.fixed.len())
    }
}
