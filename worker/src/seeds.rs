//! Turns a job's message into a job, with its seed codes fetched once and kept by hash.

use std::collections::VecDeque;
use std::sync::{Mutex, MutexGuard, PoisonError};

use cwc_codes::Code;
use cwc_proto::{Client, v1};
use cwc_search::{Job, Seed, StrategyError};
use tonic::Status;

const MAX_CODES: usize = 4096;
/// 64 MB of them.
const MAX_WORDS: usize = 1 << 22;

/// The most recently used come first.
#[derive(Default)]
pub struct Seeds(Mutex<VecDeque<(String, Code)>>);

impl Seeds {
    pub async fn job(&self, client: &Client, message: &v1::Job) -> Result<Job, Status> {
        let mut seeds = Vec::new();
        for seed in &message.seeds {
            let code = match self.cached(&seed.hash) {
                Some(code) => code,
                None => self.keep(&seed.hash, client.code(&seed.hash).await?.1),
            };
            seeds.push(Seed { group: cwc_proto::group(seed.group.clone(), code.cell())?, code });
        }
        let unknown = |error: StrategyError| Status::invalid_argument(error.to_string());
        let size = |size: u64| usize::try_from(size).unwrap_or(usize::MAX);
        Ok(Job {
            cell: cwc_proto::cell(message.cell)?,
            strategy: message.strategy.parse().map_err(unknown)?,
            seeds,
            seed: message.random_seed,
            budget: message.budget,
            best: size(message.best),
            floor: size(message.floor),
            target: message.target.map(size),
            memory: message.memory,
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

    fn keep(&self, hash: &str, code: Code) -> Code {
        let mut codes = self.codes();
        codes.push_front((hash.to_owned(), code.clone()));
        let mut words = 0;
        let too_many = codes.iter().position(|(_, code)| {
            words += code.size();
            words > MAX_WORDS
        });
        codes.truncate(too_many.unwrap_or(MAX_CODES).clamp(1, MAX_CODES));
        code
    }
}
