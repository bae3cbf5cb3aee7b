//! A group as the catalogue has it: named, and on just the points that it moves.

use std::sync::Arc;

use cwc_codes::{Cell, Group, Word};

use super::Traits;
use crate::algebra::permutation::{Permutation, beside, identity, orbits};
use crate::algebra::symmetry::{MOST, Symmetry, mix};
use crate::base::Allowance;
use crate::base::bits::points;
use crate::base::space::Space;
use crate::kernel::Backend;
use crate::work::Work;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Entry {
    /// The same for conjugate groups, whatever their fixed points. A group that is too large to
    /// list has a name for each way of writing it.
    pub name: u64,
    pub traits: Traits,
    /// One permutation of its degree after another.
    pub generators: Arc<[u8]>,
}

impl Entry {
    /// `None` for the trivial group.
    pub fn of(group: &Group) -> Option<Self> {
        let (order, generators) = (group.order(), group.generators());
        if order > MOST as u128 {
            let traits = Traits::new(generators, u32::try_from(order).unwrap_or(u32::MAX), 0);
            let entry = Self::new(0, traits, generators);
            let name = entry.generators.iter().fold(0, |name, &image| mix(name, image.into()));
            return Some(Self { name, ..entry });
        }
        let (n, allowance) = (generators.first()?.len(), Allowance::new(u64::MAX, 0, &|_| true));
        let work =
            &mut Work::new(Space { n: n as u32, w: 1, lambda: 0 }, Backend::best(), 0, allowance);
        let group = Symmetry::generate(work, n, generators.to_vec(), MOST).filter(|_| order > 1)?;
        let name = group.name(work);
        Some(Self::listed(work, &group, name, Traits::of(&group)))
    }

    pub(crate) fn listed(work: &mut Work, group: &Symmetry, name: u64, traits: Traits) -> Self {
        Self::new(name, traits, &group.lean_generators(work))
    }

    fn new(name: u64, traits: Traits, generators: &[Permutation]) -> Self {
        let moved: Word = orbits(generators).into_iter().filter(|part| part.count_ones() > 1).sum();
        let place = |point: u8| (moved & ((1 << point) - 1)).count_ones() as u8;
        let images = generators.iter().flat_map(|all| points(moved).map(|point| place(all[point])));
        Self { name, traits, generators: images.collect() }
    }

    /// On `n` points, of which the last are fixed. `None` if it has more, or is not made of
    /// permutations.
    pub fn on(&self, n: u32) -> Option<Group> {
        let degree = Some(self.traits.degree).filter(|&degree| degree > 1 && n <= Cell::MAX_N)?;
        let fixed = identity(n.checked_sub(degree)? as usize);
        let own = self.generators.chunks(degree as usize).map(<[u8]>::to_vec).collect();
        let own = Group::new(degree, own).ok().filter(|own| !own.generators().is_empty())?;
        Group::new(n, own.generators().iter().map(|all| beside(all, &fixed)).collect()).ok()
    }

    /// Whether it is small enough to list.
    pub(crate) fn is_listed(&self) -> bool {
        self.traits.order as usize <= MOST
    }

    pub(crate) fn symmetry(&self, work: &mut Work) -> Option<Symmetry> {
        let n = work.space.n;
        Symmetry::generate(work, n as usize, self.on(n)?.generators().to_vec(), MOST)
    }
}
