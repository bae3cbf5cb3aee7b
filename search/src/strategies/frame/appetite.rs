//! How a strategy wants to be scheduled.

/// Listing the words around a code takes this long, and a second more for each `LISTED_WORDS`.
const LISTING_SECONDS: f64 = 0.05;
const LISTED_WORDS: f64 = 10_000.0;
/// Such work costs the square of the size, so from here on it is worth half its share or less.
const UNWIELDY_WORDS: f64 = 8000.0;
/// Enough to try some dozens of groups or designs.
const DRAWING_SECONDS: f64 = 0.2;
/// A longer turn would keep a thread from the news of other cells.
const LONGEST_SECONDS: f64 = 8.0;

/// The time that a strategy asks for on one cell. Turns are in seconds.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Appetite {
    /// Its weight beside other strategies, before their results are known.
    pub share: f64,
    /// Turns start at this length, and grow while they fail.
    pub shortest: f64,
    pub longest: f64,
    /// If set, half of its time goes to turns of this length, each of which starts afresh.
    pub brief: Option<f64>,
    /// The share counts this many times for a start that it has not had yet. The excess fades with
    /// the turns, to a half after the first.
    pub eagerness: f64,
    /// If set, it has only so many things to try, and its share halves once it has had this long.
    pub wanes: Option<f64>,
    /// Whether its first turn on a cell should come before any other work.
    pub opens: bool,
    /// Whether a job that fails says nothing of how near the next will come.
    pub all_or_nothing: bool,
    /// Whether it wants, as seeds, the codes with groups of the cell and its neighbours: one at a
    /// time if it adapts, and else all at once.
    pub hinted: bool,
    /// Whether it wants, as seeds, several codes of the cell that grew apart.
    pub crosses: bool,
    /// Whether it keeps so little of its seed that a better code is no new start: its time is the
    /// cell's, and its jobs go on.
    pub restarts: bool,
}

impl Appetite {
    /// For a strategy whose turns need not grow with the code.
    pub(crate) fn steady(share: f64, shortest: f64) -> Self {
        Self {
            share,
            shortest,
            longest: LONGEST_SECONDS,
            brief: None,
            eagerness: 1.0,
            wanes: None,
            opens: false,
            all_or_nothing: false,
            hinted: false,
            crosses: false,
            restarts: false,
        }
    }

    /// For a strategy that compares words with a whole code of about `size` words.
    pub(crate) fn polishing(share: f64, size: usize) -> Self {
        let unwieldy = size as f64 / UNWIELDY_WORDS;
        let shortest = LISTING_SECONDS + size as f64 / LISTED_WORDS;
        Self::steady(share / (1.0 + unwieldy * unwieldy), shortest)
    }

    /// For a strategy that must first make such a code.
    pub(crate) fn building(share: f64, size: usize) -> Self {
        let polishing = Self::polishing(share, size);
        Self { shortest: polishing.shortest + DRAWING_SECONDS, ..polishing }
    }
}
