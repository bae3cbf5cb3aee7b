//! Carries a group over to a few more points, or a few less.

use cwc_codes::Word;

use super::{MOST, Symmetry};
use crate::algebra::permutation::{Permutation, beside, identity};
use crate::base::bits::points;
use crate::work::Work;

/// An orbit of up to this many points may be made into fixed points.
pub(super) const SHORT: u32 = 5;
/// The ticks for looking at an element.
const ELEMENT_TICKS: u64 = 5;

/// New points are fixed. A point is dropped from the shortest orbit, with all that moves it.
pub(crate) fn resized(work: &mut Work, group: &Symmetry, n: usize) -> Option<Symmetry> {
    if let Some(more) = n.checked_sub(group.degree()) {
        let generators = group.generators.iter().map(|images| beside(images, &identity(more)));
        return Symmetry::generate(work, n, generators.collect(), MOST);
    }
    let shortest = group.parts().into_iter().min_by_key(|part| part.count_ones())?;
    let point = shortest.trailing_zeros() as u8;
    let without = |images: &Permutation| {
        let others = images.iter().filter(|&&image| image != point);
        others.map(|&image| image - u8::from(image > point)).collect()
    };
    let fixing = group.elements.iter().filter(|images| images[usize::from(point)] == point);
    let mut fixing: Vec<Permutation> = fixing.map(without).collect();
    work.charge(ELEMENT_TICKS * (group.order() + fixing.len() * group.degree()) as u64);
    // Random elements generate a group in few steps.
    work.dice.shuffle(&mut fixing);
    let mut part = Symmetry::trivial(group.degree() as u32 - 1);
    for element in fixing {
        if !part.elements.contains(&element) {
            let generators = part.generators.iter().cloned().chain([element]).collect();
            part = Symmetry::generate(work, part.degree(), generators, MOST)?;
        }
    }
    resized(work, &part, n)
}

/// What the group does off an orbit, whose points then stay fixed.
pub(super) fn stilled(work: &mut Work, group: &Symmetry, orbit: Word) -> Option<Symmetry> {
    let mut generators = group.generators.clone();
    for images in &mut generators {
        points(orbit).for_each(|point| images[point] = point as u8);
    }
    Symmetry::generate(work, group.degree(), generators, MOST)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::work;

    #[test]
    fn the_fano_planes_group_loses_what_moves_a_dropped_point() {
        let generators = vec![vec![1, 2, 3, 4, 5, 6, 0], vec![0, 1, 4, 3, 2, 6, 5]];
        let fano = Symmetry::generate(&mut work(1), 7, generators, MOST).unwrap();
        let at = |n| resized(&mut work(1), &fano, n).unwrap();
        let facts = [9, 7, 6, 5].map(at).map(|group| (group.degree(), group.order()));
        assert_eq!(facts, [(9, 168), (7, 168), (6, 24), (5, 4)]);
    }
}
