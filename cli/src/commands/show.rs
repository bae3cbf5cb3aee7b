//! `cwc show`

use std::io::{self, Write, stdout};

use anyhow::Result;
use cwc_codes::Cell;
use cwc_proto::view::{Bound, CellReport, Code};

use crate::console::exit::{Exit, note};
use crate::flags::cell;
use crate::print::bounds::standing;
use crate::print::groups::groups;
use crate::print::{self, columns, or_dash, plain, warn};
use crate::site::Site;

/// Show a cell's bounds, its history, the groups tried, and where its best code came from
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  cwc show 28 8 6\n  cwc show 'A(40,8,7)' --json")]
pub struct Args {
    #[arg(required = true, help = cell::HELP)]
    cell: Vec<String>,
    /// Print a JSON object
    #[arg(long)]
    json: bool,
}

impl Args {
    pub async fn run(self, site: &Site) -> Result<Exit> {
        let (cell, typed) = (cell::parse(&self.cell)?.canonical(), cell::numbers(&self.cell));
        if let [n, d, w] = typed[..]
            && (cell.d(), cell.w()) != (d, w)
        {
            note(format_args!("note: A({n},{d},{w}) = {cell}"));
        }
        let report = site.read(async |client| Ok(CellReport::study(&client, cell).await?)).await?;
        if self.json {
            print::json(&mut stdout(), &report)?;
        } else {
            describe(&mut stdout(), cell, &report)?;
        }
        report.contradictions.iter().for_each(warn::warn);
        warn::claims([&report.bound]);
        Ok(Exit::Done)
    }
}

fn summarize(out: &mut impl Write, cell: Cell, bound: &Bound) -> io::Result<()> {
    let relation = if bound.optimal { "=" } else { ">=" };
    match bound.size {
        Some(size) => writeln!(out, "{cell} {relation} {size}, verified: {}", standing(bound))?,
        None if cell.is_trivial() => writeln!(out, "{cell} is trivial: its upper bound is met")?,
        None => writeln!(out, "{cell}: no code is stored")?,
    }
    if let Some((size, citation)) = bound.reference.zip(bound.citation()) {
        let relation = if bound.upper == Some(size) { "=" } else { ">=" };
        writeln!(out, "{cell} {relation} {size}, the best published ({})", plain(&citation))?;
    }
    if let Some((size, source)) = bound.implied() {
        writeln!(out, "{cell} >= {size}, {}", plain(source))?;
    }
    if let Some(upper) = bound.upper {
        writeln!(out, "{cell} <= {upper}, by {}", plain(&bound.upper_source))?;
    }
    Ok(())
}

fn describe(out: &mut impl Write, cell: Cell, report: &CellReport) -> io::Result<()> {
    summarize(out, cell, &report.bound)?;
    if let Some(provenance) = &report.bound.provenance {
        writeln!(out, "\nOrigin\n  {}", plain(provenance))?;
    }
    if !report.references.is_empty() {
        let mut rows = vec![["", "lower", "upper", "date", "source"].map(str::to_owned).to_vec()];
        rows.extend(report.references.iter().map(|r| {
            vec![
                String::new(),
                or_dash(r.lower),
                or_dash(r.upper),
                r.date.clone(),
                r.source.clone(),
            ]
        }));
        writeln!(out, "\nReferences")?;
        columns(out, "<>><<", &rows)?;
    }
    let root = report.ancestry.iter().find_map(|code| Some((code, code.construction.as_ref()?)));
    if let Some((Code { n, d, w, .. }, construction)) = root {
        writeln!(out, "\nConstruction, for A({n},{d},{w})\n  {}", plain(construction))?;
    } else if let Some(construction) = &report.bound.construction {
        writeln!(out, "\nConstruction\n  {}", plain(construction))?;
    }
    if let Some(order) = &report.group_order {
        writeln!(out, "\nGroup of order {order}, with the rightmost coordinate as 0")?;
        report.generators.iter().try_for_each(|cycles| writeln!(out, "  {cycles}"))?;
    }
    if let Some(ledger) = &report.groups {
        groups(out, ledger)?;
    }
    codes(out, "History, oldest first", &report.history)?;
    codes(out, "Ancestry of the best code, newest first", &report.ancestry)
}

fn codes(out: &mut impl Write, title: &str, codes: &[Code]) -> io::Result<()> {
    let row = |code @ Code { n, d, w, size, .. }: &Code| {
        let (cell, hash) = (format!("A({n},{d},{w})"), code.hash.chars().take(12).collect());
        vec![String::new(), cell, size.to_string(), hash, code.stored.clone(), code.origin()]
    };
    if !codes.is_empty() {
        writeln!(out, "\n{title}")?;
    }
    columns(out, "<<><<<", &codes.iter().map(row).collect::<Vec<_>>())
}
