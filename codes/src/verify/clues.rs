//! Narrows a code down to suspects: if any two words are too close, a suspect is in such a pair.

use super::orbits;
use crate::Word;

/// Rough nanoseconds to find the image of a word under a generator.
pub(super) const IMAGE_COST: f64 = 60.0;

#[derive(Clone, Copy, Default)]
pub(crate) struct Clues<'a> {
    /// The ascending words of a verified code of the same cell.
    pub sound: &'a [Word],
    /// Permutations that may preserve the words.
    pub generators: &'a [Vec<u8>],
}

/// Marks those of the ascending `words` that are not in `sound`.
pub(super) fn newcomers(words: &[Word], sound: &[Word]) -> Vec<bool> {
    let mut rest = sound.iter().peekable();
    let is_new = |word: &Word| {
        while rest.next_if(|&other| other < word).is_some() {}
        rest.next_if_eq(&word).is_none()
    };
    words.iter().map(is_new).collect()
}

/// Marks the first of each orbit, if the generators preserve the distinct `words`.
pub(super) fn leaders(words: &[Word], n: u32, generators: &[Vec<u8>]) -> Option<Vec<bool>> {
    // Each word points to itself, or to an earlier word of its orbit.
    let mut earlier: Vec<u32> = (0..words.len() as u32).collect();
    let join = |from, to| {
        let [a, b] = [from, to].map(|mut index: usize| {
            while earlier[index] as usize != index {
                earlier[index] = earlier[earlier[index] as usize];
                index = earlier[index] as usize;
            }
            index
        });
        earlier[a.max(b)] = a.min(b) as u32;
    };
    let preserved = orbits::preserve(words, n, generators, join);
    preserved.then(|| earlier.iter().zip(0..).map(|(&first, index)| first == index).collect())
}
