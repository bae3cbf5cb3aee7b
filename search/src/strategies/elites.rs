//! The best few of what a job has seen.

use cwc_codes::Word;

use super::frame::Search;
use crate::algebra::symmetry::Symmetry;
use crate::base::Step;
use crate::base::dice::Dice;
use crate::base::space::Space;
use crate::roots::planner::{fit, fitted};

/// A code that is a union of the group's orbits.
#[derive(Clone)]
pub(super) struct Elite {
    /// The job's cell, or a slightly longer one.
    pub space: Space,
    pub group: Symmetry,
    pub code: Vec<Word>,
    /// The construction that it comes from, in words. Empty if there is none.
    pub construction: String,
    /// The times that deepening it has gained nothing.
    pub failures: u32,
}

impl Elite {
    pub fn new(space: Space, group: Symmetry, code: Vec<Word>) -> Self {
        Self { space, group, code, construction: String::new(), failures: 0 }
    }

    pub fn plain(space: Space, code: Vec<Word>) -> Self {
        Self::new(space, Symmetry::trivial(space.n), code)
    }

    /// Cuts or lengthens a code of `root` to the job's cell, and reports it under its name.
    pub fn fit(search: &mut Search, root: Space, words: Vec<Word>, name: &str) -> Step<Self> {
        let (construction, code) = (fitted(name, root, search.space), fit(search, root, words)?);
        search.construct(&construction);
        search.hold(&code).map(|()| Self { construction, ..Self::plain(search.space, code) })
    }

    /// Another code that grew from this one.
    pub fn child(&self, group: Symmetry, code: Vec<Word>) -> Self {
        Self { construction: self.construction.clone(), ..Self::new(self.space, group, code) }
    }

    /// Says that the finds from now on grew from this code.
    pub fn announce(&self, search: &mut Search) {
        if !self.construction.is_empty() {
            let name = &self.construction;
            search.construct(&format!("{name}, then filled and improved by local search"));
        }
    }
}

/// Items with their *promise*, the size that each may lead to, the greatest first.
pub(super) struct Elites<T> {
    items: Vec<(f64, T)>,
    most: usize,
}

impl<T> Elites<T> {
    pub fn new(most: usize) -> Self {
        Self { items: Vec::new(), most }
    }

    /// Returns whether it was kept. Two items of one promise are nearly always the same, so the
    /// second is not.
    pub fn admit(&mut self, promise: f64, item: T) -> bool {
        let at = self.items.partition_point(|other| other.0 > promise);
        let is_new = self.items.get(at).is_none_or(|other| other.0 != promise);
        if is_new {
            self.items.insert(at, (promise, item));
            self.items.truncate(self.most);
        }
        is_new && at < self.most
    }

    /// Whether an item of this promise might be kept.
    pub fn wants(&self, promise: f64) -> bool {
        promise > self.items.get(self.most - 1).map_or(0.0, |last| last.0)
    }

    pub fn retain(&mut self, keep: impl Fn(f64, &T) -> bool) {
        self.items.retain(|(promise, item)| keep(*promise, item));
    }

    pub fn best_promise(&self) -> f64 {
        self.items.first().map_or(0.0, |best| best.0)
    }

    /// Removes the best, if it promises `least`.
    pub fn take(&mut self, least: f64) -> Option<T> {
        (self.items.first()?.0 >= least).then(|| self.items.remove(0).1)
    }

    /// One at random, more often a good one.
    pub fn draw(&self, dice: &mut Dice) -> Option<&T> {
        self.items.get(dice.low(self.items.len())).map(|(_, item)| item)
    }
}
