//! Codes travel in pieces, since gRPC limits the size of a message.

use cwc_codes::{Code, Word};
use tonic::{Status, Streaming};

use crate::v1;

const CHUNK_BYTES: usize = 1 << 20;
const MAX_BYTES: usize = Code::MAX_SIZE * size_of::<Word>();

/// A message that carries some of a code's words.
pub trait Chunk: Default {
    fn words(&mut self) -> &mut Vec<u8>;
}

impl Chunk for v1::ImportChunk {
    fn words(&mut self) -> &mut Vec<u8> {
        &mut self.words
    }
}

impl Chunk for v1::ReportChunk {
    fn words(&mut self) -> &mut Vec<u8> {
        &mut self.words
    }
}

impl Chunk for v1::CodeChunk {
    fn words(&mut self) -> &mut Vec<u8> {
        &mut self.words
    }
}

/// Splits a message that holds all the words. The first piece keeps the other fields.
pub fn scatter<C: Chunk>(mut whole: C) -> impl Iterator<Item = C> {
    let words = std::mem::take(whole.words());
    let mut first = Some(whole);
    (0..words.len().max(1)).step_by(CHUNK_BYTES).map(move |start| {
        let mut chunk = first.take().unwrap_or_default();
        *chunk.words() = words[start..words.len().min(start + CHUNK_BYTES)].to_vec();
        chunk
    })
}

/// Joins what [`scatter`] split.
pub async fn gather<C: Chunk>(mut stream: Streaming<C>) -> Result<C, Status> {
    let first = stream.message().await?;
    let mut whole = first.ok_or_else(|| Status::invalid_argument("no code was sent"))?;
    while let Some(mut chunk) = stream.message().await? {
        if whole.words().len() + chunk.words().len() > MAX_BYTES {
            return Err(Status::invalid_argument("a code has at most 2^24 words"));
        }
        whole.words().append(chunk.words());
    }
    Ok(whole)
}
