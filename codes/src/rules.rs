//! What a user may ask of a code besides its cell.

use std::collections::{BTreeSet, HashSet};
use std::fmt;

use crate::{Cell, Code, Group, Word};

/// Two points, the lower first.
pub type Pair = (u8, u8);

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Rules {
    /// A code whose words must all stay, on the lowest points: its cell, and its hash as stored.
    pub kept: Option<(Cell, String)>,
    /// No added word has both points of one of these.
    pub avoided: BTreeSet<Pair>,
    /// Whether the code must consist of full orbits under the cyclic shift.
    pub cyclic: bool,
}

/// Every pair, in the order of the bits that stand for them in the text.
fn pairs() -> impl Iterator<Item = Pair> {
    (1..Cell::MAX_N as u8).flat_map(|high| (0..high).map(move |low| (low, high)))
}

/// The cyclic shift of `n` points.
pub fn shifts(n: u32) -> Option<Group> {
    Group::new(n, vec![(1..=n).map(|point| (point % n) as u8).collect()]).ok()
}

impl Rules {
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// Takes in one setting of the text form. `None` if that is no rule.
    pub fn set(&mut self, name: &str, value: &str) -> Option<()> {
        match name {
            "keep" => {
                let (cell, hash) = value.rsplit_once('.')?;
                let is_hash = hash.len() == 64 && hash.bytes().all(|byte| byte.is_ascii_hexdigit());
                let cell = cell.replace('.', ",").parse().ok().filter(|_| is_hash)?;
                self.kept = Some((cell, hash.to_ascii_lowercase()));
            }
            "avoid" => {
                let digits: Vec<u32> =
                    value.chars().map(|c| c.to_digit(16)).collect::<Option<_>>()?;
                let bits =
                    digits.into_iter().flat_map(|digit| (0..4).map(move |at| digit >> at & 1));
                self.avoided =
                    pairs().zip(bits).filter(|own| own.1 == 1).map(|own| own.0).collect();
            }
            "cyclic" if value == "1" => self.cyclic = true,
            _ => return None,
        }
        Some(())
    }

    /// Why a campaign cannot search the cell under these rules, if it cannot.
    pub fn misfit(&self, cell: Cell) -> Option<String> {
        let kept = self.kept.as_ref().map(|kept| kept.0);
        let cause = if cell != cell.canonical() {
            "rules need a weight of at most n/2".to_owned()
        } else if cell.is_trivial() {
            "a trivial cell is not searched; `cwc codebook` takes rules for one".to_owned()
        } else if let Some(old) =
            kept.filter(|old| old.w() != cell.w() || old.d() < cell.d() || old.n() > cell.n())
        {
            format!("it cannot hold the words of a code of {old}")
        } else if self.cyclic && kept.is_some_and(|old| old.n() != cell.n()) {
            "a cyclic code cannot be extended to another length".to_owned()
        } else {
            return None;
        };
        Some(format!("{cell}: {cause}"))
    }

    /// The words to keep, given the code as it is stored, which may be the complement.
    pub fn kept_words(&self, stored: &Code) -> Vec<Word> {
        match &self.kept {
            Some((cell, _)) if *cell == stored.cell() => stored.words().to_vec(),
            Some(_) => stored.complement().words().to_vec(),
            None => Vec::new(),
        }
    }

    /// Whether these words of length `n` obey, given the words to keep.
    pub fn allow(&self, n: u32, words: &[Word], kept: &[Word]) -> bool {
        let (all, kept): (HashSet<_>, HashSet<_>) = (words.iter().collect(), kept.iter().collect());
        let masks = Vec::from_iter(self.avoided.iter().map(|&(low, high)| 1 << low | 1 << high));
        let avoids = |word: &Word| masks.iter().all(|mask: &Word| mask & !word != 0);
        let turned =
            |word: Word, by: u32| (word << by | word >> (n - by)) & (Word::MAX >> (Word::BITS - n));
        let turns = |&word: &Word| {
            n > 1 && all.contains(&turned(word, 1)) && (1..n).all(|by| turned(word, by) != word)
        };
        kept.is_subset(&all)
            && all.difference(&kept).all(|word| avoids(word))
            && (!self.cyclic || words.iter().all(turns))
    }

    /// The most words that can obey, in a cell with this upper bound.
    pub fn most(&self, cell: Cell, upper: u64) -> u64 {
        if self.cyclic { upper - upper % u64::from(cell.n()) } else { upper }
    }

    /// Such as "keeping the old words, in full cyclic orbits".
    pub fn phrase(&self) -> String {
        let parts = [
            (self.kept.is_some(), "keeping the old words"),
            (!self.avoided.is_empty(), "avoiding the pairs"),
            (self.cyclic, "in full cyclic orbits"),
        ];
        Vec::from_iter(parts.into_iter().filter(|part| part.0).map(|part| part.1)).join(", ")
    }
}

/// Settings, each after a colon, as they stand in a strategy's text.
impl fmt::Display for Rules {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some((cell, hash)) = &self.kept {
            write!(f, ":keep={}.{}.{}.{hash}", cell.n(), cell.d(), cell.w())?;
        }
        if !self.avoided.is_empty() {
            let bits = Vec::from_iter(pairs().map(|pair| u8::from(self.avoided.contains(&pair))));
            let digit =
                |four: &[u8]| format!("{:x}", four.iter().rfold(0, |sum, bit| 2 * sum + bit));
            let digits = String::from_iter(bits.chunks(4).map(digit));
            write!(f, ":avoid={}", digits.trim_end_matches('0'))?;
        }
        if self.cyclic { f.write_str(":cyclic=1") } else { Ok(()) }
    }
}
