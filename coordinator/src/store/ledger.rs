//! The pages of the catalogue and the ledger. Writers take turns, so ids commit in their order.

use cwc_codes::Cell;
use cwc_proto::v1;
use prost::Message;
use sqlx::Row;
use sqlx::any::AnyRow;

use super::rows::{Columns, cell_query};
use super::schema::BEFORE_LEDGER;
use super::{Commit, Store};
use crate::base::error::Result;
use crate::ledger::Pages;
use crate::scheduler::campaign::CampaignId;

/// A page that is damaged reads as empty: its groups are then raced again.
fn page<T: Message + Default>(row: &AnyRow) -> T {
    let bytes: Vec<u8> = row.try_get("page").unwrap_or_default();
    T::decode(&*bytes).unwrap_or_default()
}

impl Store {
    pub async fn save_pages(&self, pages: &Pages) -> Result<()> {
        let mut tx = self.begin(Commit::Quick).await?;
        for (&degree, list) in &pages.groups {
            let query = sqlx::query("INSERT INTO catalogue (degree, page) VALUES ($1, $2)");
            query.bind(i64::from(degree)).bind(list.encode_to_vec()).execute(&mut *tx).await?;
        }
        for (&cell, page) in &pages.races {
            let sql = "INSERT INTO ledger (n, d, w, page) VALUES ($1, $2, $3, $4)";
            cell_query(sql, cell).bind(page.encode_to_vec()).execute(&mut *tx).await?;
        }
        Ok(tx.commit().await?)
    }

    /// Some of the catalogue's pages after the id `seen`, with their ids, for degrees from `low` to `high`.
    pub async fn group_pages(
        &self,
        (low, high): (u32, u32),
        seen: i64,
    ) -> Result<Vec<(i64, v1::GroupList)>> {
        let sql = "SELECT * FROM catalogue WHERE id > $1 AND degree BETWEEN $2 AND $3 ORDER BY id LIMIT 256";
        let query = sqlx::query(sql).bind(seen).bind(i64::from(low)).bind(i64::from(high));
        let rows = query.fetch_all(&self.readers).await?;
        rows.iter().map(|row| Ok((row.number("id")?, page(row)))).collect()
    }

    /// The same for the ledger, and lengths. The sum keeps the planner to the order of the ids.
    pub async fn race_pages(
        &self,
        (low, high): (u32, u32),
        seen: i64,
    ) -> Result<Vec<(i64, Cell, v1::LedgerPage)>> {
        let sql =
            "SELECT * FROM ledger WHERE id > $1 AND n + 0 BETWEEN $2 AND $3 ORDER BY id LIMIT 256";
        let query = sqlx::query(sql).bind(seen).bind(i64::from(low)).bind(i64::from(high));
        let rows = query.fetch_all(&self.readers).await?;
        rows.iter().map(|row| Ok((row.number("id")?, row.cell()?, page(row)))).collect()
    }

    /// A database that has only been read since an earlier release has none.
    pub async fn cell_pages(&self, cell: Cell) -> Result<Vec<v1::LedgerPage>> {
        if !self.is_past(BEFORE_LEDGER).await? {
            return Ok(Vec::new());
        }
        let query = cell_query("SELECT page FROM ledger WHERE n = $1 AND d = $2 AND w = $3", cell);
        Ok(query.fetch_all(&self.readers).await?.iter().map(page).collect())
    }

    pub async fn group_list(&self, campaign: CampaignId) -> Result<Option<v1::GroupList>> {
        let query = sqlx::query("SELECT page FROM group_lists WHERE campaign = $1").bind(campaign);
        Ok(query.fetch_optional(&self.readers).await?.as_ref().map(page))
    }
}
