//! Reads a campaign from TOML, from any CSV of cells, or from a bare list of them.

use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use cwc_codes::table::Table;
use cwc_codes::{Cell, CellError, text};
use cwc_proto::v1::{self, goal::Target};

use super::document;
use super::goals::{BEAT, MAX_CELLS};
use crate::files;

const MAX_BYTES: u64 = 16 << 20;

pub fn read(path: &Path) -> Result<v1::Plan> {
    let (bytes, name) = (files::read(path, MAX_BYTES)?, files::name(path));
    let mut plan = parse(path, &bytes).with_context(|| name.clone())?;
    for goal in &mut plan.goals {
        goal.place = format!("{name}: {}", goal.place);
    }
    if plan.name.is_empty() {
        plan.name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
    }
    Ok(plan)
}

fn parse(path: &Path, bytes: &[u8]) -> Result<v1::Plan> {
    let text = text::decode(bytes)?;
    let named_toml = path.extension().is_some_and(|end| end.eq_ignore_ascii_case("toml"));
    let plan = match Table::read(bytes) {
        Ok(table) => from_table(&table)?,
        Err(_) if named_toml || text.lines().any(declares_cells) => {
            document::parse(&text, path.parent().unwrap_or(path))?
        }
        Err(_) if listed(&text).next().is_some_and(|(_, cell)| cell != Err(CellError::Syntax)) => {
            from_list(&text)?
        }
        Err(error) => return Err(error.into()),
    };
    ensure!(!plan.goals.is_empty(), "the campaign has no cells");
    Ok(plan)
}

fn declares_cells(line: &str) -> bool {
    let line: String = line.split_whitespace().collect();
    line.starts_with("[[cells]]") || line.starts_with("cells=")
}

/// The lines that hold more than a comment, with their numbers.
fn listed(text: &str) -> impl Iterator<Item = (usize, Result<Cell, CellError>)> {
    let lines = text.lines().map(|line| line.split('#').next().unwrap_or_default());
    let lines =
        lines.map(|line| line.trim_matches(|c: char| c.is_whitespace() || "\",;".contains(c)));
    (1..).zip(lines).filter(|(_, line)| !line.is_empty()).map(|(at, line)| (at, line.parse()))
}

fn from_list(text: &str) -> Result<v1::Plan> {
    let mut goals = Vec::new();
    for (line, cell) in listed(text) {
        let place = format!("line {line}");
        ensure!(goals.len() < MAX_CELLS, "{place}: a campaign has at most {MAX_CELLS} cells");
        let cell = cell.with_context(|| place.clone())?;
        goals.push(v1::Goal { cell: Some(cell.into()), target: None, place });
    }
    Ok(v1::Plan { goals, ..Default::default() })
}

fn from_table(table: &Table) -> Result<v1::Plan> {
    let mut goals = Vec::new();
    for row in table.rows() {
        if goals.len() == MAX_CELLS {
            bail!(row.error(format!("a campaign has at most {MAX_CELLS} cells")));
        }
        let target = match row.text("target")? {
            Some(text) if text.eq_ignore_ascii_case(BEAT) => Some(Target::BeatReference(true)),
            _ => row.number("target")?.map(Target::Size),
        };
        let place = format!("line {}", row.line());
        goals.push(v1::Goal { cell: Some(row.cell()?.into()), target, place });
    }
    Ok(v1::Plan { goals, ..Default::default() })
}
