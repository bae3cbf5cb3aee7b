//! A code on its way into the database.

use cwc_codes::derive::recipe;
use cwc_codes::{Cell, Code, Group};
use cwc_proto::v1;
use cwc_search::Strategy;

use super::words::Shortcut;

/// Where a code comes from. A `parent` is the hash of the code that it descends from.
pub enum Origin {
    Import { source: String, credit: String },
    Search { discovery: v1::Discovery, finder: String, parent: Option<String> },
    Derived { method: &'static str, parent: String },
    Trivial,
    Atlas { source: String, discovery: Option<v1::Discovery> },
}

/// A verified code of a canonical cell, ready to be stored.
pub struct Entry {
    pub(super) code: Code,
    pub(super) hash: String,
    pub(super) group: Option<Group>,
    pub(super) origin: Origin,
    pub(super) shortcut: Option<Shortcut>,
}

impl Entry {
    /// Slow for a large code. A group that does not preserve the code is left out.
    pub fn new(code: Code, group: Option<Group>, origin: Origin) -> Self {
        let code = code.canonical();
        let (hash, group) = (
            cwc_proto::hash(&code),
            group.filter(|group| code.is_preserved_by(group.generators())),
        );
        Self { code, hash, group, origin, shortcut: None }
    }

    /// Lets it be stored as a difference from the stored code `base`, if that is small.
    pub fn beside(self, hash: String, base: &Code) -> Self {
        let recipe = recipe::difference(base, &self.code);
        Self { shortcut: recipe.map(|recipe| Shortcut { base: hash, recipe }), ..self }
    }

    pub fn cell(&self) -> Cell {
        self.code.cell()
    }

    pub fn size(&self) -> usize {
        self.code.size()
    }

    /// The random seed of the job that found it.
    pub(super) fn job(&self) -> Option<u64> {
        let Origin::Search { discovery, .. } = &self.origin else { return None };
        Some(discovery.job.as_ref()?.random_seed)
    }

    /// Whether it has the whole group that a user gave its job.
    pub(super) fn has_given_group(&self) -> bool {
        let Origin::Search { discovery, .. } = &self.origin else { return false };
        let strategy = discovery.job.as_ref().and_then(|job| job.strategy.parse::<Strategy>().ok());
        self.group.is_some()
            && strategy.is_some_and(|s| s.group_for(self.cell()) == self.group.as_ref())
    }

    /// The lineage of a code with no parent. All the finds of one job share one.
    pub(super) fn root(&self) -> i64 {
        let own = || i64::from_str_radix(&self.hash[..15], 16).unwrap_or_default();
        self.job().map_or_else(own, |job| job as i64)
    }
}
