//! A level of a search tree whose children are points, and how to sample it.

use crate::kernel::Row;
use crate::work::Work;

/// The ticks for weighing a child, and for one that is drawn.
const WEIGH_TICKS: usize = 2;
const DRAW_TICKS: usize = 15;
/// The ticks for a parent, and for a child besides its tests.
pub(super) const PARENT_TICKS: usize = 20;
pub(super) const CHILD_TICKS: usize = 15;

/// Counts of words stop here, so that their products fit a float.
pub(super) const MOST_WAYS: f64 = 1e18;

#[derive(Clone, Copy)]
pub(super) struct Node<R> {
    pub word: R,
    /// The points to try next.
    pub next: R,
    /// The points that may come at all.
    pub open: R,
    /// The nodes of the whole level that it stands for.
    pub stands_for: f32,
}

#[inline(always)]
pub(super) fn without_lowest<R: Row>(row: R, count: usize) -> R {
    (0..count).fold(row, |rest, _| rest ^ rest.lowest())
}

/// The children that `ticks` pay for, if testing one against the whole group takes `test_ticks`.
pub(super) fn affordable(ticks: u64, test_ticks: usize) -> usize {
    ticks as usize / (DRAW_TICKS + PARENT_TICKS + CHILD_TICKS + 3 * test_ticks / 2)
}

/// Leaves at most `width` children, and returns whether that is all of them. A child is as likely
/// as the words that it may lead to, which `ways` guesses from its parent and its point.
#[inline(always)]
pub(super) fn thin<R: Row>(
    work: &mut Work,
    level: &mut Vec<Node<R>>,
    width: usize,
    ways: impl Fn(&Node<R>, R) -> f32,
) -> bool {
    let total: usize = level.iter().map(|node| node.next.weight() as usize).sum();
    if total <= width {
        return true;
    }
    let children = |node: Node<R>| {
        let rests = std::iter::successors(Some(node.next), |&rest| Some(rest ^ rest.lowest()));
        rests.take_while(|&rest| rest != R::ZERO).map(R::lowest)
    };
    let mut weights = Vec::with_capacity(total);
    for node in level.iter() {
        weights.extend(children(*node).map(|point| node.stands_for * ways(node, point)));
    }
    // Children that outweigh a stride are sure to stay, and the others share the rest of the width.
    let mut stride = weights.iter().map(|&weight| f64::from(weight)).sum::<f64>() / width as f64;
    let light = weights.iter().map(|&weight| f64::from(weight)).filter(|&weight| weight < stride);
    let (count, sum) = light.fold((0, 0.0), |(count, sum), weight| (count + 1, sum + weight));
    stride = (sum / width.saturating_sub(total - count).max(1) as f64).max(f64::MIN_POSITIVE);
    let (mut kept, mut weights) = (Vec::with_capacity(width), weights.into_iter());
    let mut credit = stride * work.dice.below(1 << 20) as f64 / f64::from(1 << 20);
    for &node in level.iter() {
        for (next, weight) in children(node).zip(&mut weights) {
            let weight = f64::from(weight).min(stride);
            credit += weight;
            if credit >= stride {
                credit -= stride;
                kept.push(Node {
                    next,
                    stands_for: (f64::from(node.stands_for) * stride / weight).min(MOST_WAYS)
                        as f32,
                    ..node
                });
            }
        }
    }
    work.charge((WEIGH_TICKS * total + DRAW_TICKS * kept.len()) as u64);
    *level = kept;
    false
}
