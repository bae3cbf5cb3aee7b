//! Turns a job's message into a job, with its seed codes fetched once and kept by hash.

use std::collections::VecDeque;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use cpu_time::ThreadTime;
use cwc_codes::{Code, Word};
use cwc_proto::v1::get_code_request::Code as Wanted;
use cwc_proto::{Client, v1};
use cwc_search::{Job, Seed, StrategyError};
use tokio::task::spawn_blocking;
use tonic::Status;

const MAX_CODES: usize = 4096;
/// 64 MB of them.
const MAX_WORDS: usize = 1 << 22;
/// The codes kept take at most this fraction of a job's memory.
const MEMORY_SHARE: u64 = 16;

/// The most recently used come first.
#[derive(Default)]
pub struct Seeds(Mutex<VecDeque<(String, Code)>>);

impl Seeds {
    /// Also returns the CPU time that verifying the seeds took.
    pub async fn job(&self, client: &Client, message: &v1::Job) -> Result<(Job, Duration), Status> {
        let (mut seeds, mut spent) = (Vec::new(), Duration::ZERO);
        let room = (message.memory / MEMORY_SHARE / size_of::<Word>() as u64).min(MAX_WORDS as u64);
        for seed in &message.seeds {
            let code = match self.cached(&seed.hash) {
                Some(code) => code,
                None => {
                    let (code, time) = self.fetch(client, &seed.hash).await?;
                    spent += time;
                    self.keep(&seed.hash, code, room as usize)
                }
            };
            seeds.push(Seed { group: cwc_proto::group(seed.group.clone(), code.cell())?, code });
        }
        let unknown = |error: StrategyError| Status::invalid_argument(error.to_string());
        let size = |size: u64| usize::try_from(size).unwrap_or(usize::MAX);
        let job = Job {
            cell: cwc_proto::cell(message.cell)?,
            strategy: message.strategy.parse().map_err(unknown)?,
            seeds,
            batch: message.batch.as_ref().map(Into::into).unwrap_or_default(),
            seed: message.random_seed,
            budget: message.budget,
            best: size(message.best),
            floor: size(message.floor),
            target: message.target.map(size),
            memory: message.memory,
        };
        Ok((job, spent))
    }

    /// A code often differs by a few words from the last of its cell, and only those are compared.
    async fn fetch(&self, client: &Client, hash: &str) -> Result<(Code, Duration), Status> {
        let request = v1::GetCodeRequest { code: Some(Wanted::Hash(hash.to_owned())) };
        let reply = client.codes().get_code(request).await?.into_inner();
        let v1::CodeChunk { info, words } = cwc_proto::gather(reply).await?;
        let info = info.unwrap_or_default();
        let cell = cwc_proto::cell(info.cell)?;
        let generators = info.group.unwrap_or_default().generators;
        let like = self.codes().iter().map(|(_, code)| code).find(|c| c.cell() == cell).cloned();
        let verify = move || {
            let start = ThreadTime::now();
            let code = Code::from_bytes_with(cell, &words, like.as_ref(), &generators);
            code.map(|code| (code, start.elapsed()))
        };
        let verdict =
            spawn_blocking(verify).await.map_err(|error| Status::internal(error.to_string()))?;
        verdict.map_err(|error| {
            Status::data_loss(format!("the stored code {hash} is invalid: {error}"))
        })
    }

    fn codes(&self) -> MutexGuard<'_, VecDeque<(String, Code)>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn cached(&self, hash: &str) -> Option<Code> {
        let mut codes = self.codes();
        let at = codes.iter().position(|(known, _)| known == hash)?;
        let entry = codes.remove(at)?;
        codes.push_front(entry);
        Some(codes[0].1.clone())
    }

    fn keep(&self, hash: &str, code: Code, room: usize) -> Code {
        let mut codes = self.codes();
        codes.push_front((hash.to_owned(), code.clone()));
        let mut words = 0;
        let too_many = codes.iter().position(|(_, code)| {
            words += code.size();
            words > room
        });
        codes.truncate(too_many.unwrap_or(MAX_CODES).clamp(1, MAX_CODES));
        code
    }
}
