//! Campaigns, their goals and their states.

use std::collections::BTreeMap;

use cwc_codes::Cell;
use cwc_proto::v1::{self, State};
use prost::Message;
use sqlx::any::AnyRow;
use sqlx::{AssertSqlSafe, Row};

use super::rows::{Columns, damaged};
use super::{Commit, Store, reopen};
use crate::base::error::{Error, Result};
use crate::bounds::references::References;
use crate::scheduler::campaign::CampaignId;

/// Stands for a strategy in the row of `spending` that counts the coordinators' own time.
pub const OVERHEAD: &str = "";
const GOALS_AT_ONCE: usize = 500;

const STATES: [(State, &str); 4] = [
    (State::Running, "running"),
    (State::Paused, "paused"),
    (State::Finished, "finished"),
    (State::Cancelled, "cancelled"),
];

impl Store {
    /// Stores a campaign, paused, and has the codes around its cells derived again.
    pub async fn add_campaign(
        &self,
        plan: &v1::Plan,
        targets: &BTreeMap<Cell, Option<usize>>,
        list: &v1::GroupList,
    ) -> Result<CampaignId> {
        let mut tx = self.begin(Commit::Quick).await?;
        let sql = "INSERT INTO campaigns (plan, state, wall_seconds, created)
            VALUES ($1, 'paused', 0, (SELECT now FROM clock)) RETURNING id";
        let id: CampaignId =
            sqlx::query_scalar(sql).bind(plan.encode_to_vec()).fetch_one(&mut *tx).await?;
        let goal = |(cell, target): (&Cell, &Option<usize>)| {
            let target = target.map_or("NULL".to_owned(), |size| size.to_string());
            format!("({id}, {}, {}, {}, {target}, 0)", cell.n(), cell.d(), cell.w())
        };
        for goals in targets.iter().map(goal).collect::<Vec<_>>().chunks(GOALS_AT_ONCE) {
            let sql = format!("INSERT INTO goals VALUES {}", goals.join(", "));
            sqlx::raw_sql(AssertSqlSafe(sql)).execute(&mut *tx).await?;
        }
        if !list.groups.is_empty() {
            let query = sqlx::query("INSERT INTO group_lists VALUES ($1, $2)").bind(id);
            query.bind(list.encode_to_vec()).execute(&mut *tx).await?;
        }
        reopen::around(&mut tx, id).await?;
        tx.commit().await?;
        Ok(id)
    }

    /// Notes the sizes that a new campaign starts from, and lets it run.
    pub async fn start_campaign(&self, id: CampaignId) -> Result<()> {
        let mut tx = self.begin(Commit::Durable).await?;
        let sql = "UPDATE goals SET start = size FROM cells
            WHERE campaign = $1 AND cells.n = goals.n AND cells.d = goals.d AND cells.w = goals.w";
        sqlx::query(sql).bind(id).execute(&mut *tx).await?;
        let sql = "UPDATE campaigns SET state = 'running' WHERE id = $1 AND state = 'paused'";
        sqlx::query(sql).bind(id).execute(&mut *tx).await?;
        Ok(tx.commit().await?)
    }

    /// Does nothing to a campaign that has ended.
    pub async fn set_state(&self, id: CampaignId, state: State) -> Result<()> {
        let name = STATES.iter().find(|(known, _)| *known == state).map(|(_, name)| *name);
        let name = name.ok_or_else(|| Error::invalid("the state is missing"))?;
        let mut tx = self.begin(Commit::Durable).await?;
        let sql =
            "UPDATE campaigns SET state = $2 WHERE id = $1 AND state IN ('running', 'paused')";
        sqlx::query(sql).bind(id).bind(name).execute(&mut *tx).await?;
        Ok(tx.commit().await?)
    }

    /// Ends a running campaign, unless it has been edited since `plan` was read.
    pub async fn finish_campaign(&self, id: CampaignId, plan: Vec<u8>) -> Result<()> {
        let mut tx = self.begin(Commit::Durable).await?;
        let sql = "UPDATE campaigns SET state = 'finished' WHERE id = $1 AND state = 'running' AND plan = $2";
        sqlx::query(sql).bind(id).bind(plan).execute(&mut *tx).await?;
        Ok(tx.commit().await?)
    }

    /// With the CPU and wall seconds that all the coordinators have saved for each, and its plan.
    pub async fn running_campaigns(&self) -> Result<Vec<(CampaignId, f64, f64, Vec<u8>)>> {
        let sql = "SELECT id, COALESCE(SUM(cpu_seconds), 0.0), wall_seconds, plan
            FROM campaigns LEFT JOIN spending ON campaign = id WHERE state = 'running' GROUP BY id";
        Ok(sqlx::query_as(sql).fetch_all(&self.readers).await?)
    }

    /// A number, from 0 up, that no coordinator has had for this campaign.
    pub async fn next_stream(&self, id: CampaignId) -> Result<u64> {
        let mut tx = self.begin(Commit::Durable).await?;
        let sql = "UPDATE campaigns SET streams = streams + 1 WHERE id = $1 RETURNING streams";
        let streams: i64 = sqlx::query_scalar(sql).bind(id).fetch_one(&mut *tx).await?;
        tx.commit().await?;
        Ok((streams - 1) as u64)
    }

    /// Those with ids from `first` to `last`.
    pub async fn campaigns(
        &self,
        first: CampaignId,
        last: CampaignId,
    ) -> Result<Vec<v1::Campaign>> {
        let sql = "SELECT id, plan, state, wall_seconds, created,
                CAST(COALESCE(SUM(jobs), 0) AS BIGINT) AS jobs,
                COALESCE(SUM(cpu_seconds), 0.0) AS cpu_seconds
            FROM campaigns LEFT JOIN spending ON campaign = id
            WHERE id BETWEEN $1 AND $2 GROUP BY id ORDER BY id";
        let rows = sqlx::query(sql).bind(first).bind(last).fetch_all(&self.readers).await?;
        rows.iter().map(campaign).collect()
    }

    pub async fn campaign(&self, id: CampaignId) -> Result<v1::Campaign> {
        let campaign = self.campaigns(id, id).await?.pop();
        campaign.ok_or_else(|| Error::missing(format!("there is no campaign {}", id as u64)))
    }

    pub async fn standings(
        &self,
        id: CampaignId,
        references: &References,
    ) -> Result<Vec<v1::Standing>> {
        let sql = "SELECT n, d, w, target, start, COALESCE(size, 0) AS size,
                (SELECT now - created FROM codes, clock WHERE id = best AND codes.size > start) AS age
            FROM goals LEFT JOIN cells USING (n, d, w) WHERE campaign = $1 ORDER BY d, w, n";
        let seconds = self.campaign_seconds(id).await?;
        let standing = |row: &AnyRow| {
            let (reference, upper) = references.range(row.cell()?);
            Ok(v1::Standing {
                cell: Some(row.cell()?.into()),
                start: row.number("start")?,
                size: row.number("size")?,
                target: row.try_get::<Option<i64>, _>("target")?.map(|size| size as u64),
                reference: reference.map(|size| size as u64),
                upper: upper as u64,
                cpu_seconds: seconds.get(&row.cell()?).copied().unwrap_or_default(),
                seconds_since_gain: row
                    .try_get::<Option<i64>, _>("age")?
                    .map(|age| age.max(0) as u64),
                ..Default::default()
            })
        };
        sqlx::query(sql).bind(id).fetch_all(&self.readers).await?.iter().map(standing).collect()
    }

    pub async fn spending(&self, id: CampaignId) -> Result<Vec<v1::Spending>> {
        let sql = "SELECT * FROM spending WHERE campaign = $1 AND strategy <> $2
            ORDER BY cpu_seconds DESC";
        let spending = |row: &AnyRow| {
            Ok(v1::Spending {
                strategy: row.try_get("strategy")?,
                jobs: row.number("jobs")?,
                cpu_seconds: row.try_get("cpu_seconds")?,
                gain: row.number("gain")?,
            })
        };
        let rows = sqlx::query(sql).bind(id).bind(OVERHEAD).fetch_all(&self.readers).await?;
        rows.iter().map(spending).collect()
    }
}

fn campaign(row: &AnyRow) -> Result<v1::Campaign> {
    let (plan, name): (Vec<u8>, String) = (row.try_get("plan")?, row.try_get("state")?);
    let state = STATES.iter().find(|(_, known)| *known == name).map(|(state, _)| *state);
    Ok(v1::Campaign {
        id: row.number("id")?,
        plan: Some(v1::Plan::decode(&plan[..]).map_err(damaged)?),
        state: state.unwrap_or_default().into(),
        jobs: row.number("jobs")?,
        cpu_seconds: row.try_get("cpu_seconds")?,
        wall_seconds: row.try_get("wall_seconds")?,
        created: row.number("created")?,
        waiting: false,
    })
}
