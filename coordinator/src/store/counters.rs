//! What finished jobs leave behind. Counters are added to, so coordinators can share them.

use std::collections::HashMap;

use cwc_codes::Cell;
use sqlx::Row;
use sqlx::any::AnyRow;

use super::rows::{Columns, cell_query};
use super::schema::BEFORE_LEDGER;
use super::{Commit, Store};
use crate::base::error::Result;
use crate::scheduler::arm::{Arm, Tally};
use crate::scheduler::campaign::CampaignId;
use crate::scheduler::counters::Counters;
use crate::scheduler::pool::CodeId;

impl Store {
    pub async fn save(&self, counters: &Counters) -> Result<()> {
        let mut tx = self.begin(Commit::Quick).await?;
        for ((cell, strategy), (tally, arm)) in &counters.arms {
            let sql = "INSERT INTO arms VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10)
                ON CONFLICT (n, d, w, strategy) DO UPDATE
                SET jobs = arms.jobs + $5, cpu_seconds = arms.cpu_seconds + $6,
                    ticks = arms.ticks + $7, gain = arms.gain + $8,
                    faded_seconds = $9, faded_reward = $10";
            let query = cell_query(sql, *cell).bind(strategy).bind(tally.jobs as i64);
            let query = query.bind(tally.seconds).bind(tally.ticks).bind(tally.gain as i64);
            query.bind(arm.faded_seconds).bind(arm.faded_reward).execute(&mut *tx).await?;
        }
        for ((campaign, strategy), tally) in &counters.spending {
            let sql = "INSERT INTO spending SELECT id, $2, $3, $4, $5 FROM campaigns WHERE id = $1
                ON CONFLICT (campaign, strategy) DO UPDATE
                SET jobs = spending.jobs + $3, cpu_seconds = spending.cpu_seconds + $4,
                    gain = spending.gain + $5";
            let query = sqlx::query(sql).bind(campaign).bind(strategy).bind(tally.jobs as i64);
            query.bind(tally.seconds).bind(tally.gain as i64).execute(&mut *tx).await?;
        }
        for ((campaign, cell), seconds) in &counters.cell_seconds {
            let sql = "INSERT INTO cell_spending SELECT id, $1, $2, $3, $5 FROM campaigns WHERE id = $4
                ON CONFLICT (campaign, n, d, w) DO UPDATE SET cpu_seconds = cell_spending.cpu_seconds + $5";
            cell_query(sql, *cell).bind(campaign).bind(seconds).execute(&mut *tx).await?;
        }
        for ((code, cell, strategy), seconds) in &counters.efforts {
            let sql = "INSERT INTO efforts
                SELECT id, $1, $2, $3, $5, $6 FROM codes WHERE id = $4 AND retired IS NULL
                ON CONFLICT (code, n, d, w, strategy) DO UPDATE
                SET cpu_seconds = efforts.cpu_seconds + $6";
            cell_query(sql, *cell)
                .bind(code)
                .bind(strategy)
                .bind(seconds)
                .execute(&mut *tx)
                .await?;
        }
        for (campaign, seconds) in &counters.wall_seconds {
            let sql = "UPDATE campaigns SET wall_seconds = $2 WHERE id = $1 AND wall_seconds < $2";
            sqlx::query(sql).bind(campaign).bind(seconds).execute(&mut *tx).await?;
        }
        Ok(tx.commit().await?)
    }

    pub async fn arms(&self) -> Result<Vec<(Cell, String, Arm)>> {
        let arm = |row: &AnyRow| {
            let total = Tally {
                jobs: row.number("jobs")?,
                seconds: row.try_get("cpu_seconds")?,
                ticks: row.try_get("ticks")?,
                gain: row.number("gain")?,
            };
            let (faded_seconds, faded_reward) =
                (row.try_get("faded_seconds")?, row.try_get("faded_reward")?);
            let arm = Arm { total, faded_seconds, faded_reward, running: 0.0 };
            Ok((row.cell()?, row.try_get("strategy")?, arm))
        };
        let sql = "SELECT * FROM arms ORDER BY n, d, w, strategy";
        sqlx::query(sql).fetch_all(&self.readers).await?.iter().map(arm).collect()
    }

    /// The CPU seconds of each cell's jobs.
    pub async fn cell_seconds(&self) -> Result<HashMap<Cell, f64>> {
        let sql = "SELECT n, d, w, SUM(cpu_seconds) AS seconds FROM arms GROUP BY n, d, w";
        let rows = sqlx::query(sql).fetch_all(&self.readers).await?;
        rows.iter().map(|row| Ok((row.cell()?, row.try_get("seconds")?))).collect()
    }

    /// The same within one campaign.
    pub async fn campaign_seconds(&self, id: CampaignId) -> Result<HashMap<Cell, f64>> {
        if !self.is_past(BEFORE_LEDGER).await? {
            return Ok(HashMap::new());
        }
        let query = sqlx::query("SELECT * FROM cell_spending WHERE campaign = $1").bind(id);
        let rows = query.fetch_all(&self.readers).await?;
        rows.iter().map(|row| Ok((row.cell()?, row.try_get("cpu_seconds")?))).collect()
    }

    pub async fn efforts(&self) -> Result<Vec<(CodeId, Cell, String, f64)>> {
        let effort = |row: &AnyRow| {
            let (strategy, seconds) = (row.try_get("strategy")?, row.try_get("cpu_seconds")?);
            Ok((row.number("code")?, row.cell()?, strategy, seconds))
        };
        let rows = sqlx::query("SELECT * FROM efforts").fetch_all(&self.readers).await?;
        rows.iter().map(effort).collect()
    }
}
