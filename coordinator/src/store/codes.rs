//! Reading stored codes.

use std::collections::BTreeMap;

use cwc_codes::Cell;
use cwc_proto::v1;
use prost::Message;
use sqlx::Row;
use sqlx::any::AnyRow;

use super::Store;
use super::rows::{Columns, cell_query, damaged};
use crate::base::error::{Error, Result};

impl Store {
    /// The one code whose hash starts with `start`.
    pub async fn find(&self, start: &str) -> Result<v1::CodeInfo> {
        if start.is_empty() || !start.bytes().all(|digit| digit.is_ascii_hexdigit()) {
            return Err(Error::invalid(format!("{start:?} is not the start of a code's hash")));
        }
        let start = start.to_ascii_lowercase();
        let query = sqlx::query("SELECT * FROM codes WHERE hash >= $1 AND hash < $2 LIMIT 2");
        match &query.bind(&start).bind(format!("{start}g")).fetch_all(&self.readers).await?[..] {
            [row] => info(row),
            [] => Err(Error::missing(format!("no code's hash starts with {start}"))),
            _ => Err(Error::invalid(format!("several hashes start with {start}; give more of it"))),
        }
    }

    pub async fn best(&self, cell: Cell) -> Result<Option<v1::CodeInfo>> {
        let sql = "SELECT * FROM codes
            WHERE id = (SELECT best FROM cells WHERE n = $1 AND d = $2 AND w = $3)";
        cell_query(sql, cell).fetch_optional(&self.readers).await?.as_ref().map(info).transpose()
    }

    pub async fn bests(&self) -> Result<BTreeMap<Cell, v1::CodeInfo>> {
        let query = sqlx::query("SELECT codes.* FROM cells JOIN codes ON id = best");
        let rows = query.fetch_all(&self.readers).await?;
        rows.iter().map(|row| Ok((row.cell()?, info(row)?))).collect()
    }

    pub async fn history(&self, cell: Cell) -> Result<Vec<v1::CodeInfo>> {
        let sql = "SELECT codes.* FROM history h JOIN codes ON id = code
            WHERE h.n = $1 AND h.d = $2 AND h.w = $3 ORDER BY revision";
        cell_query(sql, cell).fetch_all(&self.readers).await?.iter().map(info).collect()
    }

    /// The code with this hash, then its parent, and so on.
    pub async fn ancestry(&self, hash: &str) -> Result<Vec<v1::CodeInfo>> {
        let sql = "WITH RECURSIVE chain (code) AS (
                SELECT id FROM codes WHERE hash = $1
                UNION SELECT parent FROM codes JOIN chain ON id = code WHERE parent IS NOT NULL)
            SELECT codes.* FROM chain JOIN codes ON id = code ORDER BY id DESC";
        sqlx::query(sql).bind(hash).fetch_all(&self.readers).await?.iter().map(info).collect()
    }

    /// The first code after the id `last`, which is brought up to date, with its words.
    pub async fn next_code(&self, last: &mut i64) -> Result<Option<(v1::CodeInfo, Vec<u8>)>> {
        let sql = "SELECT * FROM codes WHERE id > $1 ORDER BY id LIMIT 1";
        while let Some(row) = sqlx::query(sql).bind(*last).fetch_optional(&self.readers).await? {
            *last = row.number("id")?;
            let info = info(&row)?;
            let words = self.stored_words(&info.hash).await?;
            // It may have been pruned between the two readings.
            let same = sqlx::query("SELECT id FROM codes WHERE id = $1").bind(*last);
            if words.is_some() || same.fetch_optional(&self.readers).await?.is_some() {
                return Ok(Some((info, words.unwrap_or_default())));
            }
        }
        Ok(None)
    }
}

fn info(row: &AnyRow) -> Result<v1::CodeInfo> {
    let discovery: Vec<u8> = row.try_get("discovery")?;
    let discovery = (!discovery.is_empty()).then(|| v1::Discovery::decode(&discovery[..]));
    Ok(v1::CodeInfo {
        hash: row.try_get("hash")?,
        cell: Some(row.cell()?.into()),
        size: row.number("size")?,
        group: row.group()?.as_ref().map(Into::into),
        method: row.try_get("method")?,
        source: row.try_get("source")?,
        credit: row.try_get("credit")?,
        discovery: discovery.transpose().map_err(damaged)?,
        created: row.number("created")?,
    })
}
