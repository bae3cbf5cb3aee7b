//! What a job may still use: its ticks, its memory, and its caller's patience.

/// The ticks between two polls of the caller.
pub(crate) const POLL: u64 = 1_000_000;

/// A generous count of the bytes that a strategy holds for each word of a code or list.
pub(crate) const BYTES_A_WORD: u64 = 512;
/// Under any memory cap, a job may hold this many words, and never more than that many.
const LEAST_WORDS: u64 = 64;
pub(crate) const MOST_WORDS: u64 = 1 << 22;

/// The job is over: its budget is spent, its target is met, or it was stopped.
#[derive(Debug)]
pub(crate) struct Over;

pub(crate) type Step<T = ()> = Result<T, Over>;

/// A share of some ticks, rounded down.
pub(crate) fn part(ticks: u64, share: f64) -> u64 {
    (ticks as f64 * share) as u64
}

pub(crate) struct Allowance<'a> {
    budget: u64,
    memory: u64,
    /// Is told the ticks spent, and says whether to go on.
    proceed: &'a dyn Fn(u64) -> bool,
    ticks: u64,
    /// The ticks spent before it last started over.
    earlier: u64,
    next_poll: u64,
    over: bool,
}

impl<'a> Allowance<'a> {
    pub fn new(budget: u64, memory: u64, proceed: &'a dyn Fn(u64) -> bool) -> Self {
        Self { budget, memory, proceed, ticks: 0, earlier: 0, next_poll: 0, over: false }
    }

    /// The ticks of the whole job.
    pub fn budget(&self) -> u64 {
        self.budget
    }

    /// The ticks spent.
    #[inline(always)]
    pub fn ticks(&self) -> u64 {
        self.ticks
    }

    /// With those before it started over.
    pub fn all_ticks(&self) -> u64 {
        self.earlier.saturating_add(self.ticks)
    }

    /// Goes on as a new job of this budget would, whatever it has spent.
    pub fn start_over(&mut self, budget: u64) {
        (self.earlier, self.ticks) = (self.all_ticks(), 0);
        self.replace_budget(budget);
    }

    /// In bytes.
    pub fn memory(&self) -> u64 {
        self.memory
    }

    /// The bytes that one cache of conflicts may take.
    pub fn cache_bytes(&self) -> u64 {
        (self.memory / 8).min(32 << 20)
    }

    /// The most words that a code or a list may have under the memory cap.
    pub fn most_words(&self) -> usize {
        (self.memory / BYTES_A_WORD).clamp(LEAST_WORDS, MOST_WORDS) as usize
    }

    /// Counts effort without ending the job, so that a result in hand is still reported.
    #[inline(always)]
    pub fn charge(&mut self, ticks: u64) {
        self.ticks = self.ticks.saturating_add(ticks);
    }

    #[inline(always)]
    pub fn spend(&mut self, ticks: u64) -> Step {
        self.charge(ticks);
        if self.ticks < self.next_poll { Ok(()) } else { self.ask() }
    }

    /// Ends the job if what has been charged calls for that.
    pub fn poll(&mut self) -> Step {
        self.spend(0)
    }

    /// Sets the budget, and gives the old one.
    pub fn replace_budget(&mut self, budget: u64) -> u64 {
        self.next_poll = 0;
        std::mem::replace(&mut self.budget, budget)
    }

    /// Makes every later `spend` fail.
    pub fn end(&mut self) {
        (self.over, self.next_poll) = (true, 0);
    }

    #[cold]
    fn ask(&mut self) -> Step {
        let spent = self.ticks >= self.budget;
        self.over = self.over || (!spent && !(self.proceed)(self.all_ticks()));
        if self.over || spent {
            return Err(Over);
        }
        self.next_poll = self.ticks.saturating_add(POLL).min(self.budget);
        Ok(())
    }
}
