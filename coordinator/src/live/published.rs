//! The references, read again only when the database's have changed.

use std::sync::Arc;

use tokio::sync::Mutex;

use crate::base::error::Result;
use crate::bounds::references::References;
use crate::store::Store;

pub struct Published {
    store: Store,
    /// With the revision at which they were read.
    cached: Mutex<Option<(i64, Arc<References>)>>,
}

impl Published {
    pub fn new(store: Store) -> Self {
        Self { store, cached: Mutex::default() }
    }

    pub async fn references(&self) -> Result<Arc<References>> {
        let revision = self.store.references_revision().await?;
        let mut cached = self.cached.lock().await;
        match &*cached {
            Some((seen, references)) if *seen >= revision => Ok(references.clone()),
            _ => {
                let references = Arc::new(References::new(self.store.references().await?));
                Ok(cached.insert((revision, references)).1.clone())
            }
        }
    }
}
