//! How a word meets the blocks.

use std::fmt;

use cwc_codes::Word;

use super::Blocks;
use crate::base::bits::{choose, subsets};

/// For each block that a word meets, the block's kind and the points that they share, descending.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Shape(pub Vec<(u32, u32)>);

impl Shape {
    pub fn of(word: Word, blocks: &Blocks) -> Self {
        let parts = blocks.kinds().map(|(kind, block)| (kind, (word & block).count_ones()));
        let mut parts: Vec<_> = parts.filter(|&(_, met)| met > 0).collect();
        parts.sort_unstable_by(|a, b| b.cmp(a));
        Self(parts)
    }

    /// The number of words that have it.
    pub fn count(&self, blocks: &Blocks) -> f64 {
        let ways = |(at, &(kind, met)): (usize, &(u32, u32))| {
            let alike = || blocks.kinds().filter(move |other| other.0 == kind);
            let size = alike().next().map_or(0, |(_, block)| block.count_ones());
            let taken = self.0[..at].iter().filter(|part| part.0 == kind).count();
            let twins = self.0[..=at].iter().filter(|&&part| part == (kind, met)).count();
            choose(size, met) * alike().count().saturating_sub(taken) as f64 / twins as f64
        };
        self.0.iter().enumerate().map(ways).product()
    }

    pub fn words(&self, blocks: &Blocks) -> Vec<Word> {
        let mut words = Vec::new();
        complete(0, &self.0, &Vec::from_iter(blocks.kinds()), &mut words);
        words
    }
}

impl fmt::Display for Shape {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let part = |&(kind, met): &(u32, u32)| match kind {
            0 => format!("({met})"),
            _ => met.to_string(),
        };
        f.write_str(&Vec::from_iter(self.0.iter().map(part)).join("+"))
    }
}

/// Adds every way to give `word` these parts in these blocks.
fn complete(word: Word, parts: &[(u32, u32)], blocks: &[(u32, Word)], words: &mut Vec<Word>) {
    let Some((&(kind, block), later)) = blocks.split_first().filter(|_| !parts.is_empty()) else {
        return words.push(word);
    };
    let own = || (0..parts.len()).filter(|&at| parts[at].0 == kind);
    if own().count() <= later.iter().filter(|other| other.0 == kind).count() {
        complete(word, parts, later, words);
    }
    for at in own().filter(|&at| at == 0 || parts[at - 1] != parts[at]) {
        let rest = [&parts[..at], &parts[at + 1..]].concat();
        subsets(block, parts[at].1).for_each(|part| complete(word | part, &rest, later, words));
    }
}
