//! The package for the keeper of the table: codes, a table, checksums and a checker.

use std::collections::{BTreeMap, BTreeSet};
use std::io::Write;
use std::path::Path;

use anyhow::{Result, ensure};
use cwc_codes::Format;
use cwc_codes::reference::Date;
use cwc_proto::Client;
use cwc_proto::view::{Bound, Standing};
use sha2::{Digest, Sha256};

use crate::console::exit::note;
use crate::files::{self, index};
use crate::print::{self, count, plain};

const CHECKER: &str = include_str!("check.py");
const CHECKSUMS: &str = "SHA256SUMS";
/// Records in this field are often passed within weeks.
const FRESH_DAYS: i64 = 30;

/// A folder, and the checksums of what has been put in it.
struct Package<'a> {
    folder: &'a Path,
    checksums: BTreeMap<String, String>,
}

pub async fn records(client: &Client, mut bounds: Vec<Bound>, folder: &Path) -> Result<()> {
    bounds.retain(|bound| bound.standing == Standing::Record);
    ensure!(!bounds.is_empty(), "no code is above its reference, so there is nothing to send");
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
    for warning in cautions(&bounds, Date::today()).into_iter().chain(package.leftovers()) {
        note(format_args!("warning: {warning}"));
    }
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
    writeln!(
        out,
        "\n\"prior\" is the largest size in the references at hand, with its source and date.\n\
         Each file aN.D.W.SIZE has one word a line. A code with a known group is also in\n\
         dD/iN.W, as $EXEC orbit. index.csv says where each code comes from.\n\n\
         To check the checksums and the codes: python3 check.py"
    )
}

/// Why a record here may be none in the world.
fn cautions(bounds: &[Bound], today: Date) -> Vec<String> {
    let dates = bounds.iter().filter_map(|bound| bound.reference_date.as_ref()?.parse().ok());
    let old: Vec<Date> = dates.filter(|&date| today.days_since(date) > FRESH_DAYS).collect();
    let mut cautions = Vec::from_iter(old.iter().min().map(|oldest| {
        format!(
            "for {}, the reference is over {FRESH_DAYS} days old, the oldest from {oldest}; \
             run cwc sync before you send them",
            count(old.len(), "record")
        )
    }));
    let imported = bounds.iter().filter(|bound| bound.method.as_deref() == Some("import")).count();
    if imported > 0 {
        let codes = count(imported, "code");
        cautions.push(format!("{codes} came from an import, and may be published already"));
    }
    cautions
}
