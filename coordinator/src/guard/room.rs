//! What the callers of one role may make the coordinator hold, all together. Each role has a room
//! of its own, so that readers cannot crowd out workers.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use axum::body::Body;
use axum::extract::Request;
use axum::middleware::Next;
use axum::response::Response;
use cwc_proto::v1::Role;
use http_body_util::BodyExt;
use tokio::sync::{OwnedSemaphorePermit, Semaphore};
use tokio_stream::StreamExt;
use tonic::Status;

use super::pump::pump;

/// Replies that are being sent. A connection buffers at most 400 kB of each.
const REPLIES: usize = 128;
/// Replies, other than codes, that are whole in memory.
const TURNS: usize = 8;
/// The bytes of codes that are in memory to be sent. A larger code goes alone.
const CODE_BYTES: u32 = 64 << 20;
/// How long a request may pause: one that holds a turn, and a stream that holds only its bytes.
const REQUEST_TIME: Duration = Duration::from_secs(60);
const STREAM_TIME: Duration = Duration::from_secs(3600);

/// What a route asks of the coordinator.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Load {
    /// A short reply, or a stream that stays open.
    Light,
    /// A code, whose memory the route itself rations.
    Code,
    Heavy,
}

pub struct Room {
    calls: Arc<Semaphore>,
    request_bytes: Arc<Semaphore>,
    replies: Arc<Semaphore>,
    turns: Arc<Semaphore>,
    code_bytes: Arc<Semaphore>,
}

pub struct Rooms([Arc<Room>; 4]);

impl Default for Rooms {
    /// Calls, and megabytes of requests. A report has up to 64, and an import 256.
    fn default() -> Self {
        Self([(1024, 1), (1024, 4), (65_536, 192), (65_536, 320)].map(Room::new))
    }
}

impl Rooms {
    pub fn of(&self, role: Role) -> &Arc<Room> {
        let [anyone, read, worker, admin] = &self.0;
        match role {
            Role::Unspecified => anyone,
            Role::Read => read,
            Role::Worker => worker,
            Role::Admin => admin,
        }
    }
}

impl Room {
    fn new((calls, megabytes): (usize, usize)) -> Arc<Self> {
        let [calls, request_bytes, replies, turns, code_bytes] =
            [calls, megabytes << 20, REPLIES, TURNS, CODE_BYTES as usize]
                .map(|permits| Arc::new(Semaphore::new(permits)));
        Arc::new(Self { calls, request_bytes, replies, turns, code_bytes })
    }

    /// Answers `request` once there is room, or refuses it if too many are waiting.
    pub async fn serve(
        self: &Arc<Self>,
        load: Load,
        mut request: Request,
        next: Next,
    ) -> Result<Response, Status> {
        let call = self.calls.clone().try_acquire_owned().map_err(|_| crowded())?;
        request.extensions_mut().insert(self.clone());
        let (request, bytes) = self.metered(request, load);
        if load == Load::Light {
            let held = (call, bytes);
            let holding = move |frame| {
                let _held = &held;
                frame
            };
            return Ok(next.run(request).await.map(|body| Body::new(body.map_frame(holding))));
        }
        let reply = wait(&self.replies, 1).await?;
        let turn = wait(&self.turns, (load == Load::Heavy).into()).await?;
        let response = next.run(request).await;
        Ok(response.map(|body| pump(body, (call, bytes, turn), reply)))
    }

    pub async fn hold_code(&self, bytes: u64) -> Result<OwnedSemaphorePermit, Status> {
        wait(&self.code_bytes, bytes.min(CODE_BYTES.into()) as u32).await
    }

    /// Counts the request's bytes as they arrive, until the second value is dropped.
    fn metered(&self, request: Request, load: Load) -> (Request, impl Send + Sync + use<>) {
        let held = Arc::new(Mutex::new(None::<OwnedSemaphorePermit>));
        let (room, tally) = (self.request_bytes.clone(), held.clone());
        let count = move |data: Result<bytes::Bytes, axum::Error>| {
            let data = data.map_err(|error| Status::from_error(error.into_inner()))?;
            let length = u32::try_from(data.len()).unwrap_or(u32::MAX);
            let more = room.clone().try_acquire_many_owned(length).map_err(|_| crowded())?;
            match &mut *tally.lock().unwrap_or_else(PoisonError::into_inner) {
                Some(held) => held.merge(more),
                none => *none = Some(more),
            }
            Ok::<_, Status>(data)
        };
        let patience = if load == Load::Light { STREAM_TIME } else { REQUEST_TIME };
        let late = |_| Status::deadline_exceeded("the request took too long to arrive");
        let request = request.map(|body| {
            let data = body.into_data_stream().map(count).timeout(patience);
            Body::from_stream(data.map(move |data| data.map_err(late)?))
        });
        (request, held)
    }
}

async fn wait(room: &Arc<Semaphore>, permits: u32) -> Result<OwnedSemaphorePermit, Status> {
    room.clone().acquire_many_owned(permits).await.map_err(|_| crowded())
}

fn crowded() -> Status {
    Status::unavailable("callers of this role are asking too much at once; try again, with less")
}
