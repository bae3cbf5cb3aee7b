//! The schema's version, and migrating it.

use std::sync::atomic::Ordering::Relaxed;

use sqlx::SqlStr;
use sqlx::migrate::{MigrateError, Migration, MigrationType, Migrator};

use super::{Dialect, Store};
use crate::base::error::{Error, Result};

/// The version of the schema that keeps all words plain.
pub(super) const BEFORE_RECIPES: i64 = 1;
const LATEST: i64 = cwc_migrations::STEPS.len() as i64;
const NEWER: &str = "a newer cwc wrote it; upgrade cwc";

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
            version if version > LATEST => Err(Error::refused(NEWER)),
            version => Ok(Schema::Version(version)),
        }
    }

    async fn version(&self) -> Result<i64> {
        let query = sqlx::query_scalar("SELECT COALESCE(MAX(version), 0) FROM cwc_migrations");
        Ok(query.fetch_one(&self.writer).await?)
    }

    /// Another process may migrate the database while this one reads it.
    pub(super) async fn has_recipes(&self) -> Result<bool> {
        if !self.migrated.load(Relaxed) && self.version().await? > BEFORE_RECIPES {
            self.migrated.store(true, Relaxed);
        }
        Ok(self.migrated.load(Relaxed))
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

    async fn run_steps(&self) -> Result<()> {
        let migrations = cwc_migrations::STEPS.iter().zip(1..).map(|(step, version)| {
            let sql = if self.dialect == Dialect::Sqlite { step.sqlite } else { step.postgres };
            let kind = MigrationType::Simple;
            Migration::new(version, step.name.into(), kind, SqlStr::from_static(sql), false)
        });
        let mut migrator = Migrator::with_migrations(migrations.collect());
        migrator.dangerous_set_table_name("cwc_migrations");
        let mut outcome = self.writer.acquire().await?.migrate(&migrator).await;
        if matches!(outcome, Err(MigrateError::ExecuteMigration(..) | MigrateError::Execute(_))) {
            // SQLite has no lock for migrations, and another process may just have run this one.
            outcome = self.writer.acquire().await?.migrate(&migrator).await;
        }
        outcome.map_err(|error| match error {
            MigrateError::VersionMissing(_) => Error::refused(NEWER),
            MigrateError::Execute(error) | MigrateError::ExecuteMigration(error, _) => error.into(),
            other => Error::refused(other),
        })
    }
}

pub(super) fn foreign() -> Error {
    Error::refused("it belongs to another program")
}
