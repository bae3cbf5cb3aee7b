//! The symmetry under which a colouring is sought: a group that keeps every colour, and perhaps
//! shifts that turn one colour into all the others.

use super::colouring::{Colouring, Key};
use crate::algebra::field::Field;
use crate::algebra::permutation::{Permutation, beside, gcd, identity, image, random};
use crate::algebra::symmetry::{MOST, Orders, Symmetry, fresh};
use crate::base::Step;
use crate::base::bits::binomial;
use crate::base::dice::Dice;
use crate::engines::colour::{Cooling, FULL, Graph};
use crate::work::Work;

/// A group is drawn to leave from this many orbits to that many.
const ORBITS: (usize, usize) = (60, 500);
/// The share of the words that may lie in orbits with a conflict, without shifts and with them.
/// With them one colour has a choice among all the shifts of a word, so it can spare far more.
const LOST_SHARES: (f64, f64) = (1.0 / 7.0, 0.9);
const DRAWS: usize = 12;
/// The points that the shifts may leave in place.
const STILL: [usize; 6] = [0, 1, 1, 2, 2, 3];
/// The first and last temperature without shifts, and with them: one colour crystallises far warmer.
const KEEPING: (i32, i32) = (190, 85);
const TURNING: (i32, i32) = (260, 140);
/// The most factor on the sweeps, for a group of at least that order.
const MOST_SWEPT: usize = 2;

pub(super) struct Frame {
    graph: Graph,
    /// Of the group.
    order: usize,
    /// All but the identity.
    shifts: Vec<Permutation>,
}

impl Frame {
    /// A small random group that keeps every colour.
    pub fn keeping(work: &mut Work, (length, weight): Key) -> Step<Option<Self>> {
        let words = binomial(length, weight) as usize;
        for _ in 0..DRAWS {
            let least = work.dice.between(words / ORBITS.1, words / ORBITS.0 / 2).max(2);
            let groups = fresh(work, length as usize, Orders { least, most: 2 * least + 2 }, 2);
            work.poll()?;
            for group in groups {
                if let Some(frame) = Self::new(work, &group, weight, Vec::new())? {
                    return Ok(Some(frame));
                }
            }
        }
        Self::new(work, &Symmetry::trivial(length), weight, Vec::new())
    }

    /// The shifts of a field or a circle on nearly all the points, with some of its multipliers.
    /// They give even colours, and far fewer words are left over than from any other start.
    pub fn turning(work: &mut Work, (length, weight): Key, colours: usize) -> Step<Option<Self>> {
        let n = length as usize;
        let still = match n.checked_sub(colours) {
            Some(still) if STILL.contains(&still) && work.dice.one_in(2) => still,
            _ => work.dice.pick(&STILL).unwrap_or(0),
        };
        let (moved, field) = (n - still, Field::new(n - still));
        let shift = |by| {
            let round = || (0..moved).map(|x| ((x + by) % moved) as u8).collect();
            beside(&field.as_ref().map_or_else(round, |field| field.shift(by)), &identity(still))
        };
        let count = work.dice.between(1, 2);
        let dice = &mut work.dice;
        let draw = |_| beside(&multiplier(moved, field.as_ref(), dice), &random(still, dice));
        let generators = (0..count).map(draw).collect();
        match Symmetry::generate(work, n, generators, MOST) {
            Some(group) => Self::new(work, &group, weight, (1..moved).map(shift).collect()),
            None => Ok(None),
        }
    }

    fn new(
        work: &mut Work,
        group: &Symmetry,
        weight: u32,
        shifts: Vec<Permutation>,
    ) -> Step<Option<Self>> {
        let share = if shifts.is_empty() { LOST_SHARES.0 } else { LOST_SHARES.1 };
        let most_lost = (binomial(group.degree() as u32, weight) as f64 * share) as usize;
        let graph = Graph::new(work, group, &shifts, weight, most_lost)?;
        Ok(graph.map(|graph| Self { graph, order: group.order(), shifts }))
    }

    /// Whether the two are probably the same, up to the order of the points.
    pub fn is_like(&self, other: &Self) -> bool {
        (self.graph.len(), self.shifts.len()) == (other.graph.len(), other.shifts.len())
    }

    /// `worth` has an entry for each colour. Shifts make all colours alike, so then only their
    /// number counts.
    pub fn anneal(&self, work: &mut Work, worth: &[i32], sweeps: i32) -> Step<Colouring> {
        if self.shifts.is_empty() {
            let cooling = Cooling { hot: KEEPING.0, cold: KEEPING.1, sweeps };
            return self.graph.anneal(work, worth, &[], cooling).map(Colouring::listed);
        }
        // One colour has the time of all, and a small graph is swept the more often.
        let sweeps = sweeps * (worth.len() * self.order.min(MOST_SWEPT)) as i32;
        let cooling = Cooling { hot: TURNING.0, cold: TURNING.1, sweeps };
        let base = self.graph.anneal(work, &[FULL], &[], cooling)?.concat();
        let shifted = |shift: &Permutation| base.iter().map(|&word| image(shift, word)).collect();
        Ok(Colouring::listed(self.shifts.iter().map(shifted).chain([base.clone()]).collect()))
    }
}

/// A random automorphism of the shifts.
fn multiplier(moved: usize, field: Option<&Field>, dice: &mut Dice) -> Permutation {
    let Some(field) = field else {
        let units = Vec::from_iter((1..moved).filter(|&unit| gcd(unit, moved) == 1));
        let unit = dice.pick(&units).unwrap_or(1);
        return (0..moved).map(|x| (x * unit % moved) as u8).collect();
    };
    let divisors = Vec::from_iter((1..moved).filter(|step| (moved - 1).is_multiple_of(*step)));
    let factor = field.exp(dice.pick(&divisors).unwrap_or(0));
    let power = field.p.pow(dice.below(moved.ilog(field.p) as usize) as u32);
    (0..moved).map(|x| field.mul(factor, field.pow(x, power)) as u8).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::Set;
    use crate::base::space::Space;
    use crate::testing::{is_code, work};

    /// The most words that a few frames with shifts put in so many colours.
    fn covered((n, w): Key, colours: usize, tries: usize) -> f64 {
        let work = &mut work(1);
        let mut one = || {
            let frame = Frame::turning(work, (n, w), colours).unwrap()?;
            let colouring = frame.anneal(work, &vec![FULL; colours], 100).unwrap();
            let all = colouring.list_all(work).unwrap();
            assert!(all.iter().all(|colour| is_code(Space { n, w, lambda: w - 2 }, colour)));
            assert_eq!(Set::from_iter(all.concat()).len(), all.concat().len());
            Some(colouring.product(&vec![1.0; colours]))
        };
        (0..tries).filter_map(|_| one()).fold(0.0, f64::max)
    }

    #[test]
    fn the_shifts_of_one_colour_are_disjoint_codes() {
        for n in 6..=18 {
            assert!(covered((n, 3), n as usize - 2, 12) > 0.0, "{n}");
        }
    }

    #[test]
    fn they_colour_all_the_quadruples_of_twelve_and_fourteen_points() {
        assert_eq!([covered((12, 4), 11, 60), covered((14, 4), 13, 60)], [495.0, 1001.0]);
    }
}
