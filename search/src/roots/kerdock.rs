//! One weight of the Kerdock and Delsarte–Goethals codes of length 64, or of a light translate.
//! Over Z4 they are the duals of the Preparata and Goethals codes.

use cwc_codes::Word;

use super::offer::{Offer, Recipe, parents};
use super::quaternary::columns;
use crate::base::Step;
use crate::base::bits::first;
use crate::base::space::Space;
use crate::work::Work;

/// The odd m for which the length 2^(m+1) is new: at 16 they are the Nordstrom–Robinson code.
const DEGREE: usize = 5;
const LENGTH: u32 = 2 << DEGREE;
/// The distance of each code, the rows of 2s that it has, and its name.
const CODES: [(u32, usize, &str); 2] = [
    (28, 0, "Kerdock code of length 64 (Kerdock 1972)"),
    (24, DEGREE, "Delsarte-Goethals code of length 64 (Delsarte and Goethals 1975)"),
];
/// A translate flips up to this many of the first points.
const MOST_FLIPS: u32 = 8;
const WORD_TICKS: u64 = 15;
/// The low bit of each symbol.
const LOW: u64 = u64::MAX / 3;

struct Slice {
    weight: u32,
    twos: usize,
    name: &'static str,
    flipped: Word,
}

pub(super) fn offers(wanted: Space) -> Vec<Offer> {
    let fitting = CODES
        .into_iter()
        .filter(|code| (2 * wanted.half()..2 * wanted.half() + 4).contains(&code.0));
    let offers = fitting.flat_map(|(_, twos, name)| {
        parents(wanted, LENGTH).into_iter().map(move |space| {
            let ceiling = space.bound().min(f64::from(1u32 << (2 * DEGREE + 1 + twos)));
            Offer::new(
                wanted,
                space,
                (0.0, ceiling),
                Slice { weight: space.w, twos, name, flipped: 0 },
            )
        })
    });
    offers.filter(|_| wanted.n.abs_diff(LENGTH) <= MOST_FLIPS).collect()
}

impl Slice {
    /// Every word, as the Gray image of a sum of rows.
    fn words(&self, work: &mut Work) -> Step<Vec<Word>> {
        let (columns, mut words) = (columns(DEGREE), vec![0u64]);
        let plus = |a: u64, b: u64| a ^ b ^ (a & b & LOW) << 1;
        for at in 0..=DEGREE + self.twos {
            let (factor, multiples) = if at <= DEGREE { (1, 4) } else { (2, 2) };
            let row =
                columns.iter().rfold(0, |row, column| row << 2 | (factor * column[at]) as u64);
            let next = |word: &u64| Some(plus(*word, row));
            let sums = words
                .iter()
                .flat_map(|&word| std::iter::successors(Some(word), next).take(multiples));
            words = sums.collect();
        }
        work.spend(WORD_TICKS * words.len() as u64)?;
        Ok(words.into_iter().map(|word| (word ^ (word >> 1 & LOW)).into()).collect())
    }
}

impl Recipe for Slice {
    fn count(&mut self, work: &mut Work) -> Step<f64> {
        let words = self.words(work)?;
        let size = |flipped: Word| {
            words.iter().filter(|&word| (word ^ flipped).count_ones() == self.weight).count()
        };
        let best = (0..=MOST_FLIPS)
            .rev()
            .map(|flips| (size(first(flips)), first(flips)))
            .max_by_key(|own| own.0);
        let (size, flipped) = best.unwrap_or_default();
        self.flipped = flipped;
        work.spend(WORD_TICKS * words.len() as u64).map(|()| size as f64)
    }

    fn list(&mut self, work: &mut Work) -> Step<Vec<Word>> {
        let words = self.words(work)?.into_iter().map(|word| word ^ self.flipped);
        Ok(words.filter(|word| word.count_ones() == self.weight).collect())
    }

    fn describe(&self) -> String {
        let translate = if self.flipped == 0 { "" } else { "a translate of " };
        format!("the words of weight {} in {translate}the {}", self.weight, self.name)
    }
}
