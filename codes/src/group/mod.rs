//! Permutation groups on the coordinates, given by generators.

mod order;
mod sample;

use std::collections::HashSet;
use std::fmt;

pub(crate) use self::order::{inverse, then};
use crate::{Code, Word};

/// Each generator lists the images of the points 0..n.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Group {
    generators: Vec<Vec<u8>>,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("generator {} is not a permutation of {n} points", index + 1)]
pub struct GroupError {
    index: usize,
    n: u32,
}

impl Group {
    pub fn new(n: u32, generators: Vec<Vec<u8>>) -> Result<Self, GroupError> {
        for (index, images) in generators.iter().enumerate() {
            let mut sorted = images.clone();
            sorted.sort_unstable();
            if n > Word::BITS || !sorted.into_iter().map(u32::from).eq(0..n) {
                return Err(GroupError { index, n });
            }
        }
        Ok(Self { generators })
    }

    pub fn generators(&self) -> &[Vec<u8>] {
        &self.generators
    }

    /// The number of elements, or `u128::MAX` if there are more.
    pub fn order(&self) -> u128 {
        order::order(&self.generators)
    }

    /// The orbits on the points, by falling greatest point.
    pub fn point_orbits(&self) -> Vec<Word> {
        point_orbits(&self.generators)
    }

    /// Whether the group acts on the code's coordinates and maps its words to its words.
    pub fn preserves(&self, code: &Code) -> bool {
        code.is_preserved_by(&self.generators)
    }

    /// The first of each orbit among these words, which must have no point beyond the group's.
    pub fn leaders(&self, words: &[Word]) -> Vec<Word> {
        let mut seen = HashSet::new();
        let is_first =
            |word: &Word| self.orbit(*word, &mut seen).is_some_and(|new| !new.is_empty());
        words.iter().copied().filter(is_first).collect()
    }

    /// All the words of their orbits. `None` if they are more than a code may have.
    pub fn develop(&self, leaders: &[Word]) -> Option<Vec<Word>> {
        let mut seen = HashSet::new();
        let orbits: Option<Vec<_>> =
            leaders.iter().map(|&word| self.orbit(word, &mut seen)).collect();
        Some(orbits?.concat())
    }

    /// The words must have no point beyond the group's.
    pub(crate) fn is_closed(&self, words: &HashSet<Word>) -> bool {
        let keeps =
            |images: &Vec<u8>| words.iter().all(|&word| words.contains(&permute(images, word)));
        self.generators.iter().all(keeps)
    }

    /// Adds the orbit of `word` to `seen`, and returns the words that were not there.
    /// Gives up if they are more than a code may have.
    pub(crate) fn orbit(&self, word: Word, seen: &mut HashSet<Word>) -> Option<Vec<Word>> {
        let mut orbit = Vec::from_iter(seen.insert(word).then_some(word));
        let mut done = 0;
        while let Some(&word) = orbit.get(done) {
            let images = self.generators.iter().map(|images| permute(images, word));
            orbit.extend(images.filter(|&image| seen.insert(image)));
            done += 1;
            let huge = done == 1 << 16 && sample::is_huge(&self.generators, word);
            if huge || seen.len() > Code::MAX_SIZE {
                return None;
            }
        }
        Some(orbit)
    }
}

/// The generators in cycle notation, with points counted from 0, one a line.
impl fmt::Display for Group {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines: Vec<String> = self.generators.iter().map(|images| cycles(images)).collect();
        f.write_str(&lines.join("\n"))
    }
}

fn cycles(images: &[u8]) -> String {
    let mut seen = vec![false; images.len()];
    let mut text = String::new();
    for mut point in 0..images.len() {
        let mut cycle = Vec::new();
        while !std::mem::replace(&mut seen[point], true) {
            cycle.push(point.to_string());
            point = usize::from(images[point]);
        }
        if cycle.len() > 1 {
            text += &format!("({})", cycle.join(","));
        }
    }
    if text.is_empty() { "(0)".to_owned() } else { text }
}

/// The orbits of these permutations on their points, by falling greatest point.
pub fn point_orbits(generators: &[Vec<u8>]) -> Vec<Word> {
    let degree = generators.first().map_or(0, Vec::len) as u32;
    let (mut rest, mut orbits) =
        (Word::MAX.checked_shr(Word::BITS - degree).unwrap_or(0), Vec::new());
    while rest != 0 {
        let (mut orbit, mut new) = (0, 1 << rest.ilog2());
        while new != 0 {
            orbit |= new;
            new = generators.iter().fold(0, |all, images| all | permute(images, new)) & !orbit;
        }
        orbits.push(orbit);
        rest ^= orbit;
    }
    orbits
}

/// The word must have no point beyond `images`.
pub(crate) fn permute(images: &[u8], mut word: Word) -> Word {
    let mut image = 0;
    while word != 0 {
        image |= 1 << images[word.trailing_zeros() as usize];
        word &= word - 1;
    }
    image
}

/// The points of a word, lowest first.
pub(crate) fn points(word: Word) -> impl Iterator<Item = usize> {
    let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
    rests.take_while(|&rest| rest != 0).map(|rest| rest.trailing_zeros() as usize)
}
