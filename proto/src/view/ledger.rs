//! The groups that have been raced on a cell.

use std::collections::BTreeMap;

use cwc_codes::Group;
use cwc_search::Coverage;
use serde::Serialize;

use crate::v1;

/// All on the workers' word: no stored code need back a size.
#[derive(Clone, Debug, Serialize)]
pub struct Ledger {
    /// No two of them are conjugate.
    pub tried: u64,
    /// How many had their deepest race at depth 0, 1 and so on.
    pub by_depth: Vec<u64>,
    /// How many have a known largest code.
    pub proved: u64,
    pub ticks: u64,
    /// Those on a group that had been raced as deeply before.
    pub repeated_ticks: u64,
    pub best: Vec<Leader>,
}

#[derive(Clone, Debug, Serialize)]
pub struct Leader {
    pub size: u32,
    pub proved: bool,
    pub depth: u32,
    pub order: u32,
    /// The lengths of its orbits, as in `24 + 4×1`.
    pub orbits: String,
    /// In cycle notation, with points counted from 0.
    pub generators: Vec<String>,
}

impl Leader {
    /// How far it has been searched, in a word or two.
    pub fn search(&self) -> String {
        if self.proved { "optimal".to_owned() } else { format!("depth {}", self.depth) }
    }
}

impl Ledger {
    pub fn new(summary: &v1::LedgerSummary, n: u32) -> Self {
        let leader = |(group, raced): (&v1::NamedGroup, cwc_search::Raced)| {
            let (order, group, standing) = (group.order, group.entry()?.on(n)?, raced.standing);
            Some(Leader {
                size: standing.size,
                proved: standing.coverage == Coverage::Proved,
                depth: standing.depth,
                order,
                orbits: orbit_lengths(&group),
                generators: group.to_string().lines().map(str::to_owned).collect(),
            })
        };
        let raced = summary.races.iter().flat_map(v1::Races::raced);
        Self {
            tried: summary.tried.iter().sum(),
            by_depth: summary.tried.clone(),
            proved: summary.proved,
            ticks: summary.ticks,
            repeated_ticks: summary.repeated_ticks,
            best: summary.leaders.iter().zip(raced).filter_map(leader).collect(),
        }
    }

    pub fn headline(&self) -> String {
        let repeated = 100.0 * self.repeated_ticks as f64 / self.ticks.max(1) as f64;
        format!(
            "{} tried, {} of them to their optimum, in {:.1}G ticks ({repeated:.1}% on repeats)",
            self.tried,
            self.proved,
            self.ticks as f64 / 1e9,
        )
    }
}

/// As in `24 + 4×1`.
pub fn orbit_lengths(group: &Group) -> String {
    let mut counts = BTreeMap::<u32, usize>::new();
    group
        .point_orbits()
        .iter()
        .for_each(|orbit| *counts.entry(orbit.count_ones()).or_default() += 1);
    let term = |(length, count): (u32, usize)| match count {
        1 => length.to_string(),
        _ => format!("{count}×{length}"),
    };
    Vec::from_iter(counts.into_iter().rev().map(term)).join(" + ")
}
