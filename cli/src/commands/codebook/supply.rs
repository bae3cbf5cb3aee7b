//! Finds a length with room for a codebook, and words to choose from. It stores nothing.

use std::collections::{BTreeSet, HashSet};
use std::time::Duration;

use anyhow::{Result, bail};
use cwc_codes::codebook::{loads, most_beside};
use cwc_codes::rules::{Pair, Rules};
use cwc_codes::upper::johnson;
use cwc_codes::{Cell, Code, Word};
use cwc_proto::Client;
use cwc_proto::v1::get_code_request::Code as Wanted;
use cwc_proto::view::CellReport;
use cwc_search::{Backend, Find, Job, Monitor, Seed, Strategy};

use crate::print::count;
use crate::site::fetch::fetch;

/// The ticks for one length, and for each word that is wanted, unless the user gives a time.
const TICKS: (u64, u64) = (300_000_000, 2500);
/// Where the bound is this many times the words wanted, random words will do.
const ROOMY: u128 = 200;

pub struct Supply {
    /// With the old words.
    pub size: usize,
    pub weight: u32,
    pub distance: u32,
    pub old: Option<Code>,
    pub avoided: BTreeSet<Pair>,
    pub time: Option<Duration>,
    pub seed: u64,
}

pub struct Found {
    pub cell: Cell,
    /// They form a code with the old words, which are not among them.
    pub words: Vec<Word>,
    /// The least length that a proof allows.
    pub least: u32,
}

#[derive(Default)]
struct Largest(Vec<Word>);

impl Monitor for Largest {
    fn found(&mut self, find: Find) {
        self.0 = find.words;
    }

    fn proceed(&mut self, _: u64) -> bool {
        true
    }
}

impl Supply {
    /// An error says what can be done instead.
    pub async fn find(&self, client: &Client, length: Option<u32>) -> Result<Found> {
        let (size, shortest) =
            (self.size, self.old.as_ref().map_or(self.weight, |old| old.cell().n()));
        let mut least = shortest;
        while least <= Cell::MAX_N && !self.may_fit(client, least).await? {
            least += 1;
        }
        let found = async |(n, words): (u32, Vec<Word>)| {
            let mut words = self.evenest(client, self.cell(n)?, words).await?;
            let old = HashSet::<&Word>::from_iter(self.old.iter().flat_map(Code::words));
            words.retain(|word| !old.contains(word));
            Ok(Found { cell: self.cell(n)?, words, least })
        };
        let (n, is_given) = (length.unwrap_or(Cell::MAX_N), length.is_some());
        if !is_given && let Some(enough) = self.shortest(client, least).await? {
            return found(enough).await;
        }
        let place = if is_given { "at this length" } else { "on 128 bits, which is the limit" };
        let cause = if n < shortest {
            format!("a word needs at least {shortest} bits")
        } else if n < least {
            format!("there are at most {} {place}", self.most(client, n).await?)
        } else {
            match self.words(client, n).await? {
                words if words.len() >= size => return found((n, words)).await,
                words => format!(
                    "only {} were found {place}, though no proof rules out more (--time searches for longer)",
                    words.len()
                ),
            }
        };
        let instead = match self.shortest(client, least.max(n + 1)).await? {
            Some((enough, _)) => format!("{enough} bits would do"),
            None => "ask for fewer words, or for another weight or distance".to_owned(),
        };
        let (words, Self { weight, distance, .. }) = (count(size, "word"), self);
        bail!("no room for {words} of weight {weight} and distance {distance}: {cause}; {instead}")
    }

    fn cell(&self, n: u32) -> Result<Cell> {
        Ok(Cell::new(n, self.distance, self.weight)?)
    }

    async fn may_fit(&self, client: &Client, n: u32) -> Result<bool> {
        Ok(johnson(self.cell(n)?) >= self.size as u128
            && self.most(client, n).await? >= self.size as u64)
    }

    async fn most(&self, client: &Client, n: u32) -> Result<u64> {
        let cell = self.cell(n)?;
        let upper = CellReport::fetch(client, cell).await?.bound.upper.unwrap_or(u64::MAX);
        Ok(self
            .old
            .as_ref()
            .and_then(|old| most_beside(old, cell))
            .map_or(upper, |most| most.min(upper)))
    }

    /// Tries lengths from `low` in growing steps, and then halves the last step.
    async fn shortest(&self, client: &Client, mut low: u32) -> Result<Option<(u32, Vec<Word>)>> {
        let (mut best, mut misses) = (None::<(u32, Vec<Word>)>, 0);
        while low < best.as_ref().map_or(Cell::MAX_N + 1, |best| best.0) {
            let n = best
                .as_ref()
                .map_or(Cell::MAX_N.min(low + (1 << misses) / 2), |best| (low + best.0) / 2);
            match self.words(client, n).await? {
                words if words.len() >= self.size => best = Some((n, words)),
                _ => (low, misses) = (n + 1, misses + 1),
            }
        }
        Ok(best)
    }

    /// As many words as can soon be had, with the old ones.
    async fn words(&self, client: &Client, n: u32) -> Result<Vec<Word>> {
        let cell = self.cell(n)?;
        // The rules need no hash, since the code is at hand.
        let kept = self.old.as_ref().map(|old| (old.cell(), String::new()));
        let ruled = Strategy::ruled(Rules { kept, avoided: self.avoided.clone(), cyclic: false })?;
        let under_rules = |start| self.run(cell, ruled.clone(), start, 1);
        if let Some(old) = &self.old {
            let words =
                if old.size() < self.size { under_rules(Some(old.clone())) } else { Vec::new() };
            return Ok(if words.len() > old.size() { words } else { old.words().to_vec() });
        }
        if johnson(cell) / ROOMY > self.size as u128 {
            let words = under_rules(None);
            if words.len() >= self.size {
                return Ok(words);
            }
        }
        let mut best = fetch(client, cell, Wanted::Best(cell.into())).await?;
        let is_settled = cell.is_trivial()
            || (self.time.is_none()
                && cwc_atlas::entries().contains_key(&cell.canonical())
                && best.is_some());
        for (name, share) in [("root", 1), ("orbit", 2), ("squeeze", 2)] {
            let size = best.as_ref().map_or(0, Code::size);
            if size < self.size && !is_settled {
                let words = self.run(cell.canonical(), name.parse()?, best.clone(), share);
                let code =
                    Code::new(cell.canonical(), words).ok().filter(|code| code.size() > size);
                best = code
                    .map(|code| if code.cell() == cell { code } else { code.complement() })
                    .or(best);
            }
        }
        Ok(match best {
            Some(best) if self.avoided.is_empty() => best.words().to_vec(),
            best => under_rules(best),
        })
    }

    /// The largest code may have a point that is in too few words. A slice of a longer one may then do better.
    async fn evenest(
        &self,
        client: &Client,
        cell: Cell,
        mut words: Vec<Word>,
    ) -> Result<Vec<Word>> {
        let (n, w) = (cell.n(), cell.w());
        let lightest = |words: &[Word]| {
            loads(n as usize, words.iter().map(|&word| (word, 1.0)))
                .into_iter()
                .fold(f64::INFINITY, f64::min)
        };
        let needed = (self.size * w as usize / n as usize) as f64;
        for bit in [0, 1]
            .into_iter()
            .filter(|_| self.old.is_none() && self.avoided.is_empty() && !cell.is_trivial())
        {
            let longer =
                Cell::new(n + 1, cell.d(), w + bit).ok().filter(|_| lightest(&words) < needed);
            let Some(longer) = longer else { break };
            let Some(code) = fetch(client, longer, Wanted::Best(longer.into())).await? else {
                continue;
            };
            for point in 0..=n {
                let below: Word = (1 << point) - 1;
                let kept = code.words().iter().filter(|&word| word >> point & 1 == bit.into());
                let slice = Vec::from_iter(kept.map(|word| word & below | word >> 1 & !below));
                if slice.len() >= self.size && lightest(&slice) > lightest(&words) {
                    words = slice;
                }
            }
        }
        Ok(words)
    }

    /// The largest find of a job with this part of the time. It need not be verified yet.
    fn run(&self, cell: Cell, strategy: Strategy, start: Option<Code>, part: u64) -> Vec<Word> {
        let usual = TICKS.0 + TICKS.1 * self.size as u64;
        let ticks = self.time.map_or(usual, |time| time.as_nanos().try_into().unwrap_or(u64::MAX));
        let job = Job {
            best: start.as_ref().map_or(0, Code::size),
            seeds: Vec::from_iter(start.map(|code| Seed { code, group: None })),
            seed: self.seed,
            // Spare words let the bits be evened out, but are not worth a long search.
            target: Some(if self.time.is_some() { self.size } else { 2 * self.size + 50 }),
            ..Job::new(cell, strategy, ticks / part)
        };
        let mut largest = Largest::default();
        tokio::task::block_in_place(|| cwc_search::run(&job, Backend::best(), &mut largest)).ok();
        largest.0
    }
}
