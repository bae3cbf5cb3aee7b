//! One weight of the best cyclic or extended cyclic code of small dimension, or of a coset of it.
//! Among these are the quadratic residue, BCH and Reed–Muller codes of low rate.

use std::cell::RefCell;
use std::rc::Rc;

use cwc_codes::Word;

use super::offer::{Offer, Recipe, parents};
use crate::algebra::ideals::{Cyclic, Ideals, walk};
use crate::base::Step;
use crate::base::bits::{choose, first};
use crate::base::space::Space;
use crate::work::Work;

/// How far a code's length may lie below the cell's, and above it.
const SHORTER: u32 = 3;
const LONGER: u32 = 6;
/// No code that is walked has a greater dimension.
const MOST_DIMENSION: i32 = 29;
/// A good code has up to this many times its even share of the words of one weight.
const UNEVEN: f64 = 8.0;
/// The ticks for the codes of the cell's own length, which fall with each point that it is off.
const EFFORT: u64 = 160_000_000;
/// The ticks for the cosets of one offer, and the dimension of the ideals that they are taken from.
const COSET_EFFORT: u64 = 8_000_000;
const COSET_DIMENSION: usize = 12;

/// The codes of one odd length, which all its offers share once one has found them.
type Family = Rc<RefCell<Option<(Ideals, Vec<Cyclic>)>>>;

struct Slice {
    family: Family,
    /// The cyclic length. The space has one more point if the code is extended.
    length: u32,
    space: Space,
    effort: u64,
    chosen: Option<Choice>,
}

struct Choice {
    code: Cyclic,
    /// Whether the word of all ones is added to the code.
    has_ones: bool,
    /// That of the coset, or 0 for the code itself.
    leader: Word,
}

pub(super) fn offers(wanted: Space) -> Vec<Offer> {
    // Checksums are far better at d = 4, and a linear code has no light words.
    if wanted.half() < 3 || wanted.w + 2 < 2 * wanted.half() {
        return Vec::new();
    }
    let mut lengths =
        Vec::from_iter(wanted.n.saturating_sub(SHORTER + 1).max(7)..=(wanted.n + LONGER).min(127));
    lengths.retain(|length| length % 2 == 1);
    let off = |length: u32| length.abs_diff(wanted.n).min((length + 1).abs_diff(wanted.n));
    lengths.sort_by_key(|&length| off(length));
    let mut offers = Vec::new();
    for length in lengths {
        let (family, effort) = (Family::default(), EFFORT / u64::from(1 + 2 * off(length)));
        for space in [length, length + 1].into_iter().flat_map(|n| parents(wanted, n)) {
            let share = choose(space.n, space.w) / 2f64.powi(space.n as i32 - 1);
            let ceiling = space.bound().min(UNEVEN * share * 2f64.powi(MOST_DIMENSION));
            let slice = Slice { family: family.clone(), length, space, effort, chosen: None };
            // There may be no such code, so it promises nothing.
            offers.push(Offer::new(wanted, space, (0.0, ceiling), slice));
        }
    }
    offers
}

impl Slice {
    /// The weights in the even code of the words that serve: as they are, or complemented.
    fn weights(&self, has_ones: bool) -> Vec<u32> {
        let Space { n, w, .. } = self.space;
        let both = [Some(w), has_ones.then_some(n - w)].into_iter().flatten();
        both.filter(|&weight| weight <= self.length).collect()
    }

    /// Whether the code keeps its distance with the word of all ones. With no parity bit, words of
    /// one weight are all in the even code or all outside it.
    fn takes_ones(&self, code: &Cyclic) -> bool {
        let heaviest = code.weights.iter().rposition(|&words| words > 0).unwrap_or(0) as u32;
        self.space.n == self.length || self.space.n - heaviest >= 2 * self.space.half()
    }
}

impl Recipe for Slice {
    fn count(&mut self, work: &mut Work) -> Step<f64> {
        let family = self.family.clone();
        let known = &mut *family.borrow_mut();
        if known.is_none() {
            let mut ideals = Ideals::new(work, self.length);
            let codes = ideals.codes(work, 2 * self.space.half(), self.effort)?;
            *known = Some((ideals, codes));
        }
        let Some((ideals, codes)) = known else { return Ok(0.0) };
        let size = |code: &Cyclic| -> u64 {
            self.weights(self.takes_ones(code))
                .iter()
                .map(|&weight| code.weights[weight as usize])
                .sum()
        };
        let Some(best) = codes.iter().max_by_key(|code| size(code)) else { return Ok(0.0) };
        let mut choice = (size(best), best, 0);
        let (widest, deadline) =
            (codes.iter().max_by_key(|code| code.dimension), work.ticks() + COSET_EFFORT);
        for code in widest.into_iter().filter(|code| 4 << code.dimension < COSET_EFFORT) {
            let (basis, weights) = (ideals.basis(code.ideals), self.weights(self.takes_ones(code)));
            for leader in ideals.coset_leaders(work, code.ideals, COSET_DIMENSION)? {
                let mut counts = [0; Word::BITS as usize + 1];
                walk(work, &basis, leader, |word| {
                    counts[word.count_ones() as usize] += 1;
                    true
                })?;
                let size = weights.iter().map(|&weight| counts[weight as usize]).sum();
                choice = std::cmp::max_by_key((size, code, leader), choice, |own| own.0);
                if work.ticks() > deadline {
                    break;
                }
            }
        }
        let (size, code, leader) = choice;
        self.chosen = Some(Choice { code: code.clone(), has_ones: self.takes_ones(code), leader });
        Ok(size as f64)
    }

    fn list(&mut self, work: &mut Work) -> Step<Vec<Word>> {
        let known = &mut *self.family.borrow_mut();
        let (Some(choice), Some((ideals, _))) = (&self.chosen, known) else {
            return Ok(Vec::new());
        };
        let (weights, Space { n, w, .. }) = (self.weights(choice.has_ones), self.space);
        let (wanted, mut words) = (|word: Word| weights.contains(&word.count_ones()), Vec::new());
        if choice.leader == 0 {
            words = ideals.words(work, choice.code.ideals, wanted)?;
        } else {
            walk(work, &ideals.basis(choice.code.ideals), choice.leader, |word| {
                words.extend(wanted(word).then_some(word));
                true
            })?;
        }
        let complements = words.iter().filter(|_| choice.has_ones).map(|word| word ^ first(n));
        Ok(words.iter().copied().chain(complements).filter(|word| word.count_ones() == w).collect())
    }

    fn describe(&self) -> String {
        let Space { n, w, .. } = self.space;
        let Some(Choice { code, has_ones, leader }) = &self.chosen else {
            return "a cyclic code".into();
        };
        let dimension = code.dimension + usize::from(*has_ones && (n > self.length || w % 2 == 1));
        let kind = if n > self.length { "an extended cyclic" } else { "a cyclic" };
        let coset = if *leader == 0 { "" } else { "a coset of " };
        format!("the words of weight {w} in {coset}{kind} [{n},{dimension}] code (Prange 1957)")
    }
}
