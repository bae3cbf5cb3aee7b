//! Finds the image of each word under a permutation of the points.

use super::scattered;
use crate::Word;

const EMPTY: u32 = u32::MAX;

/// Whether each generator permutes the `n` points and the distinct `words`, which have no others.
/// `moved` is told the index of each word and that of its image.
pub(crate) fn preserve(
    words: &[Word],
    n: u32,
    generators: &[Vec<u8>],
    mut moved: impl FnMut(usize, usize),
) -> bool {
    let index = Index::new(words);
    generators.iter().all(|images| {
        let Some(tables) = tables(images, n) else { return false };
        words.iter().enumerate().all(|(from, word)| {
            let bytes = tables.iter().zip(word.to_le_bytes());
            let image = bytes.fold(0, |image, (table, byte)| image | table[usize::from(byte)]);
            index.of(image).map(|to| moved(from, to)).is_some()
        })
    })
}

/// For each byte of a word, the image of each value. `None` unless `images` permute `n` points.
fn tables(images: &[u8], n: u32) -> Option<Vec<[Word; 256]>> {
    let mut sorted = images.to_vec();
    sorted.sort_unstable();
    let table = |eight: &[u8]| {
        let mut table = [0; 256];
        for value in 1..1usize << eight.len() {
            table[value] = table[value & (value - 1)] | 1 << eight[value.trailing_zeros() as usize];
        }
        table
    };
    sorted.into_iter().map(u32::from).eq(0..n).then(|| images.chunks(8).map(table).collect())
}

/// A hash table of the words' indices, at most half full.
struct Index<'a> {
    words: &'a [Word],
    slots: Vec<u32>,
}

impl<'a> Index<'a> {
    fn new(words: &'a [Word]) -> Self {
        let mut index =
            Self { words, slots: vec![EMPTY; (2 * words.len() + 2).next_power_of_two()] };
        for (place, &word) in words.iter().enumerate() {
            let slot = index.slot(word);
            index.slots[slot] = place as u32;
        }
        index
    }

    /// The slot that holds `word`, or else the empty one that would.
    fn slot(&self, word: Word) -> usize {
        let mut slot = scattered(word, self.slots.len());
        while self.words.get(self.slots[slot] as usize).is_some_and(|&other| other != word) {
            slot = (slot + 1) & (self.slots.len() - 1);
        }
        slot
    }

    fn of(&self, word: Word) -> Option<usize> {
        Some(self.slots[self.slot(word)]).filter(|&place| place != EMPTY).map(|p| p as usize)
    }
}
