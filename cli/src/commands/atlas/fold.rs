//! `cwc atlas fold`

use std::collections::{BTreeMap, HashSet};
use std::io::{Write, stdout};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, ensure};
use cwc_atlas::Entry;
use cwc_codes::Cell;
use cwc_codes::credit::{ATLAS, is_own};
use cwc_codes::reference::built_in;
use cwc_proto::{Client, v1};

use super::records;
use crate::console::exit::Exit;
use crate::files;
use crate::print::count;
use crate::site::Site;

/// The atlas has the cells whose published size is at most this.
const MOST_WORDS: u64 = 100_000;

#[derive(clap::Args)]
pub struct Args {
    /// The name under which atlas/README.md describes the run that filled the database
    #[arg(long)]
    run: String,
    /// The root of the checkout
    #[arg(long, default_value = ".", value_name = "DIR")]
    into: PathBuf,
    /// Also take imported codes. Only for exports of codes that cwc found from nothing
    #[arg(long)]
    imports_are_own: bool,
}

impl Args {
    pub async fn run(self, site: &Site) -> Result<Exit> {
        site.must_exist()?;
        let folder = self.into.join("atlas");
        let read = |name| {
            std::fs::read_to_string(folder.join(name))
                .with_context(|| files::name(&folder.join(name)))
        };
        let is_described = read("README.md")?.contains(&format!("\n| {} | ", self.run));
        ensure!(is_described, "describe the run in a row of the table in atlas/README.md first");
        let mut entries =
            cwc_atlas::read_index(read("index.csv")?.as_bytes()).map_err(|e| anyhow!(e))?;
        let before = entries.clone();
        let folded =
            site.read(async |client| self.fold(&client, &folder, &mut entries).await).await;
        // The index follows the files, even if only some were written.
        let mut index = csv::Writer::from_writer(Vec::new());
        entries.values().try_for_each(|entry| index.serialize(entry))?;
        let index = index.into_inner().map_err(|error| error.into_error())?;
        files::overwrite(&folder.join("index.csv"), &index)?;
        folded?;
        let records = records::export(&self.into, &entries)?;
        let raised = entries.iter().filter(|(cell, entry)| before.get(cell) != Some(entry)).count();
        let (raised, records) = (count(raised, "cell"), count(records, "record"));
        writeln!(stdout(), "{raised} raised; the atlas has {} codes and {records}", entries.len())?;
        Ok(Exit::Done)
    }

    async fn fold(
        &self,
        client: &Client,
        folder: &Path,
        entries: &mut BTreeMap<Cell, Entry>,
    ) -> Result<()> {
        let sizes = built_in().into_iter().filter_map(|figure| Some((figure.cell, figure.lower?)));
        let (small, large): (Vec<_>, Vec<_>) = sizes.partition(|&(_, size)| size <= MOST_WORDS);
        let [small, large] =
            [small, large].map(|all| HashSet::<Cell>::from_iter(all.into_iter().map(|own| own.0)));
        let bounds =
            client.codes().list_bounds(v1::ListBoundsRequest {}).await?.into_inner().bounds;
        for best in
            bounds.into_iter().filter_map(|bound| bound.best).filter(|best| best.method != ATLAS)
        {
            let cell = cwc_proto::cell(best.cell)?;
            let is_better = entries.get(&cell).is_none_or(|old| old.size < best.size);
            if !is_better || !small.contains(&cell) || large.contains(&cell) {
                continue;
            }
            let request = v1::TraceCodesRequest { hashes: vec![best.hash.clone()] };
            let traced = client.codes().trace_codes(request).await?.into_inner().codes;
            let forebears = Vec::from_iter(traced.into_values().flat_map(|family| family.codes));
            // A code that descends from an import would need its author's credit and licence.
            if self.imports_are_own
                || forebears.iter().all(|code| is_own(&code.method, &code.source))
            {
                let (info, code) = client.code(&best.hash).await?;
                let file = cwc_atlas::pack(&code, cwc_proto::group(info.group, cell)?.as_ref())?;
                let entry = self.entry(cell, best, &forebears);
                entry
                    .code_from(&file)
                    .map_err(|cause| anyhow!("{cell} does not read back: {cause}"))?;
                files::overwrite(&folder.join("codes").join(entry.file_name()), &file)?;
                entries.insert(cell, entry);
            }
        }
        Ok(())
    }

    fn entry(&self, cell: Cell, best: v1::CodeInfo, forebears: &[v1::CodeInfo]) -> Entry {
        let strategy = best.discovery.and_then(|found| found.job).map(|job| job.strategy);
        let method =
            strategy.or(Some(best.method).filter(|method| method != "import")).unwrap_or_default();
        let mut constructions =
            forebears.iter().flat_map(|code| &code.discovery).map(|found| &found.construction);
        Entry {
            n: cell.n(),
            d: cell.d(),
            w: cell.w(),
            size: best.size,
            hash: best.hash,
            run: self.run.clone(),
            method: method.split(':').next().unwrap_or_default().to_owned(),
            construction: constructions.rfind(|text| !text.is_empty()).cloned().unwrap_or_default(),
        }
    }
}
