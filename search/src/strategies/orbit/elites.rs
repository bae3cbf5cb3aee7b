//! The largest codes with a group that a job has seen.

use std::cmp::Reverse;

use cwc_codes::Word;

use crate::algebra::symmetry::Symmetry;
use crate::base::dice::Dice;

/// A few, since polishing often lifts the second or third past the first.
const KEPT: usize = 6;
/// The percentage of the size to beat from which an elite is worth polishing.
const NEAR: usize = 78;

#[derive(Clone)]
pub(super) struct Elite {
    pub group: Symmetry,
    pub code: Vec<Word>,
    pub polished: bool,
}

impl Elite {
    pub fn is_near(&self, bar: usize) -> bool {
        self.code.len() * 100 >= bar * NEAR
    }
}

/// By falling size.
#[derive(Default)]
pub(super) struct Elites(Vec<Elite>);

impl Elites {
    pub fn admit(&mut self, elite: Elite) {
        // Codes of one size are nearly always the same code.
        if self.0.iter().all(|other| other.code.len() != elite.code.len()) {
            self.0.push(elite);
            self.0.sort_by_key(|elite| Reverse(elite.code.len()));
            self.0.truncate(KEPT);
        }
    }

    pub fn largest(&self) -> usize {
        self.0.first().map_or(0, |elite| elite.code.len())
    }

    /// An elite, more often a large one.
    pub fn favourite(&self, dice: &mut Dice) -> Option<&Elite> {
        self.0.get(dice.low(self.0.len()))
    }

    /// The largest code near `bar` that this has not given before.
    pub fn next_to_polish(&mut self, bar: usize) -> Option<Vec<Word>> {
        let elite = self.0.iter_mut().find(|elite| !elite.polished && elite.is_near(bar))?;
        elite.polished = true;
        Some(elite.code.clone())
    }
}
