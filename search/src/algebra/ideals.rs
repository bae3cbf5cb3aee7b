//! The binary cyclic codes of one odd length, as sums of minimal ideals.

use cwc_codes::Word;

use super::permutation::gcd;
use crate::base::bits::{first, points};
use crate::base::{Set, Step};
use crate::work::Work;

/// The greatest dimension of one minimal ideal, whose words are marked off in a table.
const MOST_MINIMAL: usize = 24;
/// The most words that are looked at for one code.
const MOST_WALKED: u64 = 1 << 24;
/// The ticks for a word that is walked, and for one that is marked.
const WALK_TICKS: u64 = 2;
const MARK_TICKS: u64 = 5;

/// A code of even weight.
#[derive(Clone)]
pub(crate) struct Cyclic {
    /// Its minimal ideals, as a set of their places.
    pub ideals: u64,
    pub dimension: usize,
    /// Its words of each weight.
    pub weights: Vec<u64>,
}

pub(crate) struct Ideals {
    length: u32,
    /// All but that of the word of all ones, by rising dimension.
    minimal: Vec<Minimal>,
    /// What each multiplier does to their places.
    multipliers: Vec<Vec<usize>>,
}

struct Minimal {
    idempotent: Word,
    basis: Vec<Word>,
    /// The length of the orbits of its words under the shift.
    period: u32,
    /// A word of each orbit. They are found when first wanted.
    leaders: Vec<Word>,
}

fn shifted(word: Word, by: u32, length: u32) -> Word {
    (word << by | word >> (length - by)) & first(length)
}

impl Ideals {
    /// `length` is odd, and below 128.
    pub fn new(work: &mut Work, length: u32) -> Self {
        let times =
            |a: Word, b: Word| points(a).fold(0, |sum, by| sum ^ shifted(b, by as u32, length));
        // The sums over cyclotomic cosets span the idempotents, so they split 1 into the primitive ones.
        let (mut idempotents, mut rest) = (vec![1], first(length) - 1);
        while rest != 0 {
            let doubles =
                std::iter::successors(Some(rest.trailing_zeros()), |x| Some(2 * x % length));
            let coset = doubles.take(length as usize).fold(0, |all: Word, x| all | 1 << x);
            let parts =
                idempotents.iter().flat_map(|&own| [times(coset, own), times(coset, own) ^ own]);
            (idempotents, rest) = (parts.filter(|&part| part != 0).collect(), rest ^ coset);
        }
        let minimal = idempotents.iter().filter(|&&own| own != first(length)).map(|&idempotent| {
            let mut basis: Vec<Word> = Vec::new();
            for row in (0..length).map(|by| shifted(idempotent, by, length)) {
                let row = basis.iter().fold(row, |row, &other| row.min(row ^ other));
                basis.extend((row != 0).then_some(row));
            }
            let period = (1..length).find(|&by| shifted(idempotent, by, length) == idempotent);
            Minimal { idempotent, basis, period: period.unwrap_or(length), leaders: Vec::new() }
        });
        let mut minimal = Vec::from_iter(minimal.filter(|own| own.basis.len() <= MOST_MINIMAL));
        minimal.sort_by_key(|own| own.basis.len());
        let multiplier = |factor: usize| {
            let image = |own: &Minimal| {
                let moved: Word =
                    points(own.idempotent).map(|x| 1 << (x * factor % length as usize)).sum();
                minimal.iter().position(|other| other.idempotent == moved).unwrap_or(0)
            };
            Vec::from_iter(minimal.iter().map(image))
        };
        let units = (1..length as usize).filter(|&factor| gcd(factor, length as usize) == 1);
        let multipliers = Vec::from_iter(Set::from_iter(units.map(multiplier)));
        work.charge(u64::from(4 * length * length) * (1 + minimal.len() as u64));
        Self { length, minimal, multipliers }
    }

    /// The codes of at least this distance, one of each equivalence by multipliers, as far as
    /// `effort` ticks reach. Each is a smaller one with one more ideal, so the small come first.
    pub fn codes(&mut self, work: &mut Work, distance: u32, effort: u64) -> Step<Vec<Cyclic>> {
        let mut weights = vec![0; self.length as usize + 1];
        weights[0] = 1;
        let (mut codes, mut seen) =
            (vec![Cyclic { ideals: 0, dimension: 0, weights }], Set::default());
        let (deadline, mut done) = (work.ticks() + effort, 0);
        while let Some(code) = codes.get(done).cloned() {
            // An equivalent code may have been kept in place of the one that ends in lower ideals.
            for next in (0..self.minimal.len()).filter(|next| code.ideals >> next & 1 == 0) {
                let (ideals, dimension) =
                    (code.ideals | 1 << next, code.dimension + self.minimal[next].basis.len());
                let is_worthy =
                    work.ticks() < deadline && self.cost(code.dimension, next) <= MOST_WALKED;
                if is_worthy && seen.insert(self.canonical(work, ideals)) {
                    let added = self.coset_weights(work, code.ideals, next, distance)?;
                    let sums = |added: Vec<u64>| {
                        added.iter().zip(&code.weights).map(|(a, b)| a + b).collect()
                    };
                    codes.extend(added.map(|added| Cyclic {
                        ideals,
                        dimension,
                        weights: sums(added),
                    }));
                }
            }
            done += 1;
        }
        Ok(codes)
    }

    /// The words that are walked to add an ideal to a code of this dimension.
    fn cost(&self, dimension: usize, next: usize) -> u64 {
        let own = &self.minimal[next];
        (((1 << own.basis.len()) - 1) / u64::from(own.period)) << dimension.min(32)
    }

    fn canonical(&self, work: &mut Work, ideals: u64) -> u64 {
        work.charge(20 * self.multipliers.len() as u64);
        let image = |places: &Vec<usize>| points(ideals.into()).map(|at| 1 << places[at]).sum();
        self.multipliers.iter().map(image).min().unwrap_or(ideals)
    }

    /// The weights of the words that an ideal adds to a code. `None` if one is below `distance`.
    fn coset_weights(
        &mut self,
        work: &mut Work,
        ideals: u64,
        next: usize,
        distance: u32,
    ) -> Step<Option<Vec<u64>>> {
        let (basis, period) = (self.basis(ideals), self.minimal[next].period);
        let mut weights = vec![0; self.length as usize + 1];
        for leader in self.leaders(work, next)? {
            let is_far = walk(work, &basis, leader, |word| {
                weights[word.count_ones() as usize] += u64::from(period);
                word.count_ones() >= distance
            })?;
            if !is_far {
                return Ok(None);
            }
        }
        Ok(Some(weights))
    }

    pub fn basis(&self, ideals: u64) -> Vec<Word> {
        points(ideals.into()).flat_map(|at| self.minimal[at].basis.iter().copied()).collect()
    }

    /// One word of each orbit of each ideal outside the code. With the code, each makes a coset.
    pub fn coset_leaders(
        &mut self,
        work: &mut Work,
        ideals: u64,
        most_dimension: usize,
    ) -> Step<Vec<Word>> {
        let mut leaders = Vec::new();
        for next in (0..self.minimal.len()).filter(|next| ideals >> next & 1 == 0) {
            if self.minimal[next].basis.len() <= most_dimension {
                leaders.extend(self.leaders(work, next)?);
            }
        }
        Ok(leaders)
    }

    /// The code's words that are `wanted`, which must not depend on the shift.
    pub fn words(
        &mut self,
        work: &mut Work,
        ideals: u64,
        wanted: impl Fn(Word) -> bool,
    ) -> Step<Vec<Word>> {
        let (mut words, length) = (Vec::from_iter(wanted(0).then_some(0)), self.length);
        for next in points(ideals.into()) {
            let (basis, period) =
                (self.basis(ideals & ((1 << next) - 1)), self.minimal[next].period);
            for leader in self.leaders(work, next)? {
                walk(work, &basis, leader, |word| {
                    if wanted(word) {
                        words.extend((0..period).map(|by| shifted(word, by, length)));
                    }
                    true
                })?;
            }
        }
        work.spend(MARK_TICKS * words.len() as u64).map(|()| words)
    }

    fn leaders(&mut self, work: &mut Work, place: usize) -> Step<Vec<Word>> {
        let (length, Minimal { basis, period, leaders, .. }) =
            (self.length, &mut self.minimal[place]);
        if leaders.is_empty() {
            // A word of a cyclic code is known by as many of its first bits as the dimension.
            let index = |word: Word| (word & first(basis.len() as u32)) as usize;
            let (mut marked, mut found) =
                (vec![0u64; (1usize << basis.len()).div_ceil(64)], Vec::new());
            walk(work, basis, 0, |word| {
                if word != 0 && marked[index(word) / 64] >> (index(word) % 64) & 1 == 0 {
                    let orbit = (0..*period).map(|by| index(shifted(word, by, length)));
                    orbit.for_each(|at| marked[at / 64] |= 1 << (at % 64));
                    found.push(word);
                }
                true
            })?;
            work.spend(MARK_TICKS << basis.len())?;
            *leaders = found;
        }
        work.charge(leaders.len() as u64);
        Ok(leaders.clone())
    }
}

/// Visits the words of a coset in the order of a Gray code, while `visit` says to go on. Returns
/// whether it saw them all.
#[inline(always)]
pub(crate) fn walk(
    work: &mut Work,
    basis: &[Word],
    mut word: Word,
    mut visit: impl FnMut(Word) -> bool,
) -> Step<bool> {
    const BATCH: u64 = 1 << 12;
    let (mut step, all) = (0, 1u64 << basis.len());
    while step < all {
        let (start, end) = (step, all.min(step + BATCH));
        let goes_on = crate::kernel::dispatch!(work.backend, simd => {
            let _ = simd;
            while step < end && visit(word) {
                step += 1;
                word ^= basis.get(step.trailing_zeros() as usize).unwrap_or(&0);
            }
            step == end
        });
        work.spend(WALK_TICKS * (1 + step - start))?;
        if !goes_on {
            return Ok(false);
        }
    }
    Ok(true)
}
