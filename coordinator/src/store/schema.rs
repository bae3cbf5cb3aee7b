//! The schema's version, and migrating it.

use std::sync::atomic::Ordering::Relaxed;

use sqlx::SqlStr;
use sqlx::migrate::{Migration, MigrationType};

use super::{Commit, Dialect, Store, Tx};
use crate::base::error::{Error, Result};

/// The version of the schema that keeps all words plain.
pub(super) const BEFORE_RECIPES: i64 = 1;
/// The version that has no ledger of groups.
pub(super) const BEFORE_LEDGER: i64 = 2;
const LATEST: i64 = cwc_migrations::STEPS.len() as i64;
const VERSION: &str = "SELECT COALESCE(MAX(version), 0) FROM cwc_migrations";
/// As the migrator of sqlx made it, which has no lock on SQLite.
const SQLITE_LEDGER: &str = "CREATE TABLE IF NOT EXISTS cwc_migrations (
    version BIGINT PRIMARY KEY, description TEXT NOT NULL,
    installed_on TIMESTAMP NOT NULL DEFAULT CURRENT_TIMESTAMP,
    success BOOLEAN NOT NULL, checksum BLOB NOT NULL, execution_time BIGINT NOT NULL)";
/// New tables go beside the old ones, even if another schema now comes first in the path.
const POSTGRES_LEDGER: &str = "SELECT set_config('search_path', relnamespace::regnamespace::text,
    true) FROM pg_class WHERE oid = to_regclass('cwc_migrations');
    CREATE TABLE IF NOT EXISTS cwc_migrations (
    version BIGINT PRIMARY KEY, description TEXT NOT NULL,
    installed_on TIMESTAMPTZ NOT NULL DEFAULT now(),
    success BOOLEAN NOT NULL, checksum BYTEA NOT NULL, execution_time BIGINT NOT NULL)";

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Schema {
    Empty,
    /// There are tables, but none of ours.
    Foreign,
    Version(i64),
}

impl Store {
    /// Only reads. A version that is newer than this build is an error.
    pub(super) async fn schema(&self) -> Result<Schema> {
        let tables = sqlx::query_scalar(match self.dialect {
            Dialect::Sqlite => "SELECT name FROM sqlite_master WHERE type = 'table'",
            Dialect::Postgres => {
                "SELECT tablename::text FROM pg_tables WHERE schemaname = ANY(current_schemas(false))"
            }
        });
        let tables: Vec<String> = tables.fetch_all(&self.writer).await?;
        if tables.iter().all(|name| name != "cwc_migrations") {
            return Ok(if tables.is_empty() { Schema::Empty } else { Schema::Foreign });
        }
        match self.version().await? {
            0 => Ok(Schema::Empty),
            version if version > LATEST => Err(newer()),
            version => Ok(Schema::Version(version)),
        }
    }

    async fn version(&self) -> Result<i64> {
        Ok(sqlx::query_scalar(VERSION).fetch_one(&self.writer).await?)
    }

    /// Another process may migrate the database while this one reads it.
    pub(super) async fn is_past(&self, version: i64) -> Result<bool> {
        let own = if self.migrated.load(Relaxed) { LATEST } else { self.version().await? };
        self.migrated.fetch_or(own == LATEST, Relaxed);
        Ok(own > version)
    }

    /// Needs the right to create tables only if there is a step to run.
    pub(super) async fn migrate(&self) -> Result<()> {
        match self.schema().await? {
            Schema::Version(LATEST) => {}
            Schema::Foreign if self.dialect == Dialect::Sqlite => return Err(foreign()),
            _ => self.run_steps().await?,
        }
        self.migrated.store(true, Relaxed);
        Ok(())
    }

    /// In one transaction under the write lock, so others see all of the steps or none.
    async fn run_steps(&self) -> Result<()> {
        let is_sqlite = self.dialect == Dialect::Sqlite;
        let mut tx = self.begin(Commit::Durable).await?;
        let ledger = if is_sqlite { SQLITE_LEDGER } else { POSTGRES_LEDGER };
        sqlx::raw_sql(ledger).execute(&mut *tx).await?;
        // Another process may have been first.
        match sqlx::query_scalar(VERSION).fetch_one(&mut *tx).await? {
            0 if !is_sqlite => check_encoding(&mut tx).await?,
            version if version > LATEST => return Err(newer()),
            _ => {}
        }
        for (step, version) in cwc_migrations::STEPS.iter().zip(1..) {
            let sql = SqlStr::from_static(if is_sqlite { step.sqlite } else { step.postgres });
            let step = Migration::new(version, step.name.into(), MigrationType::Simple, sql, false);
            run_once(&mut tx, step).await?;
        }
        Ok(tx.commit().await?)
    }
}

async fn run_once(tx: &mut Tx, step: Migration) -> Result<()> {
    let Migration { version, description, checksum, sql, .. } = step;
    let query = sqlx::query_scalar("SELECT checksum FROM cwc_migrations WHERE version = $1");
    let stored: Option<Vec<u8>> = query.bind(version).fetch_optional(&mut **tx).await?;
    match stored {
        Some(stored) if stored == *checksum => return Ok(()),
        Some(_) => return Err(Error::refused(format!("step {version} of its schema differs"))),
        None => sqlx::raw_sql(sql).execute(&mut **tx).await?,
    };
    let query = sqlx::query(
        "INSERT INTO cwc_migrations (version, description, success, checksum, execution_time)
        VALUES ($1, $2, TRUE, $3, -1)",
    );
    query.bind(version).bind(&*description).bind(&*checksum).execute(&mut **tx).await?;
    Ok(())
}

/// Any other would refuse a find for a letter in its finder's name.
async fn check_encoding(tx: &mut Tx) -> Result<()> {
    let query = sqlx::query_scalar::<_, String>("SELECT current_setting('server_encoding')");
    match query.fetch_one(&mut **tx).await?.as_str() {
        "UTF8" | "SQL_ASCII" => Ok(()),
        other => Err(Error::refused(format!("its encoding is {other}, and cwc needs UTF8"))),
    }
}

fn newer() -> Error {
    Error::refused("a newer cwc wrote it; upgrade cwc")
}

pub(super) fn foreign() -> Error {
    Error::refused("it belongs to another program")
}
