//! Keeps the cheapest words seen so far.

use std::collections::{BTreeMap, HashSet};

use cwc_codes::Word;

use super::walk::Sink;
use super::{Listing, Query};

pub(super) struct Best {
    pub query: Query,
    /// The code's words and every word taken.
    seen: HashSet<Word>,
    by_cost: BTreeMap<u32, Vec<Word>>,
    len: usize,
    /// Only words that cost less are taken.
    bound: u32,
}

impl Best {
    pub fn new(code: &[Word], query: Query) -> Self {
        let seen = code.iter().copied().collect();
        Self { query, seen, by_cost: BTreeMap::new(), len: 0, bound: query.limit.saturating_add(1) }
    }

    pub fn finish(self, whole: bool) -> Listing {
        let cost = self.by_cost.keys().next_back().copied().unwrap_or(0);
        let exact = whole && self.len < self.query.most;
        Listing { words: self.by_cost.into_values().flatten().collect(), cost, exact }
    }

    fn drop_dearest(&mut self) {
        if let Some(mut dearest) = self.by_cost.last_entry() {
            dearest.get_mut().pop().map(|word| self.seen.remove(&word));
            self.len -= 1;
            if dearest.get().is_empty() {
                dearest.remove();
            }
        }
    }

    fn dearest(&self) -> u32 {
        self.by_cost.keys().next_back().copied().unwrap_or(0)
    }
}

impl Sink for Best {
    #[inline(always)]
    fn bound(&self) -> u32 {
        self.bound
    }

    fn take(&mut self, word: Word, cost: u32) -> bool {
        if cost >= self.bound || !self.seen.insert(word) {
            return false;
        }
        self.by_cost.entry(cost).or_default().push(word);
        self.len += 1;
        while self.len > self.query.most || (self.query.least_only && self.dearest() > cost) {
            self.drop_dearest();
        }
        if self.len == self.query.most {
            self.bound = self.dearest();
        } else if self.query.least_only {
            self.bound = cost + 1;
        }
        false
    }
}
