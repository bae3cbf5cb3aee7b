//! What a worker says it has found, and the checks that make it a code to store.

use cwc_codes::{Cell, Code, Group};
use cwc_proto::v1;
use cwc_search::{Role, Strategy};
use prost::Message;

use super::text;
use crate::base::error::{Error, Result};
use crate::store::{Entry, Origin};

const MAX_SEEDS: usize = 64;
const MAX_DISCOVERY_BYTES: usize = 1 << 18;
/// Each costs a pass over the code.
const MAX_GENERATORS: usize = 128;
const MAX_CONSTRUCTION_BYTES: usize = 1000;

pub struct Claim {
    pub cell: Cell,
    pub strategy: Option<Strategy>,
    /// The hash of the code that it descends from.
    pub parent: Option<String>,
    discovery: v1::Discovery,
    finder: String,
    group: Option<Group>,
    words: Vec<u8>,
}

impl Claim {
    pub fn new(report: v1::ReportChunk) -> Result<Self> {
        let v1::ReportChunk { discovery, finder, group, words, .. } = report;
        let mut discovery = discovery.unwrap_or_default();
        // A code proves itself, whatever is wrong with the story that comes with it.
        let construction = &mut discovery.construction;
        construction.truncate(construction.floor_char_boundary(MAX_CONSTRUCTION_BYTES));
        let job = discovery.job.clone().unwrap_or_default();
        if job.seeds.len() > MAX_SEEDS || discovery.encoded_len() > MAX_DISCOVERY_BYTES {
            let limit =
                format!("a job has at most {MAX_SEEDS} seeds and {MAX_DISCOVERY_BYTES} bytes");
            return Err(Error::invalid(limit));
        }
        job.seeds.iter().try_for_each(|seed| text("a hash", &seed.hash))?;
        let cell = cwc_proto::cell(job.cell)?;
        if words.is_empty() {
            return Err(Error::invalid(format!("{cell}: the code has no words")));
        }
        let group = group.filter(|group| group.generators.len() <= MAX_GENERATORS);
        let group = cwc_proto::group(group, cell).unwrap_or_default();
        let strategy = job.strategy.parse::<Strategy>().ok();
        let fresh =
            strategy.as_ref().is_some_and(|own| own.role() == Role::Fresh && own.rules().is_none());
        let parent = job.seeds.first().filter(|_| !fresh).map(|seed| seed.hash.clone());
        Ok(Self { cell, strategy, parent, discovery, finder, group, words })
    }

    pub fn size(&self) -> usize {
        self.words.len() / self.cell.n().div_ceil(8) as usize
    }

    /// Slow for a large code, unless it differs little from `kin`, a stored code with its hash.
    pub fn verified(self, kin: Option<(String, Code)>) -> Result<Entry> {
        let Self { cell, parent, discovery, finder, group, words, .. } = self;
        let like = kin.as_ref().map(|(_, code)| code);
        let generators = group.as_ref().map_or(&[][..], Group::generators);
        let code = Code::from_bytes_with(cell, &words, like, generators)
            .map_err(|error| Error::invalid(format!("{cell}: {error}")))?;
        drop(words);
        let entry = Entry::new(code, group, Origin::Search { discovery, finder, parent });
        Ok(match kin {
            Some((hash, base)) => entry.beside(hash, &base),
            None => entry,
        })
    }
}
