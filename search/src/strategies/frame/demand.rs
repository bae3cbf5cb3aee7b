//! How a strategy wants to be scheduled.

use cwc_codes::Cell;

/// The time that a strategy asks for on one cell. Times are in seconds.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Demand {
    /// Its weight beside other strategies, before their results are known.
    pub share: f64,
    /// Turns start at this length, and grow while they fail.
    pub shortest: f64,
    pub longest: f64,
    /// If set, half of its time goes to jobs of this length, each of which starts afresh.
    pub brief: Option<f64>,
    /// The share counts this many times for a start that it has not had yet. The excess fades with
    /// the jobs, to a half after the first.
    pub boost: f64,
    /// If set, it has only so many things to try, and its share halves once it has had this long.
    pub half_life: Option<f64>,
    /// Whether its first job on a cell should come before any other work.
    pub goes_first: bool,
    /// Whether a job that fails says nothing of how near the next will come.
    pub all_or_nothing: bool,
    /// Whether it wants, as seeds, the codes with groups of the cell and its neighbours: one at a
    /// time if it adapts, and else all at once.
    pub wants_groups: bool,
    /// Whether it wants a batch of groups from the ledger.
    pub wants_batch: bool,
    /// Whether it wants, as seeds, several codes of the cell that grew apart.
    pub wants_pool: bool,
    /// If set, the one cell whose best code it adapts, as a part of its own.
    pub part: Option<Cell>,
    /// Whether it keeps so little of its seed that a better code is no new start: its time is the
    /// cell's, and its jobs go on.
    pub restarts: bool,
}

impl Demand {
    /// For a strategy whose jobs need not grow with the code. A job of over 8 s would keep a
    /// thread from the news of other cells.
    pub(crate) fn steady(shortest: f64) -> Self {
        Self { share: 1.0, shortest, longest: 8.0, boost: 1.0, ..Self::default() }
    }

    /// For one that lists the words around a code of `size` words, at a cost of the size squared.
    pub(crate) fn polishing(size: usize) -> Self {
        let unwieldy = size as f64 / 8000.0;
        Self::steady(0.05 + size as f64 / 10_000.0).times(1.0 / (1.0 + unwieldy * unwieldy))
    }

    /// For one that must first make such a code, from some dozens of groups or designs.
    pub(crate) fn building(size: usize) -> Self {
        let polishing = Self::polishing(size);
        Self { shortest: polishing.shortest + 0.2, ..polishing }
    }

    /// For tabu search, which often succeeds before it has strayed from its seed or not at all.
    pub(crate) fn tabu(size: usize) -> Self {
        Self { brief: Some(0.005 + size as f64 / 15_000.0), ..Self::polishing(size).boosted(7.0) }
    }

    pub(crate) fn times(self, factor: f64) -> Self {
        Self { share: factor * self.share, ..self }
    }

    pub(crate) fn longer(self, factor: f64) -> Self {
        Self { shortest: factor * self.shortest, ..self }
    }

    pub(crate) fn boosted(self, boost: f64) -> Self {
        Self { boost, ..self }
    }

    pub(crate) fn halving_after(self, seconds: f64) -> Self {
        Self { half_life: Some(seconds), ..self }
    }
}
