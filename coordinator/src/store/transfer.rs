//! Copies a whole database into an empty one, of either kind.

use sqlx::any::{AnyRow, AnyTypeInfoKind};
use sqlx::{AssertSqlSafe, Column, Row, ValueRef};
use tokio_stream::StreamExt;

use super::schema::{BEFORE_LEDGER, BEFORE_RECIPES};
use super::{Commit, Dialect, Store, Tx};
use crate::base::error::{Error, Result};

/// Each table comes after those that it refers to.
pub const TABLES: [&str; 19] = [
    "codes",
    "words",
    "recipes",
    "seeds",
    "cells",
    "history",
    "figures",
    "campaigns",
    "goals",
    "spending",
    "arms",
    "efforts",
    "tokens",
    "workers",
    "catalogue",
    "ledger",
    "group_lists",
    "ruled",
    "cell_spending",
];
/// The tables whose ids the database draws.
const NUMBERED: [&str; 5] = ["codes", "figures", "campaigns", "catalogue", "ledger"];

impl Store {
    /// Copies one moment of this database, all or nothing. Returns the number of codes.
    pub async fn transfer(&self, target: &Store) -> Result<u64> {
        let begin = match self.dialect {
            Dialect::Sqlite => "BEGIN",
            // One statement lasts as long as its table takes to write.
            Dialect::Postgres => {
                "BEGIN ISOLATION LEVEL REPEATABLE READ; SET LOCAL statement_timeout = 0;
                SET LOCAL idle_in_transaction_session_timeout = 0"
            }
        };
        let mut source = self.readers.acquire().await?.begin(begin).await?;
        let mut tx = target.begin(Commit::Durable).await?;
        for table in TABLES {
            let any = sqlx::query(AssertSqlSafe(format!("SELECT 1 FROM {table} LIMIT 1")));
            if any.fetch_optional(&mut *tx).await?.is_some() {
                return Err(Error::refused(format!("it is not empty: it has {table}")));
            }
        }
        let version = sqlx::query_scalar("SELECT MAX(version) FROM cwc_migrations");
        let version: i64 = version.fetch_one(&mut *source).await?;
        let exists = |table: &&str| match *table {
            "recipes" => version > BEFORE_RECIPES,
            "catalogue" | "ledger" | "group_lists" | "ruled" | "cell_spending" => {
                version > BEFORE_LEDGER
            }
            _ => true,
        };
        let mut codes = 0;
        for table in TABLES.into_iter().filter(exists) {
            // By id, so that parents come first.
            let all = sqlx::query(AssertSqlSafe(format!("SELECT * FROM {table} ORDER BY 1")));
            let mut rows = all.fetch(&mut *source);
            while let Some(row) = rows.try_next().await? {
                insert(&mut tx, table, &row).await?;
                codes += u64::from(table == "codes");
            }
        }
        for table in NUMBERED.iter().filter(|_| target.dialect == Dialect::Postgres) {
            let sequence = format!("pg_get_serial_sequence('{table}', 'id')");
            let sql =
                format!("SELECT setval({sequence}, COALESCE(MAX(id), 0) + 1, false) FROM {table}");
            sqlx::query(AssertSqlSafe(sql)).execute(&mut *tx).await?;
        }
        tx.commit().await?;
        Ok(codes)
    }
}

async fn insert(tx: &mut Tx, table: &str, row: &AnyRow) -> Result<()> {
    let names: Vec<_> = row
        .columns()
        .iter()
        .map(|column| format!("\"{}\"", column.name().replace('"', "\"\"")))
        .collect();
    let marks: Vec<_> = (1..=names.len()).map(|number| format!("${number}")).collect();
    let sql = format!("INSERT INTO {table} ({}) VALUES ({})", names.join(", "), marks.join(", "));
    let mut query = sqlx::query(AssertSqlSafe(sql));
    for index in 0..names.len() {
        query = match row.try_get_raw(index)?.type_info().kind() {
            AnyTypeInfoKind::Text => query.bind(row.try_get::<String, _>(index)?),
            AnyTypeInfoKind::Blob => query.bind(row.try_get::<Vec<u8>, _>(index)?),
            AnyTypeInfoKind::Double => query.bind(row.try_get::<f64, _>(index)?),
            // Only whole numbers may be null.
            _ => query.bind(row.try_get::<Option<i64>, _>(index)?),
        };
    }
    query.execute(&mut **tx).await?;
    Ok(())
}
