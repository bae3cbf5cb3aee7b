//! The references, judged again only when the database's have changed or a code contradicts one.

use std::sync::Arc;

use cwc_codes::Reference;
use tokio::sync::Mutex;

use crate::base::error::Result;
use crate::bounds::references::{References, Sizes};
use crate::store::Store;

pub struct Published {
    store: Store,
    cache: Mutex<Cache>,
}

#[derive(Default)]
struct Cache {
    /// The revision of the loaded references. Unset until they are read, and once one is refuted.
    revision: Option<(i64, i64)>,
    references: Arc<References>,
    sizes: Sizes,
    /// The revision of the cells that `sizes` has reached.
    cells: i64,
}

impl Published {
    pub fn new(store: Store) -> Self {
        Self { store, cache: Mutex::default() }
    }

    pub async fn references(&self) -> Result<Arc<References>> {
        let cache = &mut *self.cache.lock().await;
        for (cell, size) in self.store.changed_sizes(&mut cache.cells).await? {
            cache.sizes.insert(cell, size);
            for Reference { source, date, .. } in cache.references.passed_by(cell, size) {
                tracing::warn!(
                    "the verified code {cell} >= {size} contradicts the upper bound of {}, {date}; \
                     that reference is now ignored",
                    source.replace(char::is_control, " ")
                );
            }
            cache.revision = cache.revision.filter(|_| !cache.references.is_refuted_by(cell, size));
        }
        if cache.revision != Some(self.store.references_revision().await?) {
            let (revision, loaded) = self.store.references().await?;
            cache.references = Arc::new(References::new(loaded, &cache.sizes));
            cache.revision = Some(revision);
        }
        Ok(cache.references.clone())
    }
}
