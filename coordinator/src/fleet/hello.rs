//! What a worker must show to join.

use std::cmp::Ordering;

use cwc_proto::{PROTOCOL, v1};
use cwc_search::Strategy;

use crate::error::{Error, Result};

const VERSION: &str = env!("CARGO_PKG_VERSION");
const MAX_THREADS: u32 = 4096;
const MAX_TEXT_BYTES: usize = 200;

/// A worker that searches as this build does.
#[derive(Debug)]
pub struct Hello {
    pub name: String,
    pub version: String,
    pub backend: String,
    pub threads: u32,
    pub strategies: Vec<&'static str>,
}

impl Hello {
    /// `signature` is that of this build's search.
    pub fn new(request: v1::JoinRequest, signature: u64) -> Result<Self> {
        let v1::JoinRequest { protocol, version, name, backend, threads, .. } = request;
        let unfit = |text: &&String| text.len() > MAX_TEXT_BYTES || text.contains('\0');
        if [&version, &name, &backend].iter().any(unfit) {
            let limit = format!("a worker's name has at most {MAX_TEXT_BYTES} bytes, and no NUL");
            return Err(Error::invalid(limit));
        }
        if protocol != PROTOCOL {
            return Err(Error::refused(format!(
                "the worker speaks protocol {protocol} and the coordinator {PROTOCOL}; {}",
                remedy(protocol.cmp(&PROTOCOL), &version)
            )));
        }
        if request.signature != signature {
            return Err(Error::refused(format!(
                "the worker's search has the signature {:016x} and the coordinator's \
                 {signature:016x}; {}",
                request.signature,
                remedy(numbers(&version).cmp(&numbers(VERSION)), &version)
            )));
        }
        if !(1..=MAX_THREADS).contains(&threads) {
            return Err(Error::invalid(format!("a worker has from 1 to {MAX_THREADS} threads")));
        }
        let known = Strategy::all().into_iter().map(|strategy| strategy.name());
        let strategies = known.filter(|name| request.strategies.iter().any(|own| own == name));
        Ok(Self { name, version, backend, threads, strategies: strategies.collect() })
    }
}

fn numbers(version: &str) -> Vec<u64> {
    version.split(['.', '-', '+']).map_while(|number| number.parse().ok()).collect()
}

fn remedy(worker: Ordering, version: &str) -> String {
    match worker {
        Ordering::Less => format!("upgrade the worker to cwc {VERSION}"),
        Ordering::Greater => format!("upgrade the coordinator to cwc {}", version.escape_debug()),
        Ordering::Equal => "install the coordinator's build of cwc on the worker".to_owned(),
    }
}
