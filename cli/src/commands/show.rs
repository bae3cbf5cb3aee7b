//! `cwc show`

use std::io::{self, Write, stdout};

use anyhow::Result;
use cwc_codes::Cell;
use cwc_proto::v1;
use cwc_proto::view::{CellReport, Code};

use crate::console::exit::{Exit, note};
use crate::print::{self, columns, or_dash, plain};
use crate::site::Site;

/// Show a cell's bounds and history, and the group and ancestry of its best code
#[derive(clap::Args)]
#[command(after_help = "Example:\n  cwc show 28 8 6")]
pub struct Args {
    /// The length of the words
    n: u32,
    /// The least distance between two words
    d: u32,
    /// The number of ones in a word
    w: u32,
    /// Print a JSON object
    #[arg(long)]
    json: bool,
}

impl Args {
    pub async fn run(self, site: &Site) -> Result<Exit> {
        let cell = Cell::new(self.n, self.d, self.w)?.canonical();
        if (cell.d(), cell.w()) != (self.d, self.w) {
            note(format_args!("note: A({},{},{}) = {cell}", self.n, self.d, self.w));
        }
        let request = v1::ShowCellRequest { cell: Some(cell.into()) };
        let reply = site.read(async |client| Ok(client.codes().show_cell(request).await?)).await?;
        let report = CellReport::from(reply.get_ref());
        if self.json {
            print::json(&mut stdout(), &report)?;
        } else {
            describe(&mut stdout(), cell, &report)?;
        }
        Ok(Exit::Done)
    }
}

fn describe(out: &mut impl Write, cell: Cell, report: &CellReport) -> io::Result<()> {
    let bound = &report.bound;
    match bound.size {
        Some(size) => writeln!(out, "{cell} >= {size}, verified: {}", bound.standing.name())?,
        None if cell.is_trivial() => writeln!(out, "{cell} is trivial: its upper bound is met")?,
        None => writeln!(out, "{cell}: no code is stored")?,
    }
    if let Some(upper) = bound.upper {
        writeln!(out, "{cell} <= {upper}, by {}", plain(&bound.upper_source))?;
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
    }
    if let Some(order) = &report.group_order {
        writeln!(out, "\nGroup of order {order}, with the rightmost coordinate as 0")?;
        report.generators.iter().try_for_each(|cycles| writeln!(out, "  {cycles}"))?;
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
