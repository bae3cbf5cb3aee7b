//! The flags that set a campaign's plan, over whatever its file says.

use std::path::PathBuf;
use std::time::Duration;

use cwc_proto::v1;
use cwc_search::{Options, Strategy};

use super::group;
use super::rules::RuleFlags;
use crate::flags::ticks::ticks;
use crate::flags::time::duration;

pub const MEGABYTE: u64 = 1 << 20;

#[derive(clap::Args)]
// A struct with another inside it must list its flags itself.
#[group(id = "overrides", multiple = true, args = ["time", "cpu_time", "ticks", "set", "strategy", "group", "groups", "extend", "avoid", "cyclic", "scheduler", "seed", "priority", "memory_mb"])]
pub struct Overrides {
    /// Stop after this much wall time, such as 90s or 1h
    #[arg(long, value_parser = duration)]
    time: Option<Duration>,
    /// Stop after this much CPU time, over all threads and workers
    #[arg(long, value_parser = duration, value_name = "TIME")]
    cpu_time: Option<Duration>,
    /// Stop after this much work, such as 5G; 1G takes about a CPU second. The run keeps a virtual
    /// clock, so the same --seed and --threads give the same codes on any machine
    #[arg(long, value_parser = ticks, conflicts_with_all = ["time", "cpu_time"])]
    ticks: Option<u64>,
    /// Change one of the options that `cwc options` lists
    #[arg(long, value_delimiter = ',', value_parser = change, value_name = "NAME=VALUE")]
    set: Vec<String>,
    /// The strategies, with any settings, such as direct:idle=3000,shorten [default: all]
    #[arg(long, value_delimiter = ',', value_parser = strategy, value_name = "A,B")]
    strategy: Vec<String>,
    /// Search under the permutation group in this file and its subgroups: GAP's cycles, or
    /// Brouwer's form. Other strategies then run only if they are named
    #[arg(long, value_name = "FILE")]
    group: Option<PathBuf>,
    /// Race every group of this list, as GAP prints one, and the best of them for longer. Other
    /// strategies then run only if they are named
    #[arg(long, value_name = "FILE")]
    groups: Option<PathBuf>,
    #[command(flatten)]
    rules: RuleFlags,
    /// How to share the time: bandit (by what has paid off), or equal [default: bandit]
    #[arg(long, value_parser = scheduler)]
    scheduler: Option<String>,
    /// The seed from which the jobs' seeds are drawn [default: a random one]
    #[arg(long)]
    seed: Option<u64>,
    /// This campaign's weight against others, from 1 to 1000 [default: 1]
    #[arg(long, value_parser = priority)]
    priority: Option<u32>,
    /// The memory that one job may use [default: 1024]
    #[arg(long, value_parser = memory, value_name = "MB")]
    memory_mb: Option<u64>,
}

impl Overrides {
    pub fn apply(self, mut plan: v1::Plan) -> anyhow::Result<v1::Plan> {
        if !self.strategy.is_empty() {
            plan.strategies
                .retain(|strategy| group::is_given(strategy) || strategy.starts_with("ruled:"));
            plan.strategies.extend(self.strategy);
        }
        if let Some(path) = &self.group {
            group::add(&mut plan, path)?;
        }
        if let Some(path) = &self.groups {
            group::add_list(&mut plan, path)?;
        }
        self.rules.apply(&mut plan)?;
        plan.options.extend(self.set);
        if let Some(ticks) = self.ticks {
            plan.cpu_limit_seconds = Some(Duration::from_nanos(ticks).as_secs_f64());
            (plan.wall_limit_seconds, plan.virtual_clock) = (None, true);
        }
        let seconds = |time: Option<Duration>| time.map(|time| time.as_secs_f64());
        Ok(v1::Plan {
            scheduler: self.scheduler.unwrap_or(plan.scheduler),
            priority: self.priority.unwrap_or(plan.priority),
            cpu_limit_seconds: seconds(self.cpu_time).or(plan.cpu_limit_seconds),
            wall_limit_seconds: seconds(self.time).or(plan.wall_limit_seconds),
            random_seed: self.seed.or(plan.random_seed),
            memory: self.memory_mb.map_or(plan.memory, |megabytes| megabytes * MEGABYTE),
            ..plan
        })
    }
}

pub fn strategy(text: &str) -> Result<String, String> {
    text.parse::<Strategy>().map(|strategy| strategy.to_string()).map_err(|error| error.to_string())
}

pub fn change(text: &str) -> Result<String, String> {
    let (name, value) = text.split_once('=').ok_or("write NAME=VALUE; see `cwc options`")?;
    let (name, value) = (name.trim(), value.trim());
    Options::default().set(name, value).map_err(|error| error.to_string())?;
    Ok(format!("{name}={value}"))
}

pub fn scheduler(text: &str) -> Result<String, String> {
    match text {
        "bandit" | "equal" => Ok(text.to_owned()),
        _ => Err(format!("the scheduler is bandit or equal, not {text:?}")),
    }
}

pub fn priority(text: &str) -> Result<u32, String> {
    let priority = text.parse().ok().filter(|priority| (1..=1000).contains(priority));
    priority.ok_or_else(|| format!("the priority is from 1 to 1000, not {text:?}"))
}

pub fn memory(text: &str) -> Result<u64, String> {
    let megabytes = text.parse().ok().filter(|megabytes| (16..=1 << 20).contains(megabytes));
    megabytes.ok_or_else(|| format!("the memory is from 16 to 1048576 MB, not {text:?}"))
}
