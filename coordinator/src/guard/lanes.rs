//! Shares out the work of receiving and verifying reports, so that one client cannot stall the rest.

use std::collections::HashMap;
use std::net::SocketAddr;
use std::num::NonZeroUsize;
use std::sync::{Arc, Mutex, PoisonError, Weak};
use std::time::Duration;

use cwc_proto::v1;
use tokio::sync::{OwnedMutexGuard, OwnedSemaphorePermit, Semaphore};
use tonic::{Status, Streaming};

use crate::base::error::{Error, Result};

const MAX_WORDS: usize = 1 << 22;
/// Even compared pair by pair, this many words take about a second.
const SMALL_WORDS: usize = 1 << 15;
const UPLOAD_TIME: Duration = Duration::from_secs(300);

type Queue = tokio::sync::Mutex<()>;

pub struct Lanes {
    connections: Mutex<HashMap<Option<SocketAddr>, Weak<Queue>>>,
    small: Arc<Semaphore>,
    large: Arc<Semaphore>,
}

/// The right to keep a core busy.
pub struct Turn {
    _connection: Option<OwnedMutexGuard<()>>,
    _lane: OwnedSemaphorePermit,
}

impl Lanes {
    pub fn new() -> Self {
        let cores = std::thread::available_parallelism().map_or(1, NonZeroUsize::get);
        Self {
            connections: Mutex::default(),
            small: Arc::new(Semaphore::new(cores.max(2))),
            large: Arc::new(Semaphore::new(1)),
        }
    }

    /// Receives one report at a time from a connection, and one large report at a time in all.
    pub async fn receive(
        &self,
        peer: Option<SocketAddr>,
        mut stream: Streaming<v1::ReportChunk>,
    ) -> Result<(v1::ReportChunk, Turn)> {
        let connection = self.queue(peer).lock_owned().await;
        let first = in_time(stream.message()).await?;
        let mut whole = first.ok_or_else(|| Error::invalid("no code was sent"))?;
        let job = whole.discovery.as_ref().and_then(|discovery| discovery.job.as_ref());
        let width = cwc_proto::cell(job.and_then(|job| job.cell))?.n().div_ceil(8) as usize;
        let (small, most) = (SMALL_WORDS * width, MAX_WORDS * width);
        let ended = in_time(fill(&mut whole.words, &mut stream, small)).await?;
        let lane = if ended { &self.small } else { &self.large };
        let lane = lane.clone().acquire_owned().await.map_err(Error::internal)?;
        if !ended && !in_time(fill(&mut whole.words, &mut stream, most)).await? {
            return Err(Error::invalid(format!("a report has at most {MAX_WORDS} words")));
        }
        // A large report has its lane to itself, and need not hold up its sender's small ones.
        Ok((whole, Turn { _connection: ended.then_some(connection), _lane: lane }))
    }

    fn queue(&self, peer: Option<SocketAddr>) -> Arc<Queue> {
        let mut connections = self.connections.lock().unwrap_or_else(PoisonError::into_inner);
        connections.retain(|_, queue| queue.strong_count() > 0);
        let queue = connections.get(&peer).and_then(Weak::upgrade).unwrap_or_default();
        connections.insert(peer, Arc::downgrade(&queue));
        queue
    }
}

/// Reads on, and says whether the stream ended before `words` passed `most` bytes.
async fn fill(
    words: &mut Vec<u8>,
    stream: &mut Streaming<v1::ReportChunk>,
    most: usize,
) -> std::result::Result<bool, Status> {
    while words.len() <= most {
        let Some(chunk) = stream.message().await? else { return Ok(true) };
        words.extend(chunk.words);
    }
    Ok(false)
}

async fn in_time<T>(read: impl Future<Output = std::result::Result<T, Status>>) -> Result<T> {
    let late = |_| Status::deadline_exceeded("the code took too long to arrive");
    Ok(tokio::time::timeout(UPLOAD_TIME, read).await.map_err(late)??)
}
