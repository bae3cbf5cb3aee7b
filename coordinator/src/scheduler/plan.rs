//! Checks a submitted campaign.

use std::collections::BTreeMap;

use cwc_codes::rules::Rules;
use cwc_codes::{Cell, Code, Group, MOST_GROUPS};
use cwc_proto::v1;
use cwc_proto::v1::goal::Target;
use cwc_search::{Options, Strategy};

use crate::base::error::{Error, Result};
use crate::bounds::references::References;

pub const MAX_GOALS: usize = 10_000;
const MAX_STRATEGIES: usize = 100;
const MAX_GENERATORS: usize = 128;
const MAX_NAME_BYTES: usize = 1000;
const MAX_PRIORITY: u32 = 1000;
const DEFAULT_MEMORY: u64 = 1 << 30;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Policy {
    Bandit,
    Equal,
}

/// How a campaign searches.
#[derive(Clone, Debug)]
pub struct Settings {
    pub strategies: Vec<Strategy>,
    pub options: Options,
    pub policy: Policy,
    pub priority: u32,
    /// In seconds; infinite if there is none.
    pub cpu_limit: f64,
    pub wall_limit: f64,
    pub random_seed: u64,
    pub memory: u64,
    /// Whether a cell is searched even once its best code meets its goal.
    pub exhaustive: bool,
    /// How often the plan has been changed.
    pub edits: u64,
}

impl Settings {
    pub fn new(plan: &v1::Plan) -> Result<Self> {
        if plan.name.len() > MAX_NAME_BYTES {
            return Err(Error::invalid(format!("a name has at most {MAX_NAME_BYTES} bytes")));
        }
        if plan.strategies.len() > MAX_STRATEGIES {
            return Err(Error::invalid(format!(
                "a campaign has at most {MAX_STRATEGIES} strategies"
            )));
        }
        if plan.priority > MAX_PRIORITY {
            return Err(Error::invalid(format!("the priority is from 1 to {MAX_PRIORITY}")));
        }
        let mut options = Options::default();
        for change in &plan.options {
            let (name, value) = change.split_once('=').unwrap_or((change, ""));
            options.set(name, value).map_err(Error::invalid)?;
        }
        let named = plan.strategies.iter().map(|text| text.parse().map_err(Error::invalid));
        let named: Vec<Strategy> = named.collect::<Result<_>>()?;
        let mut strategies = Vec::new();
        for strategy in if named.is_empty() { Strategy::all() } else { named } {
            let strategy = strategy.with(&options);
            if !strategies.contains(&strategy) {
                strategies.push(strategy);
            }
        }
        let policy = match plan.scheduler.as_str() {
            "" | "bandit" => Policy::Bandit,
            "equal" => Policy::Equal,
            other => {
                return Err(Error::invalid(format!(
                    "the scheduler is bandit or equal, not {other:?}"
                )));
            }
        };
        let limit = |seconds: Option<f64>| match seconds.unwrap_or(f64::INFINITY) {
            seconds if seconds > 0.0 => Ok(seconds),
            _ => Err(Error::invalid("a time limit must be more than 0")),
        };
        let is_ruled = strategies.iter().any(|strategy| strategy.rules().is_some());
        if is_ruled && strategies.len() > 1 {
            return Err(Error::invalid("a campaign with rules has no other strategy"));
        }
        Ok(Self {
            edits: plan.edits,
            strategies,
            options,
            policy,
            priority: plan.priority.max(1),
            cpu_limit: limit(plan.cpu_limit_seconds)?,
            wall_limit: limit(plan.wall_limit_seconds)?,
            random_seed: plan.random_seed.unwrap_or_default(),
            memory: if plan.memory == 0 { DEFAULT_MEMORY } else { plan.memory },
            exhaustive: plan.exhaustive || is_ruled,
        })
    }

    pub fn rules(&self) -> Option<&Rules> {
        self.strategies.first()?.rules()
    }

    /// Fails if a cell could get no job, under the campaign's rules or its groups.
    pub fn admit(&self, mut cells: impl Iterator<Item = Cell>) -> Result<()> {
        let misfit = |cell: Cell| {
            let lacks = |own: &Strategy| own.group().is_some() && own.group_for(cell).is_none();
            let by_group = self
                .strategies
                .iter()
                .all(lacks)
                .then(|| format!("{cell}: the campaign has no group of this length"));
            by_group.or(self.rules().and_then(|rules| rules.misfit(cell)))
        };
        cells.find_map(misfit).map_or(Ok(()), |cause| Err(Error::invalid(cause)))
    }
}

/// A user's list, without the trivial groups.
pub fn groups(list: Vec<v1::Group>) -> Result<Vec<Group>> {
    if list.len() > MOST_GROUPS {
        return Err(Error::invalid(format!("a campaign has at most {MOST_GROUPS} groups")));
    }
    let (is_given, mut groups) = (!list.is_empty(), Vec::new());
    for (number, v1::Group { generators }) in (1..).zip(list) {
        let degree = generators.first().map_or(0, Vec::len) as u32;
        let group = Group::new(degree, generators);
        let group = group.map_err(|error| Error::invalid(format!("group {number}: {error}")))?;
        if group.generators().len() > MAX_GENERATORS {
            return Err(Error::invalid(format!(
                "group {number} has over {MAX_GENERATORS} generators"
            )));
        }
        groups.extend((group.point_orbits().len() < degree as usize).then_some(group));
    }
    match is_given && groups.is_empty() {
        true => Err(Error::invalid("none of the groups moves a point")),
        false => Ok(groups),
    }
}

/// Each canonical cell with its target. Where goals name one cell, the last stands.
pub fn targets(
    goals: &[v1::Goal],
    references: &References,
) -> Result<BTreeMap<Cell, Option<usize>>> {
    if goals.is_empty() || goals.len() > MAX_GOALS {
        return Err(Error::invalid(format!("a campaign has from 1 to {MAX_GOALS} cells")));
    }
    let placed = |goal: &v1::Goal| {
        target(goal, references).map_err(|error| match goal.place.as_str() {
            "" => error,
            place => Error::invalid(format!("{place}: {error}")),
        })
    };
    goals.iter().map(placed).collect()
}

fn target(goal: &v1::Goal, references: &References) -> Result<(Cell, Option<usize>)> {
    let cell = cwc_proto::cell(goal.cell)?.canonical();
    let (reference, upper) = references.range(cell);
    if cell.is_trivial() && upper > Code::MAX_SIZE {
        return Err(Error::invalid(format!("{cell} is every word of its weight: more than 2^24")));
    }
    let target = match goal.target {
        None | Some(Target::BeatReference(false)) => None,
        Some(Target::BeatReference(true)) => {
            reference.map(|size| size.saturating_add(1).min(upper).min(Code::MAX_SIZE))
        }
        Some(Target::Size(size)) if size > upper as u64 => {
            let by = references.upper(cell).1.map_or(String::new(), |reference| {
                format!(
                    " ({}, {})",
                    reference.source.replace(char::is_control, " "),
                    reference.date
                )
            });
            let message =
                format!("the target {size} is above the upper bound {cell} <= {upper}{by}");
            return Err(Error::invalid(message));
        }
        Some(Target::Size(size)) if size == 0 || size > Code::MAX_SIZE as u64 => {
            return Err(Error::invalid(format!("a target is from 1 to 2^24 words, not {size}")));
        }
        Some(Target::Size(size)) => Some(size as usize),
    };
    Ok((cell, target))
}
