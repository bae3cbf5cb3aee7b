//! The orbits of words under a group that are codes in themselves.

mod fixed;
mod full;
mod images;
mod level;
mod short;
#[cfg(test)]
mod tests;

use cwc_codes::Word;

use crate::algebra::symmetry::Symmetry;
use crate::base::Set;
use crate::base::Step;
use crate::kernel::{Row, dispatch};
use crate::work::Work;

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

#[derive(Default)]
pub(crate) struct Sample {
    pub orbits: Vec<Orbit>,
    /// Whether these are all the orbits.
    pub exact: bool,
    /// About how many there are in all. Of the short ones it counts only those that were met.
    pub total: usize,
}

/// The orbits in which no two words conflict. None, if the group is too large for the memory cap.
pub(crate) fn all(work: &mut Work, group: &Symmetry, limits: Limits) -> Step<Sample> {
    match work.space.n {
        ..=u32::BITS => list::<u32>(work, group, limits),
        n if n <= u64::BITS => list::<u64>(work, group, limits),
        _ => list::<u128>(work, group, limits),
    }
}

fn list<R: Row>(work: &mut Work, group: &Symmetry, limits: Limits) -> Step<Sample> {
    // The tables have up to two images of each point, and of each beginning of a word, for each element.
    let bytes = 2 * group.order() * (work.space.n + work.space.w) as usize * size_of::<R>();
    if bytes as u64 > work.memory() / 2 {
        return Ok(Sample::default());
    }
    // Short orbits are the quicker to list, and a good group owes most to them.
    let (began, half) = (work.ticks(), Limits { orbits: limits.orbits / 2, ..limits });
    let mut sample = dispatch!(work.backend, simd => short::list::<R, _>(simd, work, group, half))?;
    let left = limits.effort.saturating_sub(work.ticks() - began);
    let orbits = limits.orbits.saturating_sub(sample.orbits.len());
    let rest = Limits { orbits, effort: limits.effort / 3 + left };
    let full = dispatch!(work.backend, simd => full::list::<R, _>(simd, work, group, rest))?;
    sample.orbits.extend(full.orbits);
    sample.exact &= full.exact;
    sample.total = sample.total.saturating_add(full.total);
    debug_assert!(sample.orbits.iter().all(|orbit| {
        orbit.word.count_ones() == work.space.w && group.order().is_multiple_of(orbit.size as usize)
    }));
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
