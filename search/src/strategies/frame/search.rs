//! What a running strategy carries: its work, its brief, and the way out for its finds.

use std::ops::{Deref, DerefMut};

use cwc_codes::{Cell, Group, Word};

use super::{Seed, Settings};
use crate::algebra::symmetry::Symmetry;
use crate::base::Step;
use crate::engines::Work;

/// Words that the search believes to be a code. They are not yet verified.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Find {
    pub words: Vec<Word>,
    /// A group of which the words are a union of orbits.
    pub group: Option<Group>,
}

/// What the job asks of its strategy. The fields mean what a job's do.
#[derive(Clone, Copy)]
pub(crate) struct Brief<'a> {
    pub cell: Cell,
    pub settings: Settings<'a>,
    pub seeds: &'a [Seed],
    pub best: usize,
    pub floor: usize,
    pub target: Option<usize>,
}

/// [`Work`] that can also report. It stands in for its work wherever an engine wants that.
pub(crate) struct Search<'a> {
    work: Work<'a>,
    pub brief: Brief<'a>,
    found: &'a dyn Fn(Find),
    /// The largest code held so far.
    size: usize,
}

impl<'a> Search<'a> {
    pub fn new(work: Work<'a>, brief: Brief<'a>, found: &'a dyn Fn(Find)) -> Self {
        Self { work, brief, found, size: 0 }
    }

    pub fn size(&self) -> usize {
        self.size
    }

    /// The size to beat.
    pub fn bar(&self) -> usize {
        self.size.max(self.brief.best)
    }

    /// Reports a valid code if it is the job's largest and above its floor.
    pub fn hold(&mut self, code: &[Word]) -> Step {
        self.report(code, || None)
    }

    /// The code must be a union of the group's orbits.
    pub fn hold_with(&mut self, code: &[Word], group: &Symmetry) -> Step {
        self.report(code, || group.group())
    }

    fn report(&mut self, code: &[Word], group: impl FnOnce() -> Option<Group>) -> Step {
        if code.len() > self.size {
            self.size = code.len();
            if code.len() > self.brief.floor {
                (self.found)(Find { words: code.to_vec(), group: group() });
            }
        }
        if self.size >= self.brief.target.unwrap_or(usize::MAX).min(self.most_words()) {
            self.end();
        }
        self.spend(0)
    }
}

impl<'a> Deref for Search<'a> {
    type Target = Work<'a>;

    fn deref(&self) -> &Self::Target {
        &self.work
    }
}

impl DerefMut for Search<'_> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.work
    }
}
