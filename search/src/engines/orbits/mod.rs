//! The orbits of words under a group that are codes in themselves.

mod fixed;
mod full;
mod short;
#[cfg(test)]
mod tests;

use cwc_codes::Word;

use crate::algebra::symmetry::Symmetry;
use crate::base::Set;
use crate::base::Step;
use crate::engines::Work;
use crate::kernel::dispatch;

/// The ticks for testing a word's orbit, and for each image besides one for each of its points.
const WORD_TICKS: u64 = 30;
const IMAGE_TICKS: u32 = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Orbit {
    /// The greatest of its words.
    pub word: Word,
    pub size: u32,
}

impl Orbit {
    /// That of a word with no group.
    pub fn single(word: Word) -> Self {
        Self { word, size: 1 }
    }
}

/// How much a listing may take. Past that it draws a sample.
#[derive(Clone, Copy)]
pub(crate) struct Limits {
    pub orbits: usize,
    pub effort: u64,
}

pub(crate) struct Sample {
    pub orbits: Vec<Orbit>,
    /// Whether these are all the orbits.
    pub exact: bool,
}

/// The orbits in which no two words conflict. None, if the group is too large for the memory cap.
pub(crate) fn all(work: &mut Work, group: &Symmetry, limits: Limits) -> Step<Sample> {
    let narrow = work.space.n <= u64::BITS;
    // The tables have two words for each element and point.
    let bytes = 2
        * group.order()
        * group.degree()
        * if narrow { size_of::<u64>() } else { size_of::<Word>() };
    if bytes as u64 > work.memory() / 2 {
        return Ok(Sample { orbits: Vec::new(), exact: false });
    }
    let half = Limits { orbits: limits.orbits / 2, effort: limits.effort / 2 };
    let mut sample = match narrow {
        true => dispatch!(work.backend, _simd => short::list::<u64>(work, group, half)),
        false => dispatch!(work.backend, _simd => short::list::<u128>(work, group, half)),
    }?;
    let rest = Limits { orbits: limits.orbits.saturating_sub(sample.orbits.len()), ..limits };
    let full = match narrow {
        true => dispatch!(work.backend, _simd => full::list::<u64>(work, group, rest)),
        false => dispatch!(work.backend, _simd => full::list::<u128>(work, group, rest)),
    }?;
    sample.orbits.extend(full.orbits);
    sample.exact &= full.exact;
    Ok(sample)
}

/// The orbits of these words in which no two words conflict, in the order of their first words.
pub(crate) fn of(work: &mut Work, group: &Symmetry, words: &[Word]) -> Step<Vec<Orbit>> {
    if group.order() == 1 {
        return Ok(words.iter().copied().map(Orbit::single).collect());
    }
    let (weight, lambda, mut orbits) = (work.space.w, work.space.lambda, Set::default());
    for &word in words {
        let (mut greatest, mut fixing, mut seen) = (word, 0, 0);
        let fits = group.images(word).all(|image| {
            (greatest, seen) = (greatest.max(image), seen + 1);
            fixing += usize::from(image == word);
            image == word || (image & word).count_ones() <= lambda
        });
        if fits {
            orbits.insert(Orbit { word: greatest, size: (group.order() / fixing) as u32 });
        }
        work.spend(WORD_TICKS + seen * u64::from(IMAGE_TICKS + weight))?;
    }
    Ok(orbits.into_iter().collect())
}

/// The same, and quicker, for words that are a union of orbits: only the greatest of each counts.
pub(crate) fn within(work: &mut Work, group: &Symmetry, words: &[Word]) -> Step<Vec<Orbit>> {
    let (weight, lambda, mut orbits) = (work.space.w, work.space.lambda, Vec::new());
    for &word in words {
        let (mut fixing, mut seen) = (1, 0);
        let leads = group.images(word).skip(1).all(|image| {
            (fixing, seen) = (fixing + usize::from(image == word), seen + 1);
            image == word || (image < word && (image & word).count_ones() <= lambda)
        });
        if leads {
            orbits.push(Orbit { word, size: (group.order() / fixing) as u32 });
        }
        work.spend((1 + seen) * u64::from(IMAGE_TICKS + weight))?;
    }
    Ok(orbits)
}

pub(crate) fn words(group: &Symmetry, orbits: &[Orbit]) -> Vec<Word> {
    match group.order() {
        1 => orbits.iter().map(|orbit| orbit.word).collect(),
        _ => orbits.iter().flat_map(|orbit| group.orbit(orbit.word)).collect(),
    }
}
