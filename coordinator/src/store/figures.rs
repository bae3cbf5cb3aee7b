//! The references that users have loaded.

use cwc_codes::Reference;
use sqlx::Row;
use sqlx::any::AnyRow;

use super::rows::{Columns, cell_query, damaged};
use super::{Commit, Store};
use crate::base::error::{Error, Result};

impl Store {
    /// Returns how many were new.
    pub async fn add_references(&self, references: &[Reference]) -> Result<u64> {
        let sql = "INSERT INTO figures (n, d, w, lower_bound, upper_bound, source, date)
            VALUES ($1, $2, $3, $4, $5, $6, $7) ON CONFLICT DO NOTHING";
        let mut tx = self.begin(Commit::Durable).await?;
        let mut added = 0;
        for Reference { cell, lower, upper, source, date } in references {
            let column = |bound: &Option<u64>| {
                let bound = i64::try_from(bound.unwrap_or(0));
                bound.map_err(|_| Error::invalid(format!("a bound on {cell} is past 2^63")))
            };
            let query = cell_query(sql, *cell).bind(column(lower)?).bind(column(upper)?);
            let query = query.bind(source).bind(date.to_string());
            added += query.execute(&mut *tx).await?.rows_affected();
        }
        tx.commit().await?;
        Ok(added)
    }

    /// Rises whenever a reference is added.
    pub async fn references_revision(&self) -> Result<i64> {
        let query = sqlx::query_scalar("SELECT COALESCE(MAX(id), 0) FROM figures");
        Ok(query.fetch_one(&self.readers).await?)
    }

    pub async fn references(&self) -> Result<Vec<Reference>> {
        let query = sqlx::query("SELECT * FROM figures ORDER BY id");
        query.fetch_all(&self.readers).await?.iter().map(reference).collect()
    }
}

fn reference(row: &AnyRow) -> Result<Reference> {
    let bound = |column| row.number(column).map(|bound: u64| (bound > 0).then_some(bound));
    Ok(Reference {
        cell: row.cell()?,
        lower: bound("lower_bound")?,
        upper: bound("upper_bound")?,
        source: row.try_get("source")?,
        date: row.try_get::<String, _>("date")?.parse().map_err(damaged)?,
    })
}
