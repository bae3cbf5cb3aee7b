//! What a job and a coordinator's ledger both know of groups: their names and traits, what a job
//! is asked to race, and which groups have earned a deeper race.

mod entry;
mod rungs;
mod traits;

pub use entry::Entry;
pub use rungs::Rungs;
pub use traits::Traits;

use crate::base::options::Options;

/// No race is deeper.
pub const MOST_DEPTH: u32 = 7;

/// One race of a group. Its result depends on nothing else in its job's batch.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Heat {
    pub group: Entry,
    /// Each depth lists and packs for longer than the last.
    pub depth: u32,
}

/// The groups that a job is handed.
#[derive(Clone, Debug, PartialEq)]
pub struct Batch {
    /// In the order of their turns.
    pub heats: Vec<Heat>,
    /// Likely groups to walk on from, besides those.
    pub parents: Vec<Entry>,
    /// The share of the racing time that goes to meeting new groups, and the most to meet.
    pub explore: f64,
    pub most_new: usize,
    /// Whether it races the groups that it meets, though others may have.
    pub races_new: bool,
    /// Whether it runs just these heats, to replay a find.
    pub replays: bool,
}

impl Batch {
    pub fn replaying(heats: Vec<Heat>) -> Self {
        Self {
            heats,
            parents: Vec::new(),
            explore: 0.0,
            most_new: 0,
            races_new: false,
            replays: true,
        }
    }
}

/// That of a job with no ledger behind it.
impl Default for Batch {
    fn default() -> Self {
        let explore = Options::DEFAULT.explore_share;
        Self {
            explore,
            most_new: 1 << 16,
            races_new: true,
            replays: false,
            ..Self::replaying(Vec::new())
        }
    }
}

/// How much of a group a race has seen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Coverage {
    /// Some of its orbits.
    #[default]
    Sampled,
    /// All of them.
    Listed,
    /// All of them, and no packing is larger.
    Proved,
}

/// What a group has reached in one cell.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Standing {
    /// That of its deepest race.
    pub depth: u32,
    pub size: u32,
    pub coverage: Coverage,
}

impl Standing {
    /// The size that it is ranked by. A sample of the orbits falls short of the whole list.
    pub fn promise(self) -> u32 {
        self.size.saturating_add(if self.coverage == Coverage::Sampled { self.size / 8 } else { 0 })
    }

    /// The better of the two in every way.
    pub fn with(self, other: Self) -> Self {
        let (depth, size) = (self.depth.max(other.depth), self.size.max(other.size));
        // A larger code refutes a proof.
        let coverage = |own: Self| {
            if own.size < size { own.coverage.min(Coverage::Listed) } else { own.coverage }
        };
        Self { depth, size, coverage: coverage(self).max(coverage(other)) }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Raced {
    pub name: u64,
    pub standing: Standing,
    /// Of all its races in the job.
    pub ticks: u64,
}

/// What a job has learned of groups.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Findings {
    /// The groups that it met, beyond its batch.
    pub met: Vec<Entry>,
    /// The names of the relatives of groups that did well here or nearby.
    pub related: Vec<u64>,
    pub raced: Vec<Raced>,
}

/// About how many ticks a race of this depth takes.
pub fn heat_ticks(options: &Options, depth: u32) -> u64 {
    4 * options.heat_ticks + ((2 * options.heat_ticks) << (2 * depth.min(MOST_DEPTH)))
}
