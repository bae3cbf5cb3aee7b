//! The code that a search of one cell ends with, kept in this process in case the database fails.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use anyhow::Result;
use cwc_codes::rules::Rules;
use cwc_codes::{Cell, Code, Group, Word};
use cwc_proto::v1::get_code_request::Code as Wanted;
use cwc_proto::view::CellReport;
use cwc_proto::{Client, v1};
use cwc_search::Strategy;
use cwc_worker::Found;

use crate::site::fetch::fetch;

pub struct Leader {
    cell: Cell,
    /// Only codes that have this whole group count.
    pub group: Option<Group>,
    /// Or only those that obey these rules, and have these words.
    pub rules: Option<(Rules, Vec<Word>)>,
    held: Mutex<Held>,
}

struct Held {
    /// The size at which the search ends.
    goal: u64,
    stored: Option<Code>,
    /// Not yet verified.
    found: Option<Arc<Found>>,
}

impl Held {
    fn size(&self) -> usize {
        let stored = self.stored.as_ref().map_or(0, Code::size);
        self.found.as_ref().map_or(stored, |found| found.size().max(stored))
    }
}

impl Leader {
    pub fn new(
        cell: Cell,
        group: Option<Group>,
        rules: Option<(Rules, Vec<Word>)>,
        target: Option<u64>,
    ) -> Arc<Self> {
        let held = Held { goal: target.unwrap_or(u64::MAX), stored: None, found: None };
        Arc::new(Self { cell, group, rules, held: Mutex::new(held) })
    }

    fn held(&self) -> MutexGuard<'_, Held> {
        self.held.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Takes in what the database has.
    pub async fn load(&self, client: &Client) -> Result<()> {
        let cell = Some(self.cell.into());
        let wanted = match (&self.group, &self.rules) {
            (Some(group), _) => {
                Wanted::Symmetric(v1::Symmetric { cell, group: Some(group.into()) })
            }
            (_, Some((rules, _))) => Wanted::Ruled(v1::Ruled {
                cell,
                strategy: Strategy::ruled(rules.clone())?.to_string(),
            }),
            _ => Wanted::Best(self.cell.into()),
        };
        let stored = fetch(client, self.cell.canonical(), wanted).await?;
        let upper = CellReport::fetch(client, self.cell).await?.bound.upper;
        let mut held = self.held();
        held.stored = stored.filter(|code| self.counts(code));
        held.goal = held.goal.min(upper.unwrap_or(u64::MAX));
        Ok(())
    }

    fn counts(&self, code: &Code) -> bool {
        self.group.as_ref().is_none_or(|group| group.preserves(code))
            && self
                .rules
                .as_ref()
                .is_none_or(|(rules, kept)| rules.allow(code.cell().n(), code.words(), kept))
    }

    /// Takes in a find, and says whether the search should stop.
    pub fn note(&self, cell: Cell, found: &Arc<Found>) -> bool {
        let counts = self.group.is_none() || found.find.group == self.group;
        if cell == self.cell.canonical() && counts {
            let mut held = self.held();
            if found.size() > held.size() {
                held.found = Some(found.clone());
            }
        }
        self.is_done()
    }

    /// The scheduler ends any other search, but knows only the cell's best size.
    pub fn is_done(&self) -> bool {
        let held = self.held();
        self.group.is_some() && held.size() as u64 >= held.goal
    }

    /// The largest code, verified, in the cell as the user gave it.
    pub fn code(&self) -> Option<Code> {
        let Held { stored, found, .. } = &*self.held();
        let least = stored.as_ref().map_or(0, Code::size);
        let found = found.as_ref().filter(|found| found.size() > least).and_then(|found| {
            let generators = found.find.group.as_ref().map_or(&[][..], Group::generators);
            let words = found.find.words.clone();
            Code::with_clues(self.cell.canonical(), words, stored.as_ref(), generators).ok()
        });
        let code = found.filter(|code| self.counts(code)).or_else(|| stored.clone())?;
        Some(if code.cell() == self.cell { code } else { code.complement() })
    }
}
