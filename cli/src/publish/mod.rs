//! Exports: one code, the whole table, or what one sends to its keeper.

mod records;

use std::io::stdout;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use cwc_codes::rules::shifts;
use cwc_codes::{Cell, Code, Format, Group};
use cwc_proto::v1::get_code_request::Code as Wanted;
use cwc_proto::view::{Bound, CellReport, Descent};
use cwc_proto::{Client, v1};

pub use self::records::records;
use crate::console::exit::note;
use crate::files::{self, Destination, index};
use crate::print::{self, count, plain, warn};

/// Writes the best code of `cell` to a file, or else to standard output.
pub async fn one(client: &Client, cell: Cell, format: Format, out: Option<&Path>) -> Result<()> {
    let (info, code) = client.best(cell).await?;
    let code = if code.cell() == cell { code } else { code.complement() };
    let group = cwc_proto::group(info.group, cell)?.filter(|group| group.preserves(&code));
    ensure!(format != Format::Orbit || group.is_some(), "no group is known for the code of {cell}");
    write(client, &code, group.as_ref(), format, out).await
}

/// The same for the largest code under the rules in this strategy's text.
pub async fn ruled(
    client: &Client,
    cell: Cell,
    strategy: String,
    format: Format,
    out: Option<&Path>,
) -> Result<()> {
    let code = crate::site::fetch::fetch(
        client,
        cell,
        Wanted::Ruled(v1::Ruled { cell: Some(cell.into()), strategy }),
    )
    .await?;
    let code =
        code.with_context(|| format!("no code of {cell} has been found under these rules"))?;
    write(client, &code, shifts(cell.n()).as_ref(), format, out).await
}

async fn write(
    client: &Client,
    code: &Code,
    group: Option<&Group>,
    format: Format,
    out: Option<&Path>,
) -> Result<()> {
    match out.filter(|&path| path != "-") {
        Some(path) => {
            let file = Destination::new(client, path, code.cell(), code.size() as u64).await?;
            file.save(code, group, format)
        }
        None => Ok(cwc_codes::write(stdout(), code, group, format)?),
    }
}

/// A file of words has no room for credit, so this says when it is not simply the finder's.
pub async fn acknowledge(client: &Client, cell: Cell) -> Result<()> {
    let bound = CellReport::fetch(client, cell).await?.bound;
    let is_plain = matches!(bound.descent, Some(Descent::Found | Descent::Trivial));
    if let Some(provenance) = bound.provenance.filter(|_| !is_plain) {
        note(format_args!("note: the code was {}", plain(&provenance)));
    }
    if let Some(construction) = bound.construction {
        note(format_args!("note: its search started from {}", plain(&construction)));
    }
    Ok(())
}

pub async fn all(
    client: &Client,
    mut bounds: Vec<Bound>,
    format: Format,
    folder: &Path,
) -> Result<()> {
    bounds.retain(|bound| bound.size.is_some());
    ensure!(!bounds.is_empty(), "there are no codes to export");
    bounds.iter_mut().for_each(Bound::hide_paths);
    // An import follows the index. With the originals first, it derives the rest as they were.
    bounds.sort_by_key(|bound| {
        !matches!(bound.method.as_deref(), Some("import" | "search" | "atlas"))
    });
    create(folder)?;
    let mut listed = Vec::new();
    for bound in &bounds {
        let (code, group) = fetch(client, bound).await?;
        let format = if format == Format::Orbit && group.is_none() { Format::Bits } else { format };
        let name = code.file_name(format);
        files::save_code(&folder.join(&name), &code, group.as_ref(), format)?;
        listed.push((name, bound));
    }
    files::save(&folder.join(index::NAME), |file| print::csv::index(file, &listed))?;
    note(format_args!("wrote {} to {}", count(listed.len(), "code"), files::name(folder)));
    warn::claims(&bounds);
    Ok(())
}

fn create(folder: &Path) -> Result<()> {
    std::fs::create_dir_all(folder)
        .with_context(|| format!("cannot create {}", files::name(folder)))
}

/// By hash, so that the code is the one in the row even while a search goes on.
async fn fetch(client: &Client, bound: &Bound) -> Result<(Code, Option<Group>)> {
    let (info, code) = client.code(bound.hash.as_deref().unwrap_or_default()).await?;
    let group = cwc_proto::group(info.group, code.cell())?.filter(|group| group.preserves(&code));
    Ok((code, group))
}
