//! The largest code of each cell under each set of rules that a job has had.

use std::collections::HashMap;

use cwc_codes::Cell;
use cwc_codes::rules::Rules;
use cwc_proto::v1;
use sqlx::Row;

use super::entry::Entry;
use super::rows::{Columns, cell_query};
use super::schema::BEFORE_LEDGER;
use super::{Store, Tx};
use crate::base::error::Result;
use crate::scheduler::pool::CodeId;

impl Store {
    /// Notes in the entry whether its words obey its job's rules.
    pub(super) async fn judge(&self, mut entry: Entry) -> Result<Entry> {
        let Some(rules) = entry.strategy().and_then(|own| own.rules().cloned()) else {
            return Ok(entry);
        };
        let kept = match &rules.kept {
            Some((cell, hash)) => {
                self.code(cell.canonical(), hash).await?.map(|code| rules.kept_words(&code))
            }
            None => Some(Vec::new()),
        };
        let judge = move || {
            let obeys =
                kept.is_some_and(|kept| rules.allow(entry.cell().n(), entry.code.words(), &kept));
            entry.rules = obeys.then(|| rules.to_string());
            entry
        };
        self.meter.run(judge).await
    }

    /// `rules` are in their text form.
    pub async fn ruled(&self, cell: Cell, rules: &str) -> Result<Option<v1::CodeInfo>> {
        if !self.is_past(BEFORE_LEDGER).await? {
            return Ok(None);
        }
        let sql = "SELECT hash FROM codes WHERE id =
            (SELECT code FROM ruled WHERE n = $1 AND d = $2 AND w = $3 AND rules = $4)";
        match cell_query(sql, cell).bind(rules.to_owned()).fetch_optional(&self.readers).await? {
            Some(row) if self.is_sound(row.try_get(0)?).await? => {
                self.find(row.try_get(0)?).await.map(Some)
            }
            _ => Ok(None),
        }
    }

    pub async fn ruled_sizes(&self, rules: &Rules) -> Result<HashMap<Cell, u64>> {
        let sql = "SELECT ruled.n, ruled.d, ruled.w, size FROM ruled JOIN codes ON id = code WHERE rules = $1";
        let rows = sqlx::query(sql).bind(rules.to_string()).fetch_all(&self.readers).await?;
        rows.iter().map(|row| Ok((row.cell()?, row.number("size")?))).collect()
    }
}

/// Whether the entry obeys some rules, and passes every sound code that is known to.
pub(super) async fn leads(store: &Store, tx: &mut Tx, entry: &Entry) -> Result<bool> {
    let Some(rules) = entry.rules.clone() else { return Ok(false) };
    let sql = "SELECT size, hash FROM codes WHERE id =
        (SELECT code FROM ruled WHERE n = $1 AND d = $2 AND w = $3 AND rules = $4)";
    let Some(row) = cell_query(sql, entry.cell()).bind(rules).fetch_optional(&mut **tx).await?
    else {
        return Ok(true);
    };
    Ok(row.number::<usize>("size")? < entry.size()
        || store.shelf.verdicts.was_damaged(row.try_get("hash")?))
}

pub(super) async fn crown(tx: &mut Tx, id: CodeId, entry: &Entry) -> Result<()> {
    let sql = "INSERT INTO ruled VALUES ($1, $2, $3, $4, $5) ON CONFLICT (n, d, w, rules) DO UPDATE SET code = $5";
    let query = cell_query(sql, entry.cell()).bind(entry.rules.clone().unwrap_or_default());
    query.bind(id).execute(&mut **tx).await?;
    Ok(())
}
