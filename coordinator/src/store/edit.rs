//! Changes a stored campaign, and finds the twin of a new one.

use std::collections::BTreeMap;

use cwc_codes::Cell;
use cwc_proto::v1;
use prost::Message;
use sqlx::Row;

use super::rows::{Columns, cell_query, damaged};
use super::{Commit, Store, reopen};
use crate::base::error::{Error, Result};
use crate::scheduler::campaign::CampaignId;
use crate::scheduler::plan::{MAX_GOALS, Settings};

pub type Targets = BTreeMap<Cell, Option<usize>>;

impl Store {
    /// `set` are the cells to add or to give another target.
    pub async fn edit_campaign(
        &self,
        edit: &v1::EditRequest,
        set: &Targets,
        removed: &[Cell],
    ) -> Result<()> {
        let (id, mut tx) = (edit.id as CampaignId, self.begin(Commit::Durable).await?);
        let sql = "SELECT plan, state, wall_seconds,
            (SELECT COALESCE(SUM(cpu_seconds), 0.0) FROM spending WHERE campaign = id) FROM campaigns WHERE id = $1";
        let (plan, state, wall, cpu): (Vec<u8>, String, f64, f64) =
            sqlx::query_as(sql).bind(id).fetch_one(&mut *tx).await?;
        let mut plan = v1::Plan::decode(&plan[..]).map_err(damaged)?;
        if state == "cancelled" {
            return Err(Error::refused(format!("campaign {id} was cancelled")));
        } else if plan.virtual_clock && edit.wall_limit_seconds.is_some() {
            return Err(Error::invalid(format!(
                "campaign {id} counts ticks; change its CPU time, at 1G a second"
            )));
        }
        let limit =
            |new: Option<f64>, old| new.map_or(old, |new| (new != f64::INFINITY).then_some(new));
        plan.wall_limit_seconds = limit(edit.wall_limit_seconds, plan.wall_limit_seconds);
        plan.cpu_limit_seconds = limit(edit.cpu_limit_seconds, plan.cpu_limit_seconds);
        (plan.priority, plan.edits) =
            (edit.priority.unwrap_or(plan.priority).max(1), plan.edits + 1);
        let settings = Settings::new(&plan)?;

        let rows = sqlx::query("SELECT n, d, w FROM goals WHERE campaign = $1")
            .bind(id)
            .fetch_all(&mut *tx)
            .await?;
        let mut cells: Vec<Cell> = rows.iter().map(Columns::cell).collect::<Result<_>>()?;
        if let Some(cell) = removed.iter().find(|cell| !cells.contains(cell)) {
            return Err(Error::invalid(format!("campaign {id} has no cell {cell}")));
        }
        let leaves =
            |cell: &mut Cell| !set.contains_key(cell) && (edit.replace || removed.contains(cell));
        for cell in Vec::from_iter(cells.extract_if(.., leaves)) {
            let sql = "DELETE FROM goals WHERE n = $1 AND d = $2 AND w = $3 AND campaign = $4";
            cell_query(sql, cell).bind(id).execute(&mut *tx).await?;
        }
        if !(1..=MAX_GOALS)
            .contains(&(set.len() + cells.iter().filter(|cell| !set.contains_key(cell)).count()))
        {
            return Err(Error::invalid(format!("a campaign has from 1 to {MAX_GOALS} cells")));
        }
        for (&cell, target) in set {
            let sql = "INSERT INTO goals VALUES ($4, $1, $2, $3, $5,
                    COALESCE((SELECT size FROM cells WHERE n = $1 AND d = $2 AND w = $3), 0))
                ON CONFLICT (campaign, n, d, w) DO UPDATE SET target = $5";
            cell_query(sql, cell)
                .bind(id)
                .bind(target.map(|size| size as i64))
                .execute(&mut *tx)
                .await?;
        }
        if !set.is_empty() {
            reopen::around(&mut tx, id).await?;
        }
        let asks_more =
            !set.is_empty() || edit.wall_limit_seconds.or(edit.cpu_limit_seconds).is_some();
        let state = match state.as_str() {
            _ if wall >= settings.wall_limit || cpu >= settings.cpu_limit => "finished",
            "finished" if asks_more => "running",
            state => state,
        };
        let query =
            sqlx::query("UPDATE campaigns SET plan = $2, state = $3 WHERE id = $1").bind(id);
        query.bind(plan.encode_to_vec()).bind(state).execute(&mut *tx).await?;
        Ok(tx.commit().await?)
    }

    /// A recent campaign that differs from this one at most in its name, or in a seed left open.
    pub async fn twin(&self, plan: &v1::Plan, targets: &Targets) -> Result<Option<CampaignId>> {
        let Some(&cell) = targets.keys().next() else { return Ok(None) };
        let sql = "SELECT id, plan FROM campaigns JOIN goals ON campaign = id
            WHERE n = $1 AND d = $2 AND w = $3 AND state <> 'cancelled' ORDER BY id DESC LIMIT 100";
        for row in cell_query(sql, cell).fetch_all(&self.readers).await? {
            let (id, bytes): (CampaignId, Vec<u8>) = (row.try_get(0)?, row.try_get(1)?);
            let old = v1::Plan::decode(&bytes[..]).unwrap_or_default();
            let random_seed = plan.random_seed.and(old.random_seed);
            if *plan
                == (v1::Plan {
                    name: plan.name.clone(),
                    stamp: plan.stamp,
                    edits: plan.edits,
                    random_seed,
                    ..old
                })
                && self.targets(id).await? == *targets
            {
                return Ok(Some(id));
            }
        }
        Ok(None)
    }

    pub async fn targets(&self, id: CampaignId) -> Result<Targets> {
        let rows = sqlx::query("SELECT * FROM goals WHERE campaign = $1")
            .bind(id)
            .fetch_all(&self.readers)
            .await?;
        let target = |row: &sqlx::any::AnyRow| {
            Ok((row.cell()?, row.try_get::<Option<i64>, _>("target")?.map(|size| size as usize)))
        };
        rows.iter().map(target).collect()
    }
}
