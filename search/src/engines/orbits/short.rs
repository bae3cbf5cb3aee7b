//! Orbits shorter than the group. Each has a word that an element of prime order fixes, so it is
//! enough to list the words fixed by one such element of each class.

use fearless_simd::Simd;

use super::fixed::{Fixed, Subgroup};
use super::{Limits, Orbit, Sample};
use crate::algebra::symmetry::Symmetry;
use crate::base::Set;
use crate::base::Step;
use crate::base::part;
use crate::kernel::Row;
use crate::work::Work;

/// The most subgroups of composite order that one listing tries.
const LARGER: u64 = 16;
/// The share of the effort that each of those gets, so that several have a turn.
const LARGER_SHARE: f64 = 0.06;

#[inline(always)]
pub(super) fn list<R: Row, S: Simd>(
    simd: S,
    work: &mut Work,
    group: &Symmetry,
    limits: Limits,
) -> Step<Sample> {
    let (mut classes, mut deadline) = (group.prime_classes(work), work.ticks() + limits.effort);
    let (mut orbits, mut sampled, mut larger) = (Set::default(), Vec::<Subgroup<R>>::new(), 0);
    loop {
        let left = deadline.saturating_sub(work.ticks());
        // A sample would miss the few very short orbits, which larger subgroups list in full.
        let (generators, effort) =
            match (classes.pop(), sampled.get(work.dice.below(sampled.len()))) {
                (Some(element), _) => (vec![element.clone()], left / (classes.len() as u64 + 1)),
                (None, Some(subgroup)) if larger == 0 || (larger < LARGER && left > 0) => {
                    if larger == 0 {
                        deadline = work.ticks() + limits.effort / 4;
                    }
                    larger += 1;
                    (subgroup.enlarged(group, &mut work.dice), part(limits.effort, LARGER_SHARE))
                }
                _ => break,
            };
        let mut fixed = Fixed::<R>::new(work, group, generators)?;
        if !sampled.iter().any(|known| known.is_like(&fixed.subgroup))
            && !fixed.list(simd, work, effort, &mut orbits)?
        {
            sampled.push(fixed.subgroup);
        }
    }
    let mut orbits: Vec<Orbit> = orbits.into_iter().collect();
    let (exact, total) = (sampled.is_empty() && orbits.len() <= limits.orbits, orbits.len());
    if orbits.len() > limits.orbits {
        work.dice.shuffle(&mut orbits);
        orbits.truncate(limits.orbits);
    }
    Ok(Sample { orbits, exact, total })
}
