//! A code on its way into the database.

use cwc_codes::credit::ATLAS;
use cwc_codes::derive::recipe;
use cwc_codes::{Cell, Code, Group};
use cwc_proto::v1;
use cwc_search::Strategy;

use super::words::Shortcut;

/// Where a code comes from. A `parent` is the hash of the code that it descends from.
pub enum Origin {
    Import {
        source: String,
        credit: String,
    },
    Search {
        discovery: v1::Discovery,
        finder: String,
        parent: Option<String>,
    },
    Derived {
        method: &'static str,
        parent: String,
    },
    Trivial,
    Atlas {
        source: String,
        discovery: Option<v1::Discovery>,
    },
    /// It keeps what another database says of it.
    Merged {
        info: Box<v1::CodeInfo>,
        parent: Option<String>,
        permanent: bool,
    },
}

/// A verified code of a canonical cell, ready to be stored.
pub struct Entry {
    pub(super) code: Code,
    pub(super) hash: String,
    pub(super) group: Option<Group>,
    pub(super) origin: Origin,
    pub(super) shortcut: Option<Shortcut>,
    /// Its job's rules in their text form, once it is known to obey them.
    pub(super) rules: Option<String>,
}

impl Entry {
    /// Slow for a large code. A group that does not preserve the code is left out.
    pub fn new(code: Code, group: Option<Group>, origin: Origin) -> Self {
        let code = code.canonical();
        let (hash, group) = (
            cwc_proto::hash(&code),
            group.filter(|group| code.is_preserved_by(group.generators())),
        );
        Self { code, hash, group, origin, shortcut: None, rules: None }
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

    /// The job that found it.
    fn finding(&self) -> Option<&v1::Job> {
        match &self.origin {
            Origin::Search { discovery, .. } => discovery.job.as_ref(),
            Origin::Merged { info, .. } => info.discovery.as_ref()?.job.as_ref(),
            _ => None,
        }
    }

    /// The random seed of that job.
    pub(super) fn job(&self) -> Option<u64> {
        Some(self.finding()?.random_seed)
    }

    pub(super) fn strategy(&self) -> Option<Strategy> {
        self.finding()?.strategy.parse().ok()
    }

    /// Whether it has the whole group that a user gave its job.
    pub(super) fn has_given_group(&self) -> bool {
        self.group.is_some()
            && self.strategy().is_some_and(|s| s.group_for(self.cell()) == self.group.as_ref())
    }

    /// The source and the credit of a code that somebody published.
    pub(super) fn citation(&self) -> Option<(&str, &str)> {
        match &self.origin {
            Origin::Import { source, credit } => Some((source, credit)),
            Origin::Merged { info, .. } if info.method != ATLAS && !info.source.is_empty() => {
                Some((&info.source, &info.credit))
            }
            _ => None,
        }
    }

    /// The lineage of a code with no parent. All the finds of one job share one.
    pub(super) fn root(&self) -> i64 {
        let own = || i64::from_str_radix(&self.hash[..15], 16).unwrap_or_default();
        self.job().map_or_else(own, |job| job as i64)
    }
}
