//! The package for the keeper of the table: codes, a table, checksums and a checker.

use std::collections::{BTreeMap, BTreeSet};
use std::io::Write;
use std::path::Path;

use anyhow::{Result, ensure};
use cwc_codes::reference::Date;
use cwc_codes::{Cell, Format};
use cwc_proto::Client;
use cwc_proto::view::{Bound, CellReport, Descent, Standing};
use sha2::{Digest, Sha256};

use crate::console::exit::note;
use crate::files::{self, index};
use crate::print::{self, count, plain, warn};

const CHECKER: &str = include_str!("check.py");
const CHECKSUMS: &str = "SHA256SUMS";

/// A folder, and the checksums of what has been put in it.
struct Package<'a> {
    folder: &'a Path,
    checksums: BTreeMap<String, String>,
}

/// The records, and if `unlisted`, the finds that pass every bound of a cell with no reference.
async fn claims(client: &Client, bounds: Vec<Bound>, unlisted: bool) -> Result<Vec<Bound>> {
    let mut claims = Vec::new();
    for bound in bounds {
        let is_found = matches!(bound.descent, Some(Descent::Found | Descent::Improved));
        if bound.standing == Standing::Record {
            claims.push(bound);
        } else if unlisted && is_found && bound.reference.is_none() && bound.size > bound.known {
            let bound =
                CellReport::study(client, Cell::new(bound.n, bound.d, bound.w)?).await?.bound;
            claims.extend((bound.size > bound.known).then_some(bound));
        }
    }
    Ok(claims)
}

pub async fn records(
    client: &Client,
    bounds: Vec<Bound>,
    unlisted: bool,
    folder: &Path,
) -> Result<()> {
    let mut bounds = claims(client, bounds, unlisted).await?;
    ensure!(!bounds.is_empty(), "no code is above its reference, so there is nothing to send");
    bounds.iter_mut().for_each(Bound::hide_paths);
    super::create(folder)?;
    let mut package = Package { folder, checksums: BTreeMap::new() };
    let mut listed = Vec::new();
    for bound @ Bound { n, d, w, .. } in &bounds {
        let (code, group) = super::fetch(client, bound).await?;
        let name = code.file_name(Format::Bits);
        package.add(&name, |out| cwc_codes::write(out, &code, None, Format::Bits))?;
        if group.is_some() {
            super::create(&folder.join(format!("d{d}")))?;
            let orbits = |out: &mut _| cwc_codes::write(out, &code, group.as_ref(), Format::Orbit);
            package.add(&format!("d{d}/i{n}.{w}"), orbits)?;
        }
        listed.push((name, bound));
    }
    package.add(index::NAME, |out| print::csv::index(out, &listed))?;
    package.add("table.tex", |out| print::latex::bounds(out, &bounds))?;
    package.add("README.txt", |out| cover_note(out, &bounds))?;
    package.add("check.py", |out| out.write_all(CHECKER.as_bytes()))?;
    files::save(&folder.join(CHECKSUMS), |file| {
        package.checksums.iter().try_for_each(|(name, sum)| writeln!(file, "{sum}  {name}"))
    })?;
    note(format_args!("wrote {} to {}", count(bounds.len(), "record"), files::name(folder)));
    let citations: BTreeSet<String> = bounds.iter().filter_map(Bound::citation).collect();
    note(format_args!("compared with: {}", plain(&Vec::from_iter(citations).join("; "))));
    warn::claims(&bounds);
    cautions(&bounds).chain(package.leftovers()).for_each(warn::warn);
    Ok(())
}

impl Package<'_> {
    fn add(
        &mut self,
        name: &str,
        fill: impl FnOnce(&mut Vec<u8>) -> std::io::Result<()>,
    ) -> Result<()> {
        let mut bytes = Vec::new();
        fill(&mut bytes)?;
        let sum = Sha256::digest(&bytes).iter().map(|byte| format!("{byte:02x}")).collect();
        self.checksums.insert(name.to_owned(), sum);
        files::save(&self.folder.join(name), |file| file.write_all(&bytes))
    }

    /// Files of an earlier export are the user's to delete.
    fn leftovers(&self) -> Option<String> {
        let ours: BTreeSet<_> = self.checksums.keys().map(|name| self.folder.join(name)).collect();
        let mut found = files::walk(&[self.folder.to_owned()]).into_iter().flatten();
        let first = found.find(|file| !ours.contains(&file.path))?;
        Some(format!("the folder also holds files that are not in {CHECKSUMS}: {}", first.name()))
    }
}

fn cover_note(out: &mut impl Write, bounds: &[Bound]) -> std::io::Result<()> {
    writeln!(out, "Lower bounds on A(n,d,w), exported on {}.\n", Date::today())?;
    print::bounds::table(out, bounds)?;
    if let Some(warning) = Bound::staleness(bounds, Date::today()) {
        writeln!(out, "\nWarning: {warning}.")?;
    }
    writeln!(out, "\nWhere each code comes from:\n")?;
    bounds.iter().try_for_each(|bound| account(out, bound))?;
    writeln!(
        out,
        "\n\"prior\" is the largest size in the references at hand, with its source and date.\n\
         Each file aN.D.W.SIZE has one word a line. A code with a known group is also in\n\
         dD/iN.W, as $EXEC orbit. index.csv has all of this as a table.\n\n\
         To check the checksums and the codes: python3 check.py"
    )
}

fn account(out: &mut impl Write, bound: &Bound) -> std::io::Result<()> {
    let (cell, size) = (bound.cell(), bound.size.unwrap_or_default());
    let provenance = plain(bound.provenance.as_deref().unwrap_or("not known"));
    writeln!(out, "{cell} >= {size}: {provenance}")?;
    if bound.reference.is_none() {
        let known = bound.known.unwrap_or(1);
        writeln!(
            out,
            "  Unlisted: no reference has this cell. The best bound carried or counted is {known}."
        )?;
    }
    if let Some(construction) = &bound.construction {
        writeln!(out, "  Construction: {}", plain(construction))?;
    }
    if bound.optimal {
        let source = plain(&bound.upper_source);
        writeln!(out, "  It meets the upper bound ({source}), so {cell} = {size}.")?;
    }
    Ok(())
}

/// Why a record here may not be the sender's to claim.
fn cautions(bounds: &[Bound]) -> impl Iterator<Item = String> {
    let cautions = [
        (Descent::Imported, "came from an import, and may be published already"),
        (Descent::Derived, "came only by derivation; README.txt says from whose code"),
    ];
    cautions.into_iter().filter_map(|(descent, caution)| {
        let codes = bounds.iter().filter(|bound| bound.descent == Some(descent)).count();
        (codes > 0).then(|| format!("{} {caution}", count(codes, "code")))
    })
}
