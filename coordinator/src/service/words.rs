//! Sends a code, within the memory that the caller's role may use.

use std::sync::Arc;

use cwc_codes::{Cell, Word, trivial_words};
use cwc_proto::v1::get_code_request::Code as Wanted;
use cwc_proto::{scatter, v1};
use cwc_search::Strategy;
use tokio::sync::OwnedSemaphorePermit;
use tokio::task::spawn_blocking;
use tonic::codegen::BoxStream;

use crate::base::error::{Error, Result};
use crate::bounds::atlas;
use crate::guard::room::Room;
use crate::live::state::State;

/// The words in one chunk of a trivial code.
const CHUNK_WORDS: usize = 1 << 14;
/// Following a recipe holds a code and its parent, and then the bytes.
const COPIES: u64 = 3;

type Chunks = BoxStream<v1::CodeChunk>;

/// A caller in this process has no room, and no limit.
pub async fn send(
    state: Arc<State>,
    request: v1::GetCodeRequest,
    room: Option<Arc<Room>>,
) -> Result<Chunks> {
    let info = match request.code.unwrap_or(Wanted::Hash(String::new())) {
        Wanted::Hash(start) => match (state.store.find(&start).await, state.atlas.find(&start)) {
            (Err(_), Some(entry)) => return built_in(entry, room).await,
            (found, _) => found?,
        },
        Wanted::Symmetric(v1::Symmetric { cell, group }) => {
            let cell = cwc_proto::cell(cell)?.canonical();
            let group = cwc_proto::group(group, cell)?;
            let group = group.ok_or_else(|| Error::invalid("the group is missing"))?;
            let missing = || Error::missing(format!("no stored code of {cell} has this group"));
            state.store.largest_under(cell, &group).await?.ok_or_else(missing)?
        }
        Wanted::Ruled(v1::Ruled { cell, strategy }) => {
            let (cell, strategy) =
                (cwc_proto::cell(cell)?, strategy.parse::<Strategy>().map_err(Error::invalid)?);
            let rules = strategy.rules().ok_or_else(|| Error::invalid("the rules are missing"))?;
            let missing =
                || Error::missing(format!("no code of {cell} has been found under these rules"));
            state.store.ruled(cell, &rules.to_string()).await?.ok_or_else(missing)?
        }
        Wanted::Best(cell) => {
            let cell = cwc_proto::cell(Some(cell))?.canonical();
            let least = trivial_words(cell).map_or(0, |words| words.len() as u64);
            let best = state.store.best(cell).await?;
            if let Some(entry) = state.atlas.above(cell, best.as_ref()) {
                return built_in(entry, room).await;
            }
            match best {
                Some(info) if info.size >= least => info,
                _ => {
                    let held = hold(room, CHUNK_WORDS as u64).await?;
                    return spawn_blocking(move || trivial(cell, held)).await?;
                }
            }
        }
    };
    let held = hold(room, info.size).await?;
    // The reading goes on if the caller hangs up, and so must the permit.
    let read = tokio::spawn(async move {
        // Deriving begins with mending, so no more jobs start from a damaged code.
        let words =
            state.store.words(&info.hash).await.inspect_err(|_| state.underived.notify_one())?;
        Ok(holding(scatter(v1::CodeChunk { words, info: Some(info) }), held))
    });
    read.await?
}

async fn built_in(entry: &'static cwc_atlas::Entry, room: Option<Arc<Room>>) -> Result<Chunks> {
    let held = hold(room, entry.size).await?;
    let (info, code, _) = atlas::unpack(entry).await?;
    Ok(holding(scatter(v1::CodeChunk { words: code.to_bytes(), info: Some(info) }), held))
}

async fn hold(room: Option<Arc<Room>>, words: u64) -> Result<Option<OwnedSemaphorePermit>> {
    let Some(room) = room else { return Ok(None) };
    Ok(Some(room.hold_code(words.saturating_mul(COPIES * size_of::<Word>() as u64)).await?))
}

fn holding(
    chunks: impl Iterator<Item = v1::CodeChunk> + Send + 'static,
    held: Option<OwnedSemaphorePermit>,
) -> Chunks {
    Box::pin(tokio_stream::iter(chunks.map(move |chunk| {
        let _held = &held;
        Ok(chunk)
    })))
}

/// It may have millions of words, so they are made twice, to hash and to send, and never kept.
fn trivial(cell: Cell, held: Option<OwnedSemaphorePermit>) -> Result<Chunks> {
    let words = trivial_words(cell);
    let words = words.ok_or_else(|| Error::missing(format!("no code of {cell} is stored")))?;
    let (size, mut hasher) = (words.len() as u64, blake3::Hasher::new());
    hasher.update(&[cell.n(), cell.d(), cell.w()].map(u32::to_le_bytes).concat());
    for bytes in encoded(cell, words.clone()) {
        hasher.update(&bytes);
    }
    let (hash, method) = (hasher.finalize().to_string(), "trivial".to_owned());
    let info = v1::CodeInfo { hash, cell: Some(cell.into()), size, method, ..Default::default() };
    let mut info = Some(info);
    let chunks = encoded(cell, words).map(move |words| v1::CodeChunk { info: info.take(), words });
    Ok(holding(chunks, held))
}

fn encoded(cell: Cell, mut words: impl Iterator<Item = Word>) -> impl Iterator<Item = Vec<u8>> {
    let width = cell.n().div_ceil(8) as usize;
    std::iter::from_fn(move || {
        let mut bytes = Vec::new();
        for word in words.by_ref().take(CHUNK_WORDS) {
            bytes.extend_from_slice(&word.to_le_bytes()[..width]);
        }
        Some(bytes).filter(|bytes| !bytes.is_empty())
    })
}
