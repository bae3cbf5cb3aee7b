//! Chooses the groups for one job: leaders to deepen, then those untried, the likeliest first.

use cwc_codes::Cell;
use cwc_search::{Batch, Coverage, Entry, Heat, MOST_DEPTH, Options, Standing, Traits, heat_ticks};
use indexmap::IndexSet;
use rand::{Rng, RngExt};

use super::book::Book;
use super::catalogue::Catalogue;
use super::{LENDING, Ledger, Loan};

/// The range of the most groups in a batch, and the most in the batches of a whole fleet.
const GROUPS: (usize, usize) = (64, 2048);
const MOST_OUT: usize = 1 << 20;
/// The most of a batch's ticks that deepen, while there are untried groups.
const DEEPENING: f64 = 0.7;
/// A first race brings this many times its ticks, with the deeper ones that its job adds.
const FOLLOWING: u64 = 2;
/// The depths at which a borrowed group starts, and a user's.
const BORROWED_DEPTH: u32 = 1;
const LISTED_DEPTH: u32 = 2;
/// The least depth that says much of a group that starts slowly.
const SLOW_DEPTH: u32 = 4;
/// Once its orbits are all listed, its weight falls as this power of its share of the leader's size.
const SLOW_POWER: f64 = 12.0;
/// With this many short batches out, more jobs would only meet the same new groups.
const MOST_SHORT: usize = 4;

/// What a job is for.
pub struct Order<'a> {
    pub lease: u64,
    pub cell: Cell,
    /// The size of the cell's best code.
    pub size: usize,
    pub budget: u64,
    /// Of the whole fleet.
    pub slots: usize,
    pub options: &'a Options,
    /// The names of a user's groups, if only those are wanted.
    pub list: Option<&'a IndexSet<u64>>,
}

struct Dealer<'a> {
    order: &'a Order<'a>,
    catalogue: &'a Catalogue,
    book: &'a mut Book,
    heats: Vec<Heat>,
    places: Vec<u32>,
    most_heats: usize,
    /// The ticks that the heats are expected to take, and that they may.
    ticks: u64,
    most_ticks: u64,
}

impl Ledger {
    /// `None` if the cell is starved: there is nothing to do but what other jobs are doing.
    pub fn lend(&mut self, order: &Order, rng: &mut impl Rng) -> Option<Batch> {
        let Order { cell, options, list, .. } = *order;
        let borrowed = if list.is_some() { Vec::new() } else { self.leaders_near(order) };
        let is_settled = list.is_some_and(|list| self.has_settled(cell, list));
        let is_ledger_full = self.is_full();
        let most_heats = (MOST_OUT / order.slots.max(1)).clamp(GROUPS.0, GROUPS.1);
        let most_ticks = (order.budget as f64 * options.survey_share) as u64;
        let (catalogue, book) = (&self.catalogue, self.books.entry(cell).or_default());
        let (lines, (heats, places)) = (book.len(), Default::default());
        let is_first = lines == 0 && book.short_out == 0;
        let mut dealer =
            Dealer { order, catalogue, book, heats, places, most_heats, ticks: 0, most_ticks };
        if !is_settled {
            dealer.recheck(rng);
        }
        if list.is_none() && !is_ledger_full {
            dealer.back_slow_starters();
        }
        dealer.deepen(DEEPENING, false);
        let explore = match list {
            Some(list) => {
                dealer.offer(&mut list.iter().copied(), LISTED_DEPTH, 1.0);
                0.0
            }
            None if is_ledger_full => {
                dealer.offer(&mut borrowed.into_iter(), BORROWED_DEPTH, options.borrowed_share);
                options.explore_share
            }
            None => dealer.untried(borrowed, rng),
        };
        let lacks_untried = !dealer.is_full(0.5);
        dealer.deepen(if list.is_some() { 1.0 } else { DEEPENING }, true);
        if let Some(list) = list.filter(|_| dealer.heats.is_empty()) {
            dealer.repeat(list);
        }
        let is_short = lacks_untried && !is_ledger_full && !dealer.is_full(0.25);
        let Dealer { book, heats, places, .. } = dealer;
        self.lines += book.len() - lines;
        if heats.is_empty() && list.is_some() {
            book.is_starved = true;
            return None;
        }
        book.short_out += usize::from(is_short);
        book.is_starved = book.short_out >= MOST_SHORT;
        // A worker could keep a group out of the catalogue by taking its name, but not out of these jobs.
        let races_new = (is_first && lacks_untried)
            || is_ledger_full
            || catalogue.is_full(cell.n())
            || rng.random_bool(options.recheck_share);
        self.out.insert(order.lease, Loan { cell, places, most_new: most_heats, is_short });
        let likelihood = |kind: Traits| kind.likelihood(cell.n(), order.size, options);
        let count = if explore > 0.0 { heats.len().clamp(GROUPS.0, most_heats) } else { 0 };
        let parents = catalogue.sample(cell.n(), likelihood, count, rng);
        Some(Batch { heats, parents, explore, most_new: most_heats, races_new, replays: false })
    }

    /// The names of the best groups of other cells of about this length, the most promising first.
    fn leaders_near(&self, order: &Order) -> Vec<u64> {
        let (cell, own) = (order.cell, self.books.get(&order.cell));
        let near = self.books.iter().filter(|(other, _)| other.n().abs_diff(cell.n()) <= LENDING);
        let mut leaders = Vec::new();
        for (other, book) in near {
            let apart = other.n().abs_diff(cell.n()) + other.d().abs_diff(cell.d()).min(4) / 2;
            let untried = |&(_, name): &(u32, u64)| own.is_none_or(|own| own.is_untried(name));
            for (rank, name) in (0..).zip(book.leaders()).filter(untried) {
                let likelihood =
                    self.catalogue.get(name).map_or(0.0, |group| order.likelihood(group));
                let promise = likelihood.sqrt() / f64::from((3 + rank) * (1 + apart));
                leaders.extend((promise > 0.0).then_some((promise, name)));
            }
        }
        leaders.sort_by(|a, b| b.0.total_cmp(&a.0));
        leaders.into_iter().map(|(_, name)| name).collect()
    }
}

impl Order<'_> {
    fn likelihood(&self, group: &Entry) -> f64 {
        group.traits.likelihood(self.cell.n(), self.size, self.options)
    }
}

impl<'a> Dealer<'a> {
    fn is_full(&self, share: f64) -> bool {
        self.ticks as f64 >= share * self.most_ticks as f64
            || self.heats.len() as f64 >= share * self.most_heats as f64
    }

    /// The group, if the job may be given it.
    fn group(&self, name: u64) -> Option<&'a Entry> {
        let is_wanted = self.order.list.is_none_or(|list| list.contains(&name));
        self.catalogue
            .get(name)
            .filter(|group| is_wanted && group.traits.degree <= self.order.cell.n())
    }

    fn add(&mut self, group: &Entry, depth: u32, ticks: u64) {
        self.places.push(self.book.lend(group.name, depth));
        self.heats.push(Heat { group: group.clone(), depth });
        self.ticks += ticks;
    }

    fn recheck(&mut self, rng: &mut impl Rng) {
        let (options, ticks) = (self.order.options, heat_ticks(self.order.options, BORROWED_DEPTH));
        let count = options.recheck_share
            * (self.most_ticks as f64 / ticks as f64).min(self.most_heats as f64);
        for _ in 0..(count + rng.random_range(0.0..1.0)) as usize {
            let name = self.book.next_to_recheck().map(|place| self.book.at(place).0);
            if let Some(group) = name.and_then(|name| self.group(name)) {
                self.add(group, BORROWED_DEPTH, ticks);
            }
        }
    }

    /// The deepest race that still fits.
    fn deepest(&self) -> u32 {
        let left = self.most_ticks.saturating_sub(self.ticks);
        let fits = |&depth: &u32| 2 * heat_ticks(self.order.options, depth) <= left;
        (2..=MOST_DEPTH).take_while(fits).last().unwrap_or(1)
    }

    /// Races a user's best groups again with other dice, once none of them can go deeper.
    fn repeat(&mut self, list: &IndexSet<u64>) {
        let known =
            list.iter().filter_map(|&name| Some((self.book.resting(name)?, self.group(name)?)));
        let mut open =
            Vec::from_iter(known.filter(|(known, _)| known.coverage != Coverage::Proved));
        open.sort_by_key(|(known, _)| known.promise());
        while !self.is_full(1.0)
            && let Some((_, group)) = open.pop()
        {
            self.add(group, self.deepest(), heat_ticks(self.order.options, self.deepest()));
        }
    }

    /// Gives each group that starts slowly time in proportion to its weight, as Levin's search does.
    fn back_slow_starters(&mut self) {
        let Order { cell, size, options, .. } = *self.order;
        if self.deepest() < SLOW_DEPTH {
            return;
        }
        let likelihood = |traits: Traits| traits.likelihood(cell.n(), size, options);
        let next = |(weight, group): (f64, &'a Entry)| {
            let (depth, hope) = self.next_slow_race(group)?;
            Some((weight * hope / heat_ticks(options, depth) as f64, depth, group))
        };
        let starters = self.catalogue.slow_starters(cell.n(), likelihood);
        let mut due = Vec::from_iter(starters.into_iter().filter_map(next));
        due.sort_by(|a, b| b.0.total_cmp(&a.0));
        for (_, depth, group) in due {
            if depth <= self.deepest() && !self.is_full(options.slow_share) {
                self.add(group, depth, heat_ticks(options, depth));
            }
        }
    }

    /// Its depth, and a factor on the group's weight. `None` if a job has the group, or it is proved.
    fn next_slow_race(&self, group: &Entry) -> Option<(u32, f64)> {
        if self.book.is_untried(group.name) {
            return Some((SLOW_DEPTH, 1.0));
        }
        let Standing { depth, size, coverage } = self.book.resting(group.name)?;
        // It may yet gain an orbit.
        let reach = f64::from(size) + f64::from(group.traits.order);
        let share = reach / f64::from(self.book.leading_size().max(1));
        let hope = match coverage {
            Coverage::Sampled => 1.0,
            Coverage::Listed => libm::pow(share.min(1.0), SLOW_POWER),
            Coverage::Proved => return None,
        };
        Some((SLOW_DEPTH.max(depth + 1), hope))
    }

    /// Adds the groups that are due a deeper race, or with `anyway` the next best, up to this share.
    fn deepen(&mut self, share: f64, anyway: bool) {
        let options = self.order.options;
        while !self.is_full(share) {
            let deepest = self.deepest();
            let suits = |place| self.group(self.book.at(place).0).is_some();
            let Some(place) = self.book.rungs.due(options, deepest, anyway, suits) else { return };
            let (name, standing) = self.book.at(place);
            let Some(group) = self.group(name) else { return };
            self.add(group, standing.depth + 1, heat_ticks(options, standing.depth + 1));
        }
    }

    /// Adds those that are untried, while they take less than this share more.
    fn offer(&mut self, names: &mut impl Iterator<Item = u64>, depth: u32, share: f64) {
        let most = (self.ticks as f64 / self.most_ticks.max(1) as f64 + share).min(1.0);
        while !self.is_full(most) || self.heats.is_empty() {
            let Some(name) = names.find(|&name| self.book.is_untried(name)) else { return };
            if let Some(group) = self.group(name) {
                self.add(group, depth, FOLLOWING * heat_ticks(self.order.options, depth));
            }
        }
    }

    /// Fills the batch with untried groups. Returns the share of the job that should meet more.
    fn untried(&mut self, borrowed: Vec<u64>, rng: &mut impl Rng) -> f64 {
        let Order { cell, size, options, .. } = *self.order;
        let mut related = std::mem::take(&mut self.book.related);
        let mut returned = std::mem::take(&mut self.book.returned);
        self.offer(
            &mut std::iter::from_fn(|| related.pop()),
            BORROWED_DEPTH,
            options.related_share,
        );
        self.offer(&mut borrowed.into_iter(), BORROWED_DEPTH, options.borrowed_share);
        self.offer(&mut std::iter::from_fn(|| returned.pop()), 0, 1.0);
        (self.book.related, self.book.returned) = (related, returned);

        let ticks = FOLLOWING * heat_ticks(options, 0);
        let count = self.most_ticks.saturating_sub(self.ticks).div_ceil(ticks) as usize;
        let count = count.min(self.most_heats.saturating_sub(self.heats.len()));
        let (mut shelves, catalogue) = (std::mem::take(&mut self.book.shelves), self.catalogue);
        let likelihood = |kind: Traits| kind.likelihood(cell.n(), size, options);
        let cell = (cell.n(), self.book.leading_size());
        let stock = shelves.deal(catalogue, cell, likelihood, (count, rng), |place| {
            let is_untried = self.book.is_untried(catalogue.at(place).name);
            if is_untried {
                self.add(catalogue.at(place), 0, ticks);
            }
            is_untried
        });
        self.book.shelves = shelves;
        // Some exploring always pays, for the relatives of the job's best groups.
        options.explore_share * ((self.book.len() + count) as f64 / (1.0 + stock)).clamp(0.25, 1.0)
    }
}
