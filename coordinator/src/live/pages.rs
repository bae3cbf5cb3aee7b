//! Reads the ledger's pages as they are written, for just the lengths that campaigns need.

use cwc_search::Traits;

use crate::base::error::Result;
use crate::ledger::{LENDING, Ledger};
use crate::store::Store;

#[derive(Default)]
pub struct Reader {
    /// The least and the greatest length.
    lengths: Option<(u32, u32)>,
    /// The last ids that have been read, of the catalogue and of the ledger.
    seen: (i64, i64),
}

impl Reader {
    /// From now on it also reads what a cell of this length needs, with its feeders and lenders.
    pub fn cover(&mut self, n: u32) {
        let (low, high) = (n.saturating_sub(1 + LENDING), n + 1 + LENDING);
        let lengths = self.lengths.map_or((low, high), |old| (old.0.min(low), old.1.max(high)));
        if self.lengths.replace(lengths) != Some(lengths) {
            self.seen = (0, 0);
        }
    }

    /// `enter` runs its argument on the ledger.
    pub async fn read(
        &mut self,
        store: &Store,
        enter: impl Fn(&dyn Fn(&mut Ledger)),
    ) -> Result<()> {
        let Some((low, high)) = self.lengths else { return Ok(()) };
        loop {
            let groups =
                store.group_pages((*Traits::degrees(low).start(), high), self.seen.0).await?;
            let Some(last) = groups.last() else { break };
            groups.iter().for_each(|(_, list)| enter(&|ledger| ledger.read_groups(list)));
            self.seen.0 = last.0;
        }
        loop {
            let races = store.race_pages((low, high), self.seen.1).await?;
            let Some(last) = races.last() else { return Ok(()) };
            races
                .iter()
                .for_each(|(_, cell, page)| enter(&|ledger| ledger.read_races(*cell, page)));
            self.seen.1 = last.0;
        }
    }
}
