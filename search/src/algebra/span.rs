//! Binary linear codes, held by a basis.

use cwc_codes::Word;

use super::permutation::{Permutation, image};
use crate::base::dice::Dice;

/// The basis is reduced and ascending, so two spans are equal just when their codes are.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Span(Vec<Word>);

impl Span {
    /// The least linear code that has `word` and that the generators preserve.
    pub fn spun(word: Word, generators: &[Permutation]) -> Self {
        let (mut span, mut waiting) = (Self::default(), vec![word]);
        while let Some(word) = waiting.pop() {
            if span.insert(word) {
                waiting.extend(generators.iter().map(|generator| image(generator, word)));
            }
        }
        span
    }

    pub fn dimension(&self) -> usize {
        self.0.len()
    }

    pub fn has(&self, word: Word) -> bool {
        self.reduce(word) == 0
    }

    /// A sum of up to `weight` rows. Each row has a point of its own, so no word of that weight needs more.
    pub fn light_word(&self, weight: u32, dice: &mut Dice) -> Word {
        let rows = dice.between(1, weight as usize);
        (0..rows).fold(0, |sum, _| sum ^ dice.pick(&self.0).unwrap_or(0))
    }

    /// Returns whether the word was outside.
    fn insert(&mut self, word: Word) -> bool {
        let new = self.reduce(word);
        if new != 0 {
            self.0.iter_mut().for_each(|row| *row = (*row).min(*row ^ new));
            self.0.insert(self.0.partition_point(|&row| row < new), new);
        }
        new != 0
    }

    /// Adding a row lowers a word just when the word has the row's top point, which no other row has.
    fn reduce(&self, word: Word) -> Word {
        self.0.iter().fold(word, |word, row| word.min(word ^ row))
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use proptest::prelude::*;

    use super::*;
    use crate::testing::config;

    fn span_of(words: &[Word]) -> Span {
        let mut span = Span::default();
        words.iter().for_each(|&word| _ = span.insert(word));
        span
    }

    proptest! {
        #![proptest_config(config(64))]

        #[test]
        fn a_span_has_the_sums_of_its_words_in_any_order(
            mut words in proptest::collection::vec(0..256u128, 0..7),
        ) {
            let mut sums = BTreeSet::from([0]);
            for word in &words {
                sums.extend(sums.clone().into_iter().map(|sum| sum ^ word));
            }
            let span = span_of(&words);
            prop_assert!((0..256).filter(|&word| span.has(word)).eq(sums));
            words.reverse();
            prop_assert_eq!(span_of(&words), span);
        }
    }

    #[test]
    fn the_shifts_of_a_line_of_the_fano_plane_span_the_hamming_code() {
        let shift = vec![1, 2, 3, 4, 5, 6, 0];
        assert_eq!(Span::spun(0b1011, &[shift]).dimension(), 4);
    }
}
