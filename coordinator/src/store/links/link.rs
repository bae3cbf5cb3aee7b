//! One connection to either database, which gives up on a server that has fallen silent.

use std::io;
use std::time::Duration;

use futures_util::future::BoxFuture;
use futures_util::stream::{self, BoxStream};
use futures_util::{FutureExt, StreamExt};
use sqlx::any::{AnyQueryResult, AnyRow, AnyStatement, AnyTypeInfo};
use sqlx::migrate::{MigrateError, Migrator};
use sqlx::{Any, Connection, Either, Error, Execute, Executor, PgConnection};
use sqlx::{SqlStr, SqliteConnection};
use sqlx_core::any::AnyConnectionBackend;

/// A server answers a ping at once, however busy it is.
const PING_PATIENCE: Duration = Duration::from_secs(5);
/// Migrating is many statements, and may wait for another process that is doing it.
const MIGRATION_STATEMENTS: u32 = 4;

pub type Outcome = Result<Either<AnyQueryResult, AnyRow>, Error>;

#[derive(Debug)]
enum Backend {
    Sqlite(SqliteConnection),
    Postgres(PgConnection),
}

impl Backend {
    fn any(&mut self) -> &mut dyn AnyConnectionBackend {
        match self {
            Self::Sqlite(connection) => connection,
            Self::Postgres(connection) => connection,
        }
    }
}

#[derive(Debug)]
struct Watch {
    /// How long an answer may take. A file always answers.
    patience: Option<Duration>,
    silent: bool,
}

impl Watch {
    async fn over<T>(&mut self, answer: impl Future<Output = T>) -> Result<T, Error> {
        let Some(patience) = self.patience else { return Ok(answer.await) };
        if !self.silent
            && let Ok(answer) = tokio::time::timeout(patience, answer).await
        {
            return Ok(answer);
        }
        self.silent = true;
        Err(silence())
    }
}

pub fn silence() -> Error {
    io::Error::new(io::ErrorKind::TimedOut, "the server does not answer").into()
}

#[derive(Debug)]
pub struct Link {
    backend: Backend,
    watch: Watch,
}

impl Link {
    pub fn sqlite(connection: SqliteConnection) -> Self {
        let watch = Watch { patience: None, silent: false };
        Self { backend: Backend::Sqlite(connection), watch }
    }

    pub fn postgres(connection: PgConnection, patience: Duration) -> Self {
        let watch = Watch { patience: Some(patience), silent: false };
        Self { backend: Backend::Postgres(connection), watch }
    }

    pub fn is_silent(&self) -> bool {
        self.watch.silent
    }

    pub async fn answers(&mut self) -> bool {
        let Some(patience) = self.watch.patience else { return true };
        let ping = tokio::time::timeout(patience.min(PING_PATIENCE), self.backend.any().ping());
        matches!(ping.await, Ok(Ok(())))
    }

    /// Ends any transaction, and says whether the link can be used again.
    pub async fn roll_back(&mut self) -> bool {
        // SQLite complains if a failure has already ended it.
        let ended = self.execute("ROLLBACK").await.is_ok();
        ended || matches!(self.backend, Backend::Sqlite(_))
    }

    pub async fn migrate(&mut self, migrator: &Migrator) -> Result<(), MigrateError> {
        let patience = self.watch.patience.unwrap_or_default() * MIGRATION_STATEMENTS;
        match &mut self.backend {
            Backend::Sqlite(connection) => migrator.run_direct(None, connection, false).await,
            Backend::Postgres(connection) => {
                // After a failure the session may still hold the lock on migrations.
                self.watch.silent = true;
                let run = migrator.run_direct(None, connection, false);
                tokio::time::timeout(patience, run).await.map_err(|_| silence())??;
                self.watch.silent = false;
                Ok(())
            }
        }
    }

    pub async fn close(self) {
        match self.backend {
            Backend::Sqlite(connection) => drop(connection.close().await),
            Backend::Postgres(connection) => {
                tokio::time::timeout(PING_PATIENCE, connection.close()).await.ok();
            }
        }
    }
}

impl<'c> Executor<'c> for &'c mut Link {
    type Database = Any;

    fn fetch_many<'e, 'q: 'e, E: 'q + Execute<'q, Any>>(
        self,
        mut query: E,
    ) -> BoxStream<'e, Outcome>
    where
        'c: 'e,
    {
        let (persistent, arguments) = match query.take_arguments() {
            Ok(arguments) => (query.persistent(), arguments),
            Err(error) => return stream::iter([Err(Error::Encode(error))]).boxed(),
        };
        let rows = self.backend.any().fetch_many(query.sql(), persistent, arguments);
        let watched = stream::try_unfold((rows, &mut self.watch), |(mut rows, watch)| async {
            let row = watch.over(rows.next()).await?.transpose()?;
            Ok(row.map(|row| (row, (rows, watch))))
        });
        watched.boxed()
    }

    fn fetch_optional<'e, 'q: 'e, E: 'q + Execute<'q, Any>>(
        self,
        mut query: E,
    ) -> BoxFuture<'e, Result<Option<AnyRow>, Error>>
    where
        'c: 'e,
    {
        let (arguments, persistent) = (query.take_arguments(), query.persistent());
        let sql = query.sql();
        let fetch = async move {
            let arguments = arguments.map_err(Error::Encode)?;
            self.watch.over(self.backend.any().fetch_optional(sql, persistent, arguments)).await?
        };
        fetch.boxed()
    }

    fn prepare_with<'e>(
        self,
        sql: SqlStr,
        types: &'e [AnyTypeInfo],
    ) -> BoxFuture<'e, Result<AnyStatement, Error>>
    where
        'c: 'e,
    {
        async move { self.watch.over(self.backend.any().prepare_with(sql, types)).await? }.boxed()
    }
}
