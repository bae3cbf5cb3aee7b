//! What the pages read, rationed so that visitors cannot crowd out the workers.

use std::sync::Arc;
use std::time::{Duration, Instant};

use cwc_codes::{Cell, Code};
use cwc_proto::view::{Bound, Campaign, CampaignReport, CellReport, Record, Worker};
use cwc_proto::{Client, v1};
use tokio::sync::{Mutex, OwnedSemaphorePermit, Semaphore};

use super::failure::{Failure, Result};

/// The table is read at most this often, however many are watching.
const FRESH: Duration = Duration::from_secs(1);
/// A code may take hundreds of megabytes.
const CODES_IN_MEMORY: usize = 2;

pub struct Table {
    /// Ordered by n, d and w.
    pub bounds: Vec<Bound>,
    /// Newest first.
    pub records: Vec<Record>,
}

/// A code, and the right to hold it in memory.
pub struct Held {
    pub info: v1::CodeInfo,
    pub code: Code,
    _permit: OwnedSemaphorePermit,
}

pub struct Source {
    /// Behind a lock, so that all the pages together use one of the store's connections.
    client: Mutex<Client>,
    table: Mutex<Option<(Instant, Arc<Table>)>>,
    codes: Arc<Semaphore>,
}

impl Source {
    pub fn new(client: Client) -> Self {
        let codes = Arc::new(Semaphore::new(CODES_IN_MEMORY));
        Self { client: Mutex::new(client), table: Mutex::default(), codes }
    }

    pub async fn table(&self) -> Result<Arc<Table>> {
        let mut cached = self.table.lock().await;
        if let Some((_, table)) = cached.as_ref().filter(|(read, _)| read.elapsed() < FRESH) {
            return Ok(table.clone());
        }
        let reply = self.client.lock().await.codes().list_bounds(v1::ListBoundsRequest {}).await?;
        let bounds = &reply.get_ref().bounds;
        let mut table = Table {
            bounds: bounds.iter().map(Into::into).collect(),
            records: Record::among(bounds),
        };
        let records = table.records.iter_mut().map(|record| &mut record.bound);
        let all = table.bounds.iter_mut().chain(records).collect();
        Bound::trace(&*self.client.lock().await, all).await?;
        Ok(cached.insert((Instant::now(), Arc::new(table))).1.clone())
    }

    /// `cell` is written `28,8,6`, `28 8 6` or `A(28,8,6)`.
    pub async fn cell(&self, cell: &str) -> Result<CellReport> {
        let cell: Cell = cell.parse().map_err(Failure::invalid)?;
        Ok(CellReport::study(&*self.client.lock().await, cell).await?)
    }

    pub async fn campaigns(&self) -> Result<Vec<Campaign>> {
        let request = v1::ListCampaignsRequest {};
        let reply = self.client.lock().await.campaigns().list_campaigns(request).await?;
        Ok(reply.get_ref().campaigns.iter().map(Into::into).collect())
    }

    pub async fn campaign(&self, id: &str) -> Result<CampaignReport> {
        let id = id.parse().map_err(|_| Failure::invalid("a campaign's id is a number"))?;
        let request = v1::ShowCampaignRequest { id };
        Ok(self.client.lock().await.campaigns().show_campaign(request).await?.get_ref().into())
    }

    pub async fn workers(&self) -> Result<Vec<Worker>> {
        let request = v1::ListWorkersRequest {};
        let reply = self.client.lock().await.fleet().list_workers(request).await?;
        Ok(reply.into_inner().workers.into_iter().map(Into::into).collect())
    }

    pub async fn code(&self, hash: String) -> Result<Held> {
        let _permit = self.codes.clone().acquire_owned().await.map_err(Failure::internal)?;
        let client = self.client.lock().await.clone();
        // The verifier goes on if the visitor leaves, and so must the permit.
        let fetch = tokio::spawn(async move {
            let (info, code) = client.code(&hash).await?;
            Ok(Held { info, code, _permit })
        });
        fetch.await.map_err(Failure::internal)?
    }
}
