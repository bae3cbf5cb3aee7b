//! The codes of trivial cells, of which one campaign may bring thousands.

use std::collections::HashMap;

use cwc_codes::{Cell, upper};
use sqlx::AssertSqlSafe;
use tokio::task::spawn_blocking;

use super::admit::{TRIVIAL, admit};
use super::entry::{Entry, Origin};
use super::rows::Columns;
use super::words::FEW_WORDS;
use super::{Commit, Store, Tx};
use crate::base::error::Result;

const CELLS_AT_ONCE: usize = 256;

impl Store {
    /// Gives each trivial cell its optimal code. Adding a campaign then passes them on.
    ///
    /// They can be made again, so this does not wait for the disk.
    pub async fn add_trivial(&self, cells: Vec<Cell>) -> Result<()> {
        let entry = |cell| Some(Entry::new(cwc_codes::trivial(cell)?, None, Origin::Trivial));
        let mut tx = self.begin(Commit::Quick).await?;
        let rows = sqlx::query("SELECT n, d, w, size FROM cells").fetch_all(&mut *tx).await?;
        let sizes = rows.iter().map(|row| Ok((row.cell()?, row.number("size")?)));
        let sizes: HashMap<Cell, u128> = sizes.collect::<Result<_>>()?;
        let short = |cell: &Cell| sizes.get(cell).is_none_or(|&size| size < upper::johnson(*cell));
        let simple =
            |cell: &Cell| !sizes.contains_key(cell) && upper::johnson(*cell) < FEW_WORDS as u128;
        let (simple, others): (Vec<_>, Vec<_>) = cells.into_iter().filter(short).partition(simple);
        for cells in simple.chunks(CELLS_AT_ONCE) {
            found(&mut tx, &cells.iter().copied().filter_map(entry).collect::<Vec<_>>()).await?;
        }
        tx.commit().await?;
        for cell in others {
            if let Some(entry) = spawn_blocking(move || entry(cell)).await? {
                let mut tx = self.begin(Commit::Quick).await?;
                admit(self, &mut tx, entry).await?;
                tx.commit().await?;
            }
        }
        Ok(())
    }
}

/// Does in four statements what [`admit`] would do for the first, small codes of their cells.
async fn found(tx: &mut Tx, entries: &[Entry]) -> Result<()> {
    let list = |item: &dyn Fn(usize, &Entry) -> String| {
        entries.iter().zip(1..).map(|(entry, at)| item(at, entry)).collect::<Vec<_>>().join(", ")
    };
    let codes = list(&|_, entry| {
        let (cell, hash, size, lineage) = (entry.cell(), &entry.hash, entry.size(), entry.root());
        let (n, d, w, now) = (cell.n(), cell.d(), cell.w(), "(SELECT now FROM clock)");
        format!("({n}, {d}, {w}, '{hash}', {size}, $1, $2, '', '', $1, {lineage}, 1, {now})")
    });
    let words =
        list(&|at, entry| format!("((SELECT id FROM codes WHERE hash = '{}'), ${at})", entry.hash));
    let hashes = list(&|_, entry| format!("'{}'", entry.hash));
    let sql = format!(
        "INSERT INTO codes (n, d, w, hash, size, generators, method, source, credit, discovery,
            lineage, permanent, created) VALUES {codes}"
    );
    sqlx::query(AssertSqlSafe(sql)).bind(Vec::<u8>::new()).bind(TRIVIAL).execute(&mut **tx).await?;
    let query = sqlx::query(AssertSqlSafe(format!("INSERT INTO words VALUES {words}")));
    let query = entries.iter().fold(query, |query, entry| query.bind(entry.code.to_bytes()));
    query.execute(&mut **tx).await?;
    let sql = format!(
        "INSERT INTO cells SELECT n, d, w, id, size, 0,
            (SELECT COALESCE(MAX(revision), 0) + 1 FROM cells) FROM codes WHERE hash IN ({hashes});
        INSERT INTO history SELECT n, d, w, revision, best FROM cells
            WHERE revision = (SELECT MAX(revision) FROM cells)"
    );
    sqlx::raw_sql(AssertSqlSafe(sql)).execute(&mut **tx).await?;
    Ok(())
}
