//! Opening, migrating and copying a database.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use sqlx::any::{AnyConnectOptions, AnyPoolOptions};
use sqlx::migrate::{MigrateError, Migration, MigrationType, Migrator};
use sqlx::{AnyConnection, Connection, SqlStr};

use super::{Dialect, Store};
use crate::base::error::{Error, Result};

const READERS: u32 = 4;
/// The version of the schema that keeps all words plain.
pub(super) const BEFORE_RECIPES: i64 = 1;

/// Where the codes are kept.
#[derive(Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Database {
    /// A SQLite file, created if it is missing.
    File(PathBuf),
    /// A `postgres://` URL.
    Postgres(String),
    /// An empty database that is lost at the end.
    Memory,
}

impl From<&str> for Database {
    fn from(text: &str) -> Self {
        if ["postgres://", "postgresql://"].iter().any(|scheme| text.starts_with(scheme)) {
            Self::Postgres(text.to_owned())
        } else {
            Self::File(text.into())
        }
    }
}

impl Database {
    pub(crate) fn warn_if_networked(&self) {
        if let Self::File(path) = self
            && let Some(kind) = super::mounts::networked(path)
        {
            tracing::warn!(
                "{self} is on a network file system ({kind}), where SQLite can be corrupted; \
                 use a local disk, or Postgres"
            );
        }
    }
}

/// Never shows a URL, which may hold a password.
impl fmt::Display for Database {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::File(path) => write!(f, "the database {}", path.display()),
            Self::Postgres(_) => f.write_str("the Postgres database"),
            Self::Memory => f.write_str("the database in memory"),
        }
    }
}

impl Store {
    pub async fn open(database: &Database) -> Result<Self> {
        let opened = Self::connect(database).await;
        opened.map_err(|error| Error::refused(format!("cannot open {database}: {error}")))
    }

    async fn connect(database: &Database) -> Result<Self> {
        sqlx::any::install_default_drivers();
        let (dialect, url) = match database {
            Database::File(path) => (Dialect::Sqlite, file_url(path)?),
            Database::Postgres(url) => (Dialect::Postgres, url.clone()),
            Database::Memory => (Dialect::Sqlite, "sqlite::memory:".to_owned()),
        };
        let options: AnyConnectOptions = url.parse()?;
        if dialect == Dialect::Postgres {
            // A pool would retry in silence until its time ran out.
            AnyConnection::connect_with(&options).await?.close().await?;
        }
        let pool = |size| pool_options(dialect).max_connections(size);
        let writer = pool(1).connect_with(options.clone()).await?;
        let readers = match database {
            Database::Memory => writer.clone(),
            _ => pool(READERS).connect_lazy_with(options),
        };
        let (migrated, shelf, meter) = Default::default();
        let store = Self { dialect, readers, writer, migrated, shelf, meter };
        // Reading leaves an older schema as it is, so that its own release can still open it.
        if store.version().await.ok() != Some(BEFORE_RECIPES) {
            store.migrate().await?;
        }
        Ok(store)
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

    pub(super) async fn migrate(&self) -> Result<()> {
        if self.dialect == Dialect::Sqlite {
            let tables = sqlx::query_scalar("SELECT name FROM sqlite_master WHERE type = 'table'");
            let tables: Vec<String> = tables.fetch_all(&self.writer).await?;
            if !tables.is_empty() && !tables.iter().any(|name| name == "cwc_migrations") {
                return Err(Error::refused("it belongs to another program"));
            }
        }
        let migrations = cwc_migrations::STEPS.iter().zip(1..).map(|(step, version)| {
            let sql = if self.dialect == Dialect::Sqlite { step.sqlite } else { step.postgres };
            let kind = MigrationType::Simple;
            Migration::new(version, step.name.into(), kind, SqlStr::from_static(sql), false)
        });
        let mut migrator = Migrator::with_migrations(migrations.collect());
        migrator.dangerous_set_table_name("cwc_migrations");
        let mut outcome = migrator.run(&self.writer).await;
        if matches!(outcome, Err(MigrateError::ExecuteMigration(..) | MigrateError::Execute(_))) {
            // SQLite has no lock for migrations, and another process may just have run this one.
            outcome = migrator.run(&self.writer).await;
        }
        outcome.map_err(|error| match error {
            MigrateError::VersionMissing(_) => Error::refused("a newer cwc wrote it; upgrade cwc"),
            MigrateError::Execute(error) | MigrateError::ExecuteMigration(error, _) => error.into(),
            other => Error::refused(other),
        })
    }

    /// Brings the schema up to date, and fails unless the database takes writes.
    pub async fn prepare_to_write(&self) -> Result<()> {
        if !self.has_recipes().await? {
            self.migrate().await?;
        }
        if self.dialect == Dialect::Sqlite {
            // With this log, readers and the writer do not wait for each other.
            sqlx::raw_sql("PRAGMA journal_mode = WAL").execute(&self.writer).await?;
            // The log shrinks to 8 MiB again after a large write.
            sqlx::raw_sql("PRAGMA journal_size_limit = 8388608").execute(&self.writer).await?;
        }
        let mut tx = self.begin(super::Commit::Quick).await?;
        sqlx::raw_sql("DELETE FROM figures WHERE id < 0").execute(&mut *tx).await?;
        Ok(tx.rollback().await?)
    }

    /// Writes a consistent copy to the new file `path`, without holding up the writer.
    pub async fn copy_to(&self, path: &Path) -> Result<()> {
        if self.dialect == Dialect::Postgres {
            return Err(Error::refused("back up a Postgres database with pg_dump"));
        }
        sqlx::query("VACUUM INTO $1").bind(text(path)?).execute(&self.readers).await?;
        Ok(())
    }
}

fn pool_options(dialect: Dialect) -> AnyPoolOptions {
    let options = AnyPoolOptions::new().acquire_timeout(Duration::from_secs(120));
    if dialect == Dialect::Postgres {
        return options.acquire_timeout(Duration::from_secs(15)).after_connect(|connection, _| {
            // A coordinator that is cut off must not keep the write lock from the others.
            let sql = "SET idle_in_transaction_session_timeout = '30s'";
            Box::pin(async move { sqlx::query(sql).execute(connection).await.map(drop) })
        });
    }
    let options = options.test_before_acquire(false).idle_timeout(None).max_lifetime(None);
    options.after_connect(|connection, _| {
        Box::pin(async move {
            // Another process may hold the write lock.
            sqlx::query("PRAGMA busy_timeout = 60000").execute(connection).await.map(drop)
        })
    })
}

fn file_url(path: &Path) -> Result<String> {
    let path = std::path::absolute(path).map_err(Error::invalid)?;
    Ok(format!("sqlite:{}?mode=rwc", utf8_percent_encode(text(&path)?, NON_ALPHANUMERIC)))
}

fn text(path: &Path) -> Result<&str> {
    path.to_str().ok_or_else(|| Error::invalid("the path is not valid Unicode"))
}
