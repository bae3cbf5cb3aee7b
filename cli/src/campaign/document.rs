//! The TOML form of a campaign.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::ops::Range;
use std::path::Path;

use anyhow::{Context, Error, Result, anyhow};
use cwc_codes::Cell;
use cwc_codes::text::is_garbled;
use cwc_proto::v1::{self, goal::Target};
use serde::Deserialize;
use toml::Spanned;

use super::entry::Entry;
use super::goals::{BEAT, MAX_CELLS};
use super::group;
use super::overrides::{self, MEGABYTE};
use super::rules::RuleFlags;
use crate::flags::time::duration;

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
struct Document {
    name: Option<Spanned<Scalar>>,
    time: Option<Spanned<Scalar>>,
    cpu_time: Option<Spanned<Scalar>>,
    priority: Option<Spanned<Scalar>>,
    seed: Option<u64>,
    scheduler: Option<Spanned<Scalar>>,
    strategies: Option<Spanned<Vec<Spanned<Scalar>>>>,
    group: Option<Spanned<String>>,
    groups: Option<Spanned<String>>,
    extend: Option<String>,
    avoid: Option<String>,
    #[serde(default)]
    cyclic: bool,
    memory_mb: Option<Spanned<Scalar>>,
    target: Option<Spanned<Scalar>>,
    #[serde(default)]
    set: BTreeMap<String, Spanned<Setting>>,
    #[serde(default)]
    cells: Vec<Spanned<Entry<Block>>>,
}

/// One cell, or every combination of its n, d and w.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Block {
    cell: Option<Spanned<String>>,
    n: Option<Spanned<Numbers>>,
    d: Option<Spanned<Numbers>>,
    w: Option<Spanned<Numbers>>,
    target: Option<Spanned<Scalar>>,
}

/// A value that is read as the flag of the same name would be.
#[derive(Deserialize)]
#[serde(untagged, expecting = "expected a whole number, or text in quotes")]
enum Scalar {
    Number(u64),
    Text(String),
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "expected a number; the campaign's own keys go above [set]")]
enum Setting {
    Number(f64),
    Text(String),
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "expected a number, a range such as \"24..32\", or a list of them")]
enum Numbers {
    One(Scalar),
    Many(Vec<Scalar>),
}

impl Scalar {
    fn text(&self) -> String {
        match self {
            Self::Number(number) => number.to_string(),
            Self::Text(text) => text.trim().to_owned(),
        }
    }
}

/// Where each line of the text ends.
struct Source(Vec<usize>);

/// The files that it names are looked for in `folder`.
pub fn parse(text: &str, folder: &Path) -> Result<v1::Plan> {
    let source = Source(text.match_indices('\n').map(|(at, _)| at).collect());
    let document: Document = toml::from_str(text)
        .map_err(|error| source.error(error.span().unwrap_or_default(), error.message().trim()))?;
    let seconds = |time| Ok::<_, Error>(source.option(time, duration)?.map(|t| t.as_secs_f64()));
    let mut strategies = Vec::new();
    if let Some(list) = &document.strategies {
        for strategy in list.get_ref() {
            strategies.push(source.value(strategy, overrides::strategy)?);
        }
        if strategies.is_empty() {
            return Err(source.error(list.span(), "name a strategy, or leave this out for all"));
        }
    }
    let change = |(name, value): (&String, &Spanned<Setting>)| {
        let change = match value.get_ref() {
            Setting::Number(number) => format!("{name}={number}"),
            Setting::Text(text) => format!("{name}={text}"),
        };
        overrides::change(&change).map_err(|cause| source.error(value.span(), cause))
    };
    let options = document.set.iter().map(change).collect::<Result<_>>()?;
    let (default, mut goals) = (source.option(&document.target, target)?, Vec::new());
    for entry in &document.cells {
        let own = match entry.get_ref() {
            Entry::Table(block) => &block.target,
            Entry::Text(_) => &None,
        };
        let target = source.option(own, target)?.or(default);
        let (span, cells) = source.entry(entry)?;
        if goals.len() + cells.len() > MAX_CELLS {
            return Err(source.too_many(span));
        }
        let place = source.place(own.as_ref().map_or(span, Spanned::span));
        goals.extend(cells.into_iter().map(|c| v1::Goal {
            cell: Some(c.into()),
            target,
            place: place.clone(),
        }));
    }
    let mut plan = v1::Plan {
        goals,
        strategies,
        options,
        scheduler: source.option(&document.scheduler, overrides::scheduler)?.unwrap_or_default(),
        priority: source.option(&document.priority, overrides::priority)?.unwrap_or_default(),
        cpu_limit_seconds: seconds(&document.cpu_time)?,
        wall_limit_seconds: seconds(&document.time)?,
        random_seed: document.seed,
        memory: source.option(&document.memory_mb, overrides::memory)?.unwrap_or(0) * MEGABYTE,
        name: source.option(&document.name, name)?.unwrap_or_default(),
        ..Default::default()
    };
    if let Some(file) = &document.group {
        group::add(&mut plan, &folder.join(file.get_ref()))
            .with_context(|| source.place(file.span()))?;
    }
    if let Some(file) = &document.groups {
        group::add_list(&mut plan, &folder.join(file.get_ref()))
            .with_context(|| source.place(file.span()))?;
    }
    let [extend, avoid] = [document.extend, document.avoid].map(|file| Some(folder.join(file?)));
    RuleFlags { extend, avoid, cyclic: document.cyclic }.apply(&mut plan)?;
    Ok(plan)
}

impl Source {
    fn place(&self, span: Range<usize>) -> String {
        format!("line {}", 1 + self.0.partition_point(|&end| end < span.start))
    }

    fn error(&self, span: Range<usize>, cause: impl Display) -> Error {
        anyhow!("{}: {cause}", self.place(span))
    }

    fn value<T>(&self, value: &Spanned<Scalar>, read: fn(&str) -> Result<T, String>) -> Result<T> {
        read(&value.get_ref().text()).map_err(|cause| self.error(value.span(), cause))
    }

    fn option<T>(
        &self,
        value: &Option<Spanned<Scalar>>,
        read: fn(&str) -> Result<T, String>,
    ) -> Result<Option<T>> {
        value.as_ref().map(|value| self.value(value, read)).transpose()
    }

    fn numbers(&self, value: &Spanned<Numbers>) -> Result<Vec<u32>> {
        let parts = match value.get_ref() {
            Numbers::One(one) => std::slice::from_ref(one),
            Numbers::Many(many) => many,
        };
        let mut numbers = std::collections::BTreeSet::new();
        for text in parts.iter().map(Scalar::text) {
            let (low, high) = text.split_once("..").unwrap_or((&text, &text));
            match [low, high.trim_start_matches('=')].map(|end| end.trim().parse::<u32>()) {
                [Ok(low), Ok(high)] if low <= high && high <= 2 * Cell::MAX_N => {
                    numbers.extend(low..=high);
                }
                _ => {
                    let cause =
                        format!("{text:?} is not a number or a range like 24..32, up to 256");
                    return Err(self.error(value.span(), cause));
                }
            }
        }
        if numbers.is_empty() {
            return Err(self.error(value.span(), "the list is empty"));
        }
        Ok(numbers.into_iter().collect())
    }

    fn too_many(&self, span: Range<usize>) -> Error {
        self.error(span, format!("a campaign has at most {MAX_CELLS} cells"))
    }

    /// Its cells, and where they are written.
    fn entry(&self, entry: &Spanned<Entry<Block>>) -> Result<(Range<usize>, Vec<Cell>)> {
        let (span, text) = match entry.get_ref() {
            Entry::Text(text) => (entry.span(), text),
            Entry::Table(Block { cell: Some(cell), n: None, d: None, w: None, .. }) => {
                (cell.span(), cell.get_ref())
            }
            Entry::Table(Block { cell: None, n: Some(n), d: Some(d), w: Some(w), .. }) => {
                return Ok((n.span(), self.cells([n, d, w])?));
            }
            Entry::Table(_) => {
                return Err(self.error(entry.span(), "give n, d and w, or else cell"));
            }
        };
        let cell = text.parse::<Cell>().map_err(|cause| self.error(span.clone(), cause))?;
        Ok((span, vec![cell]))
    }

    fn cells(&self, [lengths, distances, weights]: [&Spanned<Numbers>; 3]) -> Result<Vec<Cell>> {
        let (ns, ds) = (self.numbers(lengths)?, self.numbers(distances)?);
        let ws = self.numbers(weights)?;
        if ns.len() * ds.len() * ws.len() > MAX_CELLS {
            return Err(self.too_many(lengths.span()));
        }
        let mut cells = Vec::new();
        for (&n, &d) in ns.iter().flat_map(|n| ds.iter().map(move |d| (n, d))) {
            for &w in &ws {
                cells.push(Cell::new(n, d, w).map_err(|error| {
                    let culprit = match error {
                        cwc_codes::CellError::Length(_) => lengths,
                        cwc_codes::CellError::Distance(_) => distances,
                        _ => weights,
                    };
                    self.error(culprit.span(), error)
                })?);
            }
        }
        Ok(cells)
    }
}

fn name(text: &str) -> Result<String, String> {
    match is_garbled(text) {
        true => Err("the name is not Unicode; save the file as UTF-8".to_owned()),
        false => Ok(text.to_owned()),
    }
}

pub fn target(text: &str) -> Result<Target, String> {
    match text.parse() {
        Ok(size) => Ok(Target::Size(size)),
        Err(_) if text.eq_ignore_ascii_case(BEAT) => Ok(Target::BeatReference(true)),
        Err(_) => Err(format!("a target is a size or {BEAT:?}, not {text:?}")),
    }
}
