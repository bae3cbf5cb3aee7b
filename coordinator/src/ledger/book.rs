//! One cell's part of the ledger.

use std::cmp::Reverse;

use cwc_search::{Entry, Rungs, Standing};
use foldhash::fast::RandomState;
use indexmap::IndexMap;

use super::shelves::Shelves;

/// The best groups of a cell, which others borrow and `cwc show` lists.
const LEADERS: usize = 16;
/// The most relatives of leaders that wait for a turn.
const MOST_RELATED: usize = 2000;

#[derive(Default)]
pub struct Book {
    /// By name. A group's place numbers it on the rungs.
    lines: IndexMap<u64, Line, RandomState>,
    pub rungs: Rungs,
    pub shelves: Shelves,
    /// Sizes and names, the largest first.
    leaders: Vec<(Reverse<u32>, u64)>,
    /// Names that go before the shelves, the last first: of relatives of leaders, and of groups
    /// that came back with no race.
    pub related: Vec<u64>,
    pub returned: Vec<u64>,
    /// The place that is next raced again.
    recheck: usize,
    /// The batches that are out with too few groups.
    pub short_out: usize,
    pub is_starved: bool,
}

#[derive(Clone, Copy, Default)]
struct Line {
    standing: Option<Standing>,
    /// The depth to which a job is racing it. Until that ends, it waits on no rung.
    out: Option<u32>,
}

impl Book {
    pub fn len(&self) -> usize {
        self.lines.len()
    }

    pub fn standing(&self, name: u64) -> Option<Standing> {
        self.lines.get(&name)?.standing
    }

    /// Its standing, unless a job has it.
    pub fn resting(&self, name: u64) -> Option<Standing> {
        self.lines.get(&name).filter(|line| line.out.is_none())?.standing
    }

    pub fn at(&self, place: u32) -> (u64, Standing) {
        let line = self.lines.get_index(place as usize);
        line.map_or_else(Default::default, |(&name, line)| {
            (name, line.standing.unwrap_or_default())
        })
    }

    pub fn is_untried(&self, name: u64) -> bool {
        self.lines.get(&name).is_none_or(|line| line.standing.is_none() && line.out.is_none())
    }

    pub fn leaders(&self) -> impl Iterator<Item = u64> {
        self.leaders.iter().map(|&(_, name)| name)
    }

    pub fn leading_size(&self) -> u32 {
        self.leaders.first().map_or(0, |leader| leader.0.0)
    }

    /// Whether the group has a line already, or this size would make it a leader.
    pub fn needs(&self, name: u64, size: u32) -> bool {
        self.lines.contains_key(&name) || self.would_lead(name, size)
    }

    fn would_lead(&self, name: u64, size: u32) -> bool {
        self.leaders.get(LEADERS - 1).is_none_or(|last| (Reverse(size), name) < *last)
    }

    pub fn relate(&mut self, names: impl Iterator<Item = u64>) {
        self.related.extend(names);
        self.related.drain(..self.related.len().saturating_sub(MOST_RELATED));
    }

    /// Returns whether that is news.
    pub fn record(&mut self, name: u64, standing: Standing, group: Option<&Entry>) -> bool {
        let old = self.standing(name);
        let new = old.map_or(standing, |old| old.with(standing));
        if old == Some(new) {
            return false;
        }
        self.change(name, |line| line.standing = Some(new));
        group.iter().for_each(|group| self.shelves.note(group.traits, new.size, old.is_none()));
        if self.would_lead(name, new.size) {
            self.leaders.retain(|leader| leader.1 != name);
            self.leaders.push((Reverse(new.size), name));
            self.leaders.sort_unstable();
            self.leaders.truncate(LEADERS);
        }
        true
    }

    /// Returns the group's place.
    pub fn lend(&mut self, name: u64, depth: u32) -> u32 {
        self.change(name, |line| line.out = Some(depth))
    }

    pub fn take_back(&mut self, place: u32) {
        let name = self.at(place).0;
        self.change(name, |line| line.out = None);
        self.returned.extend(self.is_untried(name).then_some(name));
    }

    /// The next of all the groups that have been raced, whatever was said of them.
    pub fn next_to_recheck(&mut self) -> Option<u32> {
        self.recheck = (self.recheck + 1).checked_rem(self.lines.len())?;
        self.resting(self.at(self.recheck as u32).0).map(|_| self.recheck as u32)
    }

    /// Keeps the rungs in step with the group's line.
    fn change(&mut self, name: u64, change: impl FnOnce(&mut Line)) -> u32 {
        let entry = self.lines.entry(name);
        let (place, line) = (entry.index() as u32, entry.or_default());
        let deepest =
            |line: Line, out: u32| line.standing.map_or(out, |known| known.depth.max(out));
        match (line.out, line.standing) {
            (Some(depth), _) => self.rungs.count(deepest(*line, depth), -1),
            (None, standing) => standing.into_iter().for_each(|old| self.rungs.remove(place, old)),
        }
        change(line);
        match (line.out, line.standing) {
            (Some(depth), _) => self.rungs.count(deepest(*line, depth), 1),
            (None, standing) => standing.into_iter().for_each(|new| self.rungs.insert(place, new)),
        }
        place
    }
}
