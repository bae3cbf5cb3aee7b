//! Campaigns as tables.

use std::collections::HashMap;
use std::io::{self, Write};

use cwc_proto::v1;
use cwc_proto::view::{Bound, Campaign, Goal, clock};

use crate::console::exit::Exit;
use crate::print::{or_dash, plain};

pub fn cell_name(cell: Option<v1::Cell>) -> String {
    let v1::Cell { n, d, w } = cell.unwrap_or_default();
    format!("A({n},{d},{w})")
}

pub fn tally(cells: &[v1::Standing]) -> String {
    let gained = cells.iter().filter(|cell| cell.size > cell.start).count();
    let above = cells.iter().filter(|cell| cell.is_record()).count();
    let atlas = if cells.iter().any(|cell| cell.atlas.is_some()) { " and the atlas" } else { "" };
    format!("{gained} of {} cells gained, {above} above the reference{atlas}", cells.len())
}

/// `Failed` if a cell is short of its target.
pub fn verdict(cells: &[v1::Standing]) -> Exit {
    let missed = cells
        .iter()
        .any(|cell| cell.target.is_some_and(|target| cell.ruled.unwrap_or(cell.size) < target));
    if missed { Exit::Failed } else { Exit::Done }
}

fn status(campaign: &v1::Campaign) -> String {
    Campaign::from(campaign).status().to_owned()
}

fn name(campaign: &v1::Campaign) -> String {
    plain(campaign.plan.as_ref().map_or("", |plan| &plan.name))
}

pub fn list(out: &mut impl Write, campaigns: &[v1::Campaign]) -> io::Result<()> {
    writeln!(out, "  id  state      priority      jobs       CPU      wall  name")?;
    for campaign in campaigns {
        let v1::Campaign { id, jobs, .. } = campaign;
        let priority = campaign.plan.as_ref().map_or(1, |plan| plan.priority);
        let (cpu, wall) = (clock(campaign.cpu_seconds), clock(campaign.wall_seconds));
        let (state, name) = (status(campaign), name(campaign));
        writeln!(out, "{id:>4}  {state:<10} {priority:>8} {jobs:>9} {cpu:>9} {wall:>9}  {name}")?;
    }
    Ok(())
}

/// `bounds` give the dates of the references.
pub fn show(
    out: &mut impl Write,
    shown: &v1::ShowCampaignReply,
    bounds: &[Bound],
) -> io::Result<()> {
    let citations: HashMap<_, _> = bounds.iter().map(|b| (b.cell(), b.citation())).collect();
    let campaign = shown.campaign.clone().unwrap_or_default();
    writeln!(
        out,
        "cell              start      size      gain    target  reference      left       CPU  last gain"
    )?;
    for cell in &shown.cells {
        let Goal { start, size, left, cpu_seconds, seconds_since_gain, .. } = cell.into();
        let [target, reference, left] = [cell.target, cell.reference, left].map(or_dash);
        let (name, gain) = (cell_name(cell.cell), size.saturating_sub(start));
        let (cpu, age) =
            (clock(cpu_seconds), or_dash(seconds_since_gain.map(|age| clock(age as f64) + " ago")));
        let mut remark = String::from(if size >= cell.upper { "  optimal" } else { "" });
        if cell.is_record() {
            let citation = citations.get(&name).and_then(Option::as_deref).unwrap_or_default();
            remark += &format!("  above {}", plain(citation));
        }
        remark.extend(cell.ruled.map(|size| format!("  {size} under the rules")));
        writeln!(
            out,
            "{name:<13} {start:>9} {size:>9} {gain:>9} {target:>9} {reference:>10} {left:>9} {cpu:>9} {age:>10}{remark}"
        )?;
    }
    // A group's generators, or rules, would fill the screen.
    let brief = |strategy: &str| match strategy.split_once(':') {
        Some((name @ ("group" | "ruled"), _)) => name.to_owned(),
        _ => strategy.to_owned(),
    };
    let width = shown.strategies.iter().map(|s| brief(&s.strategy).len()).fold(13, usize::max);
    writeln!(out, "\n{:<width$}      jobs       CPU     share      gain", "strategy")?;
    for v1::Spending { strategy, jobs, cpu_seconds, gain } in &shown.strategies {
        let (cpu, share) =
            (clock(*cpu_seconds), 100.0 * cpu_seconds / campaign.cpu_seconds.max(1e-9));
        writeln!(out, "{:<width$} {jobs:>9} {cpu:>9} {share:>8.1}% {gain:>9}", brief(strategy))?;
    }
    let (cpu, wall) = (clock(campaign.cpu_seconds), clock(campaign.wall_seconds));
    let (id, state) = (campaign.id, status(&campaign));
    let left = Campaign::from(&campaign)
        .time_left()
        .map_or(String::new(), |time| format!("; {time} left"));
    writeln!(out, "\ncampaign {id} ({}): {state}, {cpu} of CPU in {wall}{left}", name(&campaign))?;
    writeln!(out, "{}", tally(&shown.cells))
}
