//! The size of a cell's best construction, by counting. No word is listed, so none is verified.

use cwc_codes::Cell;

use crate::algebra::field::prime_of;
use crate::base::Allowance;
use crate::base::space::Space;
use crate::kernel::Backend;
use crate::roots::planner::{fitted, gather};
use crate::work::Work;

const TICKS: u64 = 400_000_000;
const MEMORY: u64 = 1 << 30;
/// The families count in floats and in 64 bits, both of which are exact up to here.
const MOST_COUNTED: f64 = (1u64 << 40) as f64;
/// More than rounding can have added to a share.
const ROUNDING: f64 = 1e-12;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Counted {
    /// The words that it has at least.
    pub size: u128,
    /// In words, with credit.
    pub construction: String,
}

impl Counted {
    /// The best of the families that `root` builds from, if it passes `known` words. It takes
    /// some tenths of a second.
    pub fn of(cell: Cell, known: u128) -> Option<Self> {
        let space = Space::of(cell.canonical())?;
        let mut best = Self::by_checksum(cell)?;
        let work =
            &mut Work::new(space, Backend::best(), 0, Allowance::new(TICKS, MEMORY, &|_| true));
        let mut offers = gather(space);
        // Those that promise nothing are the quick ones, and must not wait for the large tables.
        offers.sort_by_key(|offer| offer.size > 0.0 && offer.size < offer.ceiling);
        for mut offer in offers {
            if offer.ceiling * offer.kept > best.size.max(known) as f64 && offer.size < MOST_COUNTED
            {
                let Ok(words) = offer.recipe.count(work) else { break };
                // Some choice of the points to delete keeps at least the mean.
                let size = (words * offer.kept * (1.0 - ROUNDING)).ceil() as u128;
                if size > best.size && words < MOST_COUNTED {
                    best = Self {
                        size,
                        construction: fitted(&offer.recipe.describe(), offer.space, space),
                    };
                }
            }
        }
        (best.size > known).then_some(best)
    }

    /// The mean class of Graham and Sloane's checksums, which takes no time.
    pub fn by_checksum(cell: Cell) -> Option<Self> {
        let Space { n, w, lambda } = Space::of(cell.canonical())?;
        let field =
            |least: u32| (least as usize..).find(|&q| prime_of(q).is_some()).map(|q| q as u128);
        let powers = field(n)?.checked_pow(w - lambda - 1);
        let singer = field(n - 1)?
            .checked_pow(w - lambda)
            .zip(field(n - 1))
            .map(|(all, q)| (all - 1) / (q - 1));
        let classes =
            [powers, singer, (w - lambda == 2).then_some(n.into())].into_iter().flatten().min();
        let mut row = vec![1u128; w as usize + 1];
        for _ in w..n {
            (1..row.len()).for_each(|k| row[k] += row[k - 1]);
        }
        let size = classes.map_or(1, |classes| row[w as usize].div_ceil(classes));
        let construction = "the largest class of a checksum (Graham and Sloane 1980)".to_owned();
        Some(Self { size, construction })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn large_constructions_have_their_known_sizes() {
        let size = |cell: &str| Counted::of(cell.parse().unwrap(), 0).unwrap().size;
        assert_eq!(["48,12,16", "64,28,28", "24,8,12"].map(size), [535_095, 1984, 2576]);
        assert!(size("32,4,16") >= 18_783_763 && size("128,4,64") > 1 << 117);
        assert_eq!(Counted::of("24,8,12".parse().unwrap(), 2576), None);
    }
}
