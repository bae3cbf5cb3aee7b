//! Which groups are known, and how each did in each cell. Pure, like the scheduler.
//!
//! All of it is on the workers' word, and only steers the search. Learning a thing twice changes
//! nothing, so coordinators share it by reading each other's pages.

mod batch;
mod book;
mod catalogue;
mod shelves;
mod summary;
#[cfg(test)]
mod tests;

use std::collections::{BTreeMap, HashMap};

use cwc_codes::Cell;
use cwc_proto::v1;
use cwc_search::{Coverage, Entry, Findings};
use indexmap::IndexSet;

pub use self::batch::Order;
use self::book::Book;
use self::catalogue::Catalogue;
pub use self::summary::summary;

/// A cell borrows groups from those whose length differs by up to this.
pub const LENDING: u32 = 2;
/// The most new groups that are taken in between two saves. Later jobs meet the others again.
const MOST_UNSAVED: usize = 8192;
/// At about 60 bytes each, this many pairs of a cell and a group fill 2 GB.
const MOST_LINES: usize = 1 << 25;

pub struct Ledger {
    catalogue: Catalogue,
    books: BTreeMap<Cell, Book>,
    /// By lease.
    out: HashMap<u64, Loan>,
    pub unsaved: Pages,
    /// Of all the books.
    lines: usize,
    most_lines: usize,
}

impl Default for Ledger {
    fn default() -> Self {
        let (catalogue, books, out, unsaved) = Default::default();
        Self { catalogue, books, out, unsaved, lines: 0, most_lines: MOST_LINES }
    }
}

/// What has not reached the database yet.
#[derive(Default)]
pub struct Pages {
    /// By degree.
    pub groups: BTreeMap<u32, v1::GroupList>,
    pub races: BTreeMap<Cell, v1::LedgerPage>,
}

/// A batch that a job has.
struct Loan {
    cell: Cell,
    /// The groups' places in the cell's book.
    places: Vec<u32>,
    /// The most groups that the job was asked to meet.
    most_new: usize,
    /// Whether there were too few groups to fill it.
    is_short: bool,
}

impl Pages {
    pub fn is_empty(&self) -> bool {
        self.groups.is_empty() && self.races.is_empty()
    }
}

impl Ledger {
    /// Jobs then race the groups that they meet, and a cell takes in only its new leaders.
    fn is_full(&self) -> bool {
        debug_assert_eq!(self.lines, self.books.values().map(Book::len).sum::<usize>());
        self.lines >= self.most_lines
    }

    /// Takes in groups from the database.
    pub fn read_groups(&mut self, list: &v1::GroupList) {
        list.entries().for_each(|group| _ = self.catalogue.insert(group));
    }

    /// Takes in a cell's results from the database.
    pub fn read_races(&mut self, cell: Cell, page: &v1::LedgerPage) {
        let (is_full, book) = (self.is_full(), self.books.entry(cell).or_default());
        let lines = book.len();
        for raced in page.races.iter().flat_map(v1::Races::raced) {
            if !is_full || book.needs(raced.name, raced.standing.size) {
                book.record(raced.name, raced.standing, self.catalogue.get(raced.name));
            }
        }
        self.lines += book.len() - lines;
    }

    /// Makes a user's groups known, and returns their names.
    pub fn adopt(&mut self, list: impl Iterator<Item = Entry>) -> IndexSet<u64> {
        list.map(|group| self.catalogue.insist(group)).collect()
    }

    /// Whether the cell should get no batch until a job ends.
    pub fn is_starved(&self, cell: Cell) -> bool {
        self.books.get(&cell).is_some_and(|book| book.is_starved)
    }

    /// Whether the largest code of each of these groups that fits the cell is known.
    pub fn has_settled(&self, cell: Cell, list: &IndexSet<u64>) -> bool {
        let fits =
            |name| self.catalogue.get(name).is_some_and(|group| group.traits.degree <= cell.n());
        let coverage = |name| Some(self.books.get(&cell)?.standing(name)?.coverage);
        list.iter().all(|&name| !fits(name) || coverage(name) == Some(Coverage::Proved))
    }

    /// A new campaign may have groups for cells that had none.
    pub fn unstarve(&mut self) {
        self.books.values_mut().for_each(|book| book.is_starved = false);
    }

    /// Enters what the lease's job has found. No code of the cell is larger than `upper`.
    pub fn learn(&mut self, lease: u64, findings: Findings, upper: usize) {
        let Some(loan) = self.out.get(&lease) else { return };
        let is_full = self.is_full();
        let (book, n) = (self.books.entry(loan.cell).or_default(), loan.cell.n());
        // Its last step may meet a few more than were asked for.
        let most = 2 * loan.most_new;
        let unsaved = self.unsaved.groups.values().map(|list| list.groups.len()).sum();
        let mut room = MOST_UNSAVED.saturating_sub(unsaved);
        for group in findings.met.into_iter().take(most) {
            let is_wanted = room > 0 && self.catalogue.has_room_for(&group);
            if is_wanted && group.on(n).is_some() {
                let list = self.unsaved.groups.entry(group.traits.degree).or_default();
                list.groups.push((&group).into());
                self.catalogue.insert(group);
                room -= 1;
            }
        }
        let lines = book.len();
        book.relate(findings.related.into_iter().take(most));
        for mut raced in findings.raced.into_iter().take(most + loan.places.len()) {
            let Some(group) = self.catalogue.get(raced.name) else { continue };
            raced.standing.size = raced.standing.size.min(upper.try_into().unwrap_or(u32::MAX));
            if is_full && !book.needs(raced.name, raced.standing.size) {
                continue;
            }
            let (page, known) =
                (self.unsaved.races.entry(loan.cell).or_default(), book.standing(raced.name));
            page.ticks = page.ticks.saturating_add(raced.ticks);
            if known.is_some_and(|known| known.depth >= raced.standing.depth) {
                page.repeated_ticks = page.repeated_ticks.saturating_add(raced.ticks);
            }
            let was_leader = book.leaders().any(|name| name == raced.name);
            if book.record(raced.name, raced.standing, Some(group)) {
                page.races.get_or_insert_default().push(raced.name, raced.standing);
            }
            if !was_leader && book.leaders().any(|name| name == raced.name) {
                page.leaders.push(group.into());
            }
        }
        self.lines += book.len() - lines;
        if let Some(page) = self.unsaved.races.get_mut(&loan.cell) {
            page.leaders.retain(|group| book.leaders().any(|name| name == group.name));
        }
    }

    /// Takes back the lease's groups. Those that it did not race are handed out again.
    pub fn end(&mut self, lease: u64) {
        if let Some(loan) = self.out.remove(&lease) {
            let book = self.books.entry(loan.cell).or_default();
            loan.places.into_iter().rev().for_each(|place| book.take_back(place));
            book.short_out = book.short_out.saturating_sub(loan.is_short.into());
            book.is_starved = false;
        }
    }

    /// Takes back `older` pages that could not be saved.
    pub fn restore(&mut self, older: Pages) {
        for (degree, list) in older.groups {
            self.unsaved.groups.entry(degree).or_default().groups.extend(list.groups);
        }
        for (cell, page) in older.races {
            let own = self.unsaved.races.entry(cell).or_default();
            own.ticks = own.ticks.saturating_add(page.ticks);
            own.repeated_ticks = own.repeated_ticks.saturating_add(page.repeated_ticks);
            own.leaders.extend(page.leaders);
            for raced in page.races.iter().flat_map(v1::Races::raced) {
                own.races.get_or_insert_default().push(raced.name, raced.standing);
            }
        }
    }
}
