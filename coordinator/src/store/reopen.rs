//! Marks best codes as due to be passed on to their neighbours again.

use cwc_codes::Cell;

use super::Tx;
use super::rows::cell_query;
use crate::base::error::Result;

/// How far in n and in w the surroundings of a campaign's cell extend.
pub(super) const REACH: i64 = 2;

/// Has the best code of `cell` derived again, if it has more than `size` words.
pub(super) async fn cell(tx: &mut Tx, cell: Cell, size: usize) -> Result<()> {
    let sql = "UPDATE cells SET derived = 0 WHERE n = $1 AND d = $2 AND w = $3 AND size > $4";
    cell_query(sql, cell).bind(size as i64).execute(&mut **tx).await?;
    Ok(())
}

/// Has every code that could reach the surroundings of a campaign's cell derived again.
pub(super) async fn around(tx: &mut Tx, cell: Cell) -> Result<()> {
    let sql = "UPDATE cells SET derived = 0
        WHERE n BETWEEN $1 - $4 AND $1 + $4 AND d = $2 AND w BETWEEN $3 - $4 AND $3 + $4";
    cell_query(sql, cell).bind(REACH + 1).execute(&mut **tx).await?;
    Ok(())
}
