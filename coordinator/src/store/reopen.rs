//! Marks best codes as due to be passed on to their neighbours again.

use cwc_codes::Cell;
use sqlx::AssertSqlSafe;

use super::Tx;
use super::rows::cell_query;
use crate::base::error::Result;
use crate::scheduler::campaign::CampaignId;

/// How far in n and in w the surroundings of a campaign's cell extend.
pub(super) const REACH: i64 = 2;

/// Has the best codes next to `cell` derived again, if they have more than `size` words.
pub(super) async fn neighbours_of(tx: &mut Tx, cell: Cell, size: usize) -> Result<()> {
    // A neighbour with w > n/2 is stored as its complement.
    let sql = "UPDATE cells SET derived = 0
        WHERE n IN ($1 - 1, $1 + 1) AND d = $2 AND w BETWEEN $3 - 1 AND $3 + 1 AND size > $4
        AND (w IN ($3, $3 + n - $1) OR n - w IN ($3, $3 + n - $1))";
    cell_query(sql, cell).bind(size as i64).execute(&mut **tx).await?;
    Ok(())
}

/// Has every code that could reach the surroundings of a campaign's cells derived again.
pub(super) async fn around(tx: &mut Tx, id: CampaignId) -> Result<()> {
    let sql = "UPDATE cells SET derived = 0 WHERE derived = 1 AND EXISTS (
        SELECT 1 FROM offsets CROSS JOIN goals g
        WHERE campaign = $1 AND g.n = cells.n + step AND g.d = cells.d
        AND g.w BETWEEN cells.w - $2 AND cells.w + $2)";
    // Naming each n lets the goals' key find them; a range of n would read every d and w.
    let offsets = "WITH RECURSIVE offsets (step) AS (
        SELECT 0 - CAST($2 AS BIGINT) UNION ALL SELECT step + 1 FROM offsets WHERE step < $2)";
    let query = sqlx::query(AssertSqlSafe(format!("{offsets} {sql}")));
    query.bind(id).bind(REACH + 1).execute(&mut **tx).await?;
    Ok(())
}
