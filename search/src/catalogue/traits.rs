//! The plain features of a group, and how often groups with such features win.

use crate::algebra::permutation::{Permutation, orbits};
use crate::algebra::symmetry::Symmetry;
use crate::base::options::Options;

/// Those of a group on the points that it moves.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Traits {
    pub degree: u32,
    /// At most `u32::MAX`, whatever it really is.
    pub order: u32,
    pub orbits: u32,
    /// The most points that an element other than the identity fixes.
    pub most_fixed: u32,
    /// Whether it was drawn as a subgroup of M24.
    pub is_mathieu: bool,
}

/// A group is no use with more fixed points than this, besides a sixteenth of the length.
const MOST_IDLE: u32 = 6;

impl Traits {
    pub(crate) fn of(group: &Symmetry) -> Self {
        Self::new(group.generators(), group.order() as u32, group.most_fixed() as u32)
    }

    /// `most_fixed` counts the points that the whole group fixes.
    pub(super) fn new(generators: &[Permutation], order: u32, most_fixed: u32) -> Self {
        let lengths = Vec::from_iter(orbits(generators).into_iter().map(|part| part.count_ones()));
        let idle = lengths.iter().filter(|&&length| length == 1).count() as u32;
        let (degree, orbits) = (lengths.iter().sum::<u32>() - idle, lengths.len() as u32 - idle);
        let most_fixed = most_fixed.saturating_sub(idle);
        Self { degree, order, orbits, most_fixed, is_mathieu: false }
    }

    /// Rounded, so that groups of about the same likelihood agree. It keeps the order's parity.
    pub fn kind(self) -> Self {
        let (doublings, step) = (self.order.max(2).ilog2(), self.degree.div_ceil(10).max(1));
        Self {
            order: (3 << (doublings - 1) & !1) + self.order % 2,
            orbits: if self.orbits <= 4 { self.orbits } else { self.orbits / 3 * 3 + 2 },
            most_fixed: self.most_fixed / step * step + step / 2,
            ..self
        }
    }

    /// Whether shallow races sell the group short. With an odd order, or next to no fixed points,
    /// it has few of the short orbits that are listed first. A subgroup of M24 needs all its orbits.
    pub fn starts_slowly(self) -> bool {
        self.order % 2 == 1 || self.most_fixed <= 1 || self.is_mathieu
    }

    /// The degrees of the groups that may serve a length.
    pub fn degrees(n: u32) -> std::ops::RangeInclusive<u32> {
        n.saturating_sub(MOST_IDLE + n / 16)..=n
    }

    /// From 0 to 1: how likely the group is to give one of the best codes of `size` words on `n`
    /// points. The factors follow the races of 2,000 groups in each of twelve cells.
    pub fn likelihood(self, n: u32, size: usize, options: &Options) -> f64 {
        let (order, size) = (f64::from(self.order), size.max(8) as f64);
        let least = (size / options.code_orbits as f64).clamp(2.0, 200.0);
        if !Self::degrees(n).contains(&self.degree) || order < least {
            return 0.0;
        }
        let peak = (options.order_peak * size.sqrt()).min(size / 3.0);
        let by_order =
            1.0 / (order / peak + peak / order - 1.0) / (1.0 + square(order / size / 2.0));
        let idle = n - self.degree;
        let spare = self.orbits.saturating_sub(self.degree.div_ceil(self.order.max(1)));
        let by_orbits =
            1.0 / (1.0 + 0.3 * f64::from(spare)) / (1.0 + square(f64::from(idle) / 7.0));
        if self.is_mathieu {
            return by_order * by_orbits;
        }
        let fixed = f64::from(self.most_fixed.saturating_add(idle)) / f64::from(n);
        let by_fixed = match fixed / options.fixed_points {
            ..=1.0 => 1.0 / (1.0 + square(square(fixed / 0.3))),
            _ => 0.02,
        };
        // A word conflicts with its image under an involution far more often than with others.
        let by_parity = if self.order % 2 == 1 { 1.0 } else { 0.7 };
        by_order * by_orbits * by_fixed * by_parity
    }
}

fn square(x: f64) -> f64 {
    x * x
}
