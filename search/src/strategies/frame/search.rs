//! What a running strategy carries: its work, its brief, and the way out for its finds.

use std::ops::{Deref, DerefMut};

use cwc_codes::rules::Rules;
use cwc_codes::{Cell, Group, Word};

use super::role::{Seed, Start};
use crate::algebra::permutation::{Permutation, image};
use crate::algebra::symmetry::Symmetry;
use crate::base::space::Space;
use crate::base::{Set, Step};
use crate::catalogue::{Batch, Findings, Heat};
use crate::engines::list::{E_EFFORT, greedy};
use crate::work::Work;

/// Words that the search believes to be a code. They are not yet verified.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Find {
    pub words: Vec<Word>,
    /// A group of which the words are a union of orbits.
    pub group: Option<Group>,
    /// If set, the job finds these words again when it replays just these heats.
    pub heats: Option<Vec<Heat>>,
}

pub(crate) enum Report<'a> {
    Find(Find),
    Construction(&'a str),
}

/// What the job asks of its strategy. The fields mean what a job's do.
#[derive(Clone, Copy)]
pub(crate) struct Brief<'a> {
    pub cell: Cell,
    /// The group that the user gave the strategy, if it has the cell's degree.
    pub group: Option<&'a Group>,
    pub rules: &'a Rules,
    pub seeds: &'a [Seed],
    pub batch: &'a Batch,
    pub seed: u64,
    pub start: &'a Start,
    pub best: usize,
    pub floor: usize,
    pub target: Option<usize>,
}

/// [`Work`] that can also report. It stands in for its work wherever an engine wants that.
pub(crate) struct Search<'a> {
    work: Work<'a>,
    pub brief: Brief<'a>,
    pub findings: Findings,
    report: &'a dyn Fn(Report),
    heats: Option<Vec<Heat>>,
    /// Whether it is at work in another cell than the job's.
    abroad: bool,
    /// The largest code held so far.
    size: usize,
    /// The largest that has the user's whole group.
    symmetric: usize,
}

impl<'a> Search<'a> {
    pub fn new(work: Work<'a>, brief: Brief<'a>, report: &'a dyn Fn(Report)) -> Self {
        let (findings, heats) = Default::default();
        Self { work, brief, findings, report, heats, abroad: false, size: 0, symmetric: 0 }
    }

    /// Runs `make` in `space`. Unless that is the job's own cell, nothing is reported meanwhile.
    pub fn visit<T>(&mut self, space: Space, make: impl FnOnce(&mut Self) -> T) -> T {
        let home = std::mem::replace(&mut self.work.space, space);
        self.abroad = space != home;
        let made = make(self);
        (self.work.space, self.abroad) = (home, false);
        made
    }

    /// Runs `step` as if the job ended within `effort` ticks, and goes on if it has not.
    pub fn for_ticks(&mut self, effort: u64, step: impl FnOnce(&mut Self) -> Step) -> Step {
        let end = self.budget().min(self.ticks().saturating_add(effort));
        let whole = self.replace_budget(end);
        let _ = step(self);
        self.replace_budget(whole);
        self.poll()
    }

    /// Names the construction that the finds from now on start from.
    pub fn construct(&mut self, construction: &str) {
        (self.report)(Report::Construction(construction));
    }

    /// Names the heats that the finds from now on rest on.
    pub fn rest_on(&mut self, heats: Vec<Heat>) {
        self.heats = Some(heats);
    }

    pub fn size(&self) -> usize {
        self.size
    }

    pub fn symmetric_size(&self) -> usize {
        self.symmetric
    }

    /// The size to beat.
    pub fn bar(&self) -> usize {
        self.size.max(self.brief.best)
    }

    /// That share of the size to beat.
    pub fn near(&self, share: f64) -> f64 {
        share * self.bar() as f64
    }

    /// The size that a good group reaches, if one has reached `known`. A user's group need not
    /// come near the cell's best.
    pub fn leader(&self, known: usize) -> usize {
        let best = if self.brief.group.is_some() { 0 } else { self.brief.best };
        known.max((self.options.race_target * best as f64) as usize)
    }

    /// The ticks for one listing: it must leave the job time to use the list.
    pub fn effort(&self) -> u64 {
        E_EFFORT.min(self.budget() / 2)
    }

    /// The code that a polisher starts from: its seed, or else a greedy one.
    pub fn seed(&mut self) -> Step<Vec<Word>> {
        let words = self.brief.start.words.clone();
        if words.is_empty() {
            self.greedy(self.effort())
        } else {
            self.hold(&words).map(|()| words)
        }
    }

    /// A greedy code, which is reported even if the job ends before it is full.
    pub fn greedy(&mut self, effort: u64) -> Step<Vec<Word>> {
        let mut code = Vec::new();
        let filled = greedy(self, &mut code, effort);
        self.hold(&code).and(filled).map(|()| code)
    }

    /// Whether a code of this size may be worth reporting.
    pub fn wants(&self, size: usize) -> bool {
        size > if self.brief.group.is_some() { self.symmetric } else { self.size }
    }

    /// Reports a valid code if it is the job's largest and above its floor.
    pub fn hold(&mut self, code: &[Word]) -> Step {
        self.offer(code, || None)
    }

    /// The code must be a union of the group's orbits.
    pub fn hold_with(&mut self, code: &[Word], group: &Symmetry) -> Step {
        self.offer(code, || group.group())
    }

    /// The same, for a group that is known by its generators.
    pub fn hold_under(&mut self, code: &[Word], generators: &[Permutation]) -> Step {
        let n = self.space.n;
        self.offer(code, || Group::new(n, generators.to_vec()).ok())
    }

    fn offer(&mut self, code: &[Word], group: impl FnOnce() -> Option<Group>) -> Step {
        let given = self.brief.group.filter(|_| code.len() > self.symmetric && !self.abroad);
        if let Some(given) = given.filter(|given| is_closed(code, given)) {
            // This is what the user asked for, so larger codes and the floor do not hide it.
            (self.symmetric, self.size) = (code.len(), self.size.max(code.len()));
            self.tell(code, Some(given.clone()));
        } else if code.len() > self.size && !self.abroad {
            debug_assert!(code.iter().all(|word| word.count_ones() == self.space.w));
            self.size = code.len();
            if code.len() > self.brief.floor {
                self.tell(code, group());
            }
        }
        let reached = if self.brief.group.is_some() { self.symmetric } else { self.size };
        if reached >= self.brief.target.unwrap_or(usize::MAX) || self.size >= self.most_words() {
            self.end();
        }
        self.poll()
    }

    fn tell(&self, code: &[Word], group: Option<Group>) {
        (self.report)(Report::Find(Find {
            words: code.to_vec(),
            group,
            heats: self.heats.clone(),
        }));
    }
}

fn is_closed(code: &[Word], group: &Group) -> bool {
    let words: Set<Word> = code.iter().copied().collect();
    let keeps =
        |images: &Permutation| code.iter().all(|&word| words.contains(&image(images, word)));
    group.generators().iter().all(keeps)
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
