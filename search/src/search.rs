//! What a running job carries: its dice, its effort so far, and the way out for its finds.

use cwc_codes::{Group, Word};

use crate::dice::Dice;
use crate::job::{Find, Job, Monitor, Outcome};
use crate::kernel::Backend;
use crate::space::Space;
use crate::symmetry::Symmetry;

/// The ticks between two polls of the monitor.
pub(crate) const POLL: u64 = 1_000_000;

/// A generous count of the bytes that a strategy holds for each word of a code or list.
const BYTES_A_WORD: u64 = 512;

/// The job is over: its budget is spent, its target is met, or it was stopped.
#[derive(Debug)]
pub(crate) struct Over;

pub(crate) type Step<T = ()> = Result<T, Over>;

pub(crate) struct Search<'a> {
    pub space: Space,
    pub backend: Backend,
    pub dice: Dice,
    pub job: &'a Job,
    monitor: &'a mut dyn Monitor,
    ticks: u64,
    next_poll: u64,
    /// The largest code held so far.
    size: usize,
    over: bool,
}

impl<'a> Search<'a> {
    pub fn new(space: Space, job: &'a Job, backend: Backend, monitor: &'a mut dyn Monitor) -> Self {
        let dice = Dice::new(job.seed);
        Self { space, backend, dice, job, monitor, ticks: 0, next_poll: 0, size: 0, over: false }
    }

    pub fn outcome(&self) -> Outcome {
        Outcome { ticks: self.ticks, size: self.size }
    }

    pub fn ticks(&self) -> u64 {
        self.ticks
    }

    pub fn size(&self) -> usize {
        self.size
    }

    /// The size to beat.
    pub fn bar(&self) -> usize {
        self.size.max(self.job.best)
    }

    /// The most words that a code or a list may have under the memory cap.
    pub fn most_words(&self) -> usize {
        (self.job.memory / BYTES_A_WORD).clamp(64, 1 << 22) as usize
    }

    /// Counts effort without ending the job, so that a result in hand is still reported.
    #[inline(always)]
    pub fn charge(&mut self, ticks: u64) {
        self.ticks = self.ticks.saturating_add(ticks);
    }

    #[inline(always)]
    pub fn spend(&mut self, ticks: u64) -> Step {
        self.charge(ticks);
        if self.ticks < self.next_poll { Ok(()) } else { self.poll() }
    }

    #[cold]
    fn poll(&mut self) -> Step {
        self.over = self.over || self.ticks >= self.job.budget || !self.monitor.proceed(self.ticks);
        if self.over {
            return Err(Over);
        }
        self.next_poll = self.ticks.saturating_add(POLL).min(self.job.budget);
        Ok(())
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
            if code.len() > self.job.floor {
                self.monitor.found(Find { words: code.to_vec(), group: group() });
            }
        }
        if self.size >= self.job.target.unwrap_or(usize::MAX).min(self.most_words()) {
            (self.over, self.next_poll) = (true, 0);
        }
        self.spend(0)
    }
}
