//! What a worker must show to join.

use cwc_proto::{PROTOCOL, v1};
use cwc_search::Strategy;

use crate::base::error::{Error, Result};

const VERSION: &str = env!("CARGO_PKG_VERSION");
const MAX_THREADS: u32 = 4096;
const MAX_TEXT_BYTES: usize = 200;

/// A worker of any release that computes correctly.
#[derive(Debug)]
pub struct Hello {
    pub name: String,
    pub version: String,
    pub backend: String,
    pub threads: u32,
    /// Those that both it and this coordinator know.
    pub strategies: Vec<&'static str>,
}

impl Hello {
    pub fn new(request: v1::JoinRequest) -> Result<Self> {
        let v1::JoinRequest { protocol, version, name, backend, threads, .. } = request;
        let unfit = |text: &&String| text.len() > MAX_TEXT_BYTES || text.contains('\0');
        if [&version, &name, &backend].iter().any(unfit) {
            let limit = format!("a worker's name has at most {MAX_TEXT_BYTES} bytes, and no NUL");
            return Err(Error::invalid(limit));
        }
        if protocol != PROTOCOL {
            return Err(Error::refused(format!(
                "the worker speaks protocol {protocol} and the coordinator {PROTOCOL}; {}",
                remedy(protocol, &version)
            )));
        }
        if !cwc_search::is_sound(request.signature) {
            return Err(Error::refused(format!(
                "the worker's search has the signature {:016x}, which is wrong for cwc {}: its CPU \
                 or its build computes wrongly; try --backend portable, or a released build",
                request.signature,
                version.escape_debug()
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

fn remedy(protocol: u32, version: &str) -> String {
    match protocol < PROTOCOL {
        true => format!("upgrade the worker to cwc {VERSION}"),
        false => format!("upgrade the coordinator to cwc {}", version.escape_debug()),
    }
}
