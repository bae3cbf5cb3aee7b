//! Copies codes of the atlas into the database, for jobs to start from.

use std::collections::{BTreeSet, HashMap};

use cwc_codes::Cell;
use cwc_search::Strategy;

use super::admit::admit;
use super::entry::{Entry, Origin};
use super::rows::Columns;
use super::{Commit, Store};
use crate::base::error::Result;
use crate::bounds::atlas::{self, Atlas};
use crate::bounds::nearby::neighbours;

impl Store {
    /// Raises to the atlas these cells, their parts and the cells up to two steps from them.
    ///
    /// The codes can be had again, so this does not wait for the disk.
    pub async fn add_atlas(&self, atlas: Atlas, cells: Vec<Cell>) -> Result<()> {
        if !atlas.is_on {
            return Ok(());
        }
        let parts = Vec::from_iter(Strategy::all().into_iter().flat_map(|strategy| {
            cells.iter().filter_map(move |&cell| strategy.demand(cell, 0)?.part)
        }));
        let mut cells = BTreeSet::from_iter(cells);
        for _ in 0..2 {
            cells.extend(Vec::from_iter(cells.iter().copied().flat_map(neighbours)));
        }
        cells.extend(parts);
        let rows = sqlx::query("SELECT n, d, w, size FROM cells").fetch_all(&self.readers).await?;
        let sizes = rows.iter().map(|row| Ok((row.cell()?, row.number("size")?)));
        let sizes: HashMap<Cell, u64> = sizes.collect::<Result<_>>()?;
        for cell in cells {
            let Some(own) = atlas.get(cell).filter(|own| sizes.get(&cell) < Some(&own.size)) else {
                continue;
            };
            let (info, code, group) = atlas::unpack(own).await?;
            let origin = Origin::Atlas { source: info.source, discovery: info.discovery };
            let entry = self.meter.run(move || Entry::new(code, group, origin)).await?;
            let mut tx = self.begin(Commit::Quick).await?;
            admit(self, &mut tx, entry).await?;
            tx.commit().await?;
        }
        Ok(())
    }
}
