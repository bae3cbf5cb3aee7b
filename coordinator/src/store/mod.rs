//! The database. Every query runs as it is on both SQLite and Postgres.

mod admit;
mod atlas;
mod campaigns;
mod codes;
mod counters;
mod database;
mod derive;
mod edit;
mod entry;
mod figures;
mod forebears;
mod ledger;
mod links;
mod merge;
mod meter;
mod mounts;
mod open;
mod pools;
mod reopen;
mod rows;
mod rules;
mod schema;
mod shelf;
mod tokens;
pub mod transfer;
mod trivial;
mod words;
mod workers;

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

pub use self::campaigns::OVERHEAD;
pub use self::database::Database;
pub use self::entry::{Entry, Origin};
use self::links::Pool;
pub use self::merge::Merged;
use self::meter::Meter;
use self::shelf::Shelf;
use crate::base::error::Result;

/// Makes the writers on Postgres take turns, as they do on SQLite. The number is "cwc".
///
/// At a higher level of isolation, a writer would see the database as it was before its wait.
macro_rules! postgres_begin {
    ($durability:literal) => {
        concat!(
            "BEGIN ISOLATION LEVEL READ COMMITTED;",
            $durability,
            "; SELECT pg_advisory_xact_lock(6518627)"
        )
    };
}

type Tx = links::Held;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Dialect {
    Sqlite,
    Postgres,
}

/// Whether a commit must outlast a power cut. Either kind outlasts the process.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Commit {
    Durable,
    Quick,
}

#[derive(Clone)]
pub struct Store {
    dialect: Dialect,
    readers: Pool,
    /// One connection.
    writer: Pool,
    /// Set once the schema is known to be up to date.
    migrated: Arc<AtomicBool>,
    shelf: Shelf,
    pub meter: Meter,
}

impl Store {
    async fn begin(&self, commit: Commit) -> Result<Tx> {
        let begin = match (self.dialect, commit) {
            (Dialect::Sqlite, Commit::Durable) => "PRAGMA synchronous = FULL; BEGIN IMMEDIATE",
            (Dialect::Sqlite, Commit::Quick) => "PRAGMA synchronous = NORMAL; BEGIN IMMEDIATE",
            // Every other value is durable, and says what the administrator wants of standbys.
            (Dialect::Postgres, Commit::Durable) => postgres_begin!(
                "SELECT set_config('synchronous_commit', 'on', true)
                WHERE current_setting('synchronous_commit') = 'off'"
            ),
            (Dialect::Postgres, Commit::Quick) => {
                postgres_begin!("SET LOCAL synchronous_commit = off")
            }
        };
        Ok(self.writer.acquire().await?.begin(begin).await?)
    }

    #[cfg(test)]
    pub fn raw(&self) -> &Pool {
        &self.writer
    }

    /// Closing the last connection folds SQLite's log into the main file.
    pub async fn close(&self) {
        self.readers.close().await;
        self.writer.close().await;
    }
}
