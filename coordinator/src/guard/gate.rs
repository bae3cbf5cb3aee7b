//! Who may call. The tokens' hashes are kept in memory, so a known token costs no query.

use std::collections::HashMap;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{PoisonError, RwLock};

use cwc_proto::v1::Role;
use tonic::Status;

use crate::base::error::Result;
use crate::base::fresh::Fresh;
use crate::store::Store;

/// Secrets are long and random, so a fast hash is enough.
pub fn hash(secret: &str) -> String {
    blake3::hash(secret.as_bytes()).to_string()
}

#[derive(Default)]
pub struct Gate {
    waived: AtomicBool,
    /// Once set, an empty table of tokens lets nobody in.
    locked: AtomicBool,
    /// By hash, with `None` for a revoked token. Unset until they have been read.
    roles: RwLock<Option<HashMap<String, Option<Role>>>>,
    fresh: Fresh,
}

impl Gate {
    pub fn waive(&self) {
        self.waived.store(true, Relaxed);
    }

    pub fn lock(&self) {
        self.locked.store(true, Relaxed);
    }

    /// Whether a caller needs no token.
    pub fn is_open(&self) -> bool {
        self.waived.load(Relaxed) || !self.locked.load(Relaxed)
    }

    pub async fn refresh(&self, store: &Store) -> Result<()> {
        let read = async {
            let tokens = store.tokens().await?;
            if !tokens.is_empty() {
                self.lock();
            }
            let roles =
                tokens.into_iter().map(|(hash, t)| (hash, t.revoked.is_none().then(|| t.role())));
            *self.roles.write().unwrap_or_else(PoisonError::into_inner) = Some(roles.collect());
            Ok(())
        };
        self.fresh.ensure(read).await
    }

    /// Returns the caller's role. Until the gate is locked, everyone is an admin.
    pub async fn permit(&self, store: &Store, token: Option<&str>, needed: Role) -> Result<Role> {
        if self.waived.load(Relaxed) {
            return Ok(Role::Admin);
        }
        let hash = token.map(hash);
        if self.role(hash.as_deref()).is_none() {
            // The token may have been made a moment ago, by another process.
            self.refresh(store).await?;
        }
        Err(match self.role(hash.as_deref()) {
            Some(role) if role >= needed => return Ok(role),
            Some(role) => Status::permission_denied(format!(
                "this needs the {} role, and the token has the {} role",
                needed.name(),
                role.name()
            )),
            None if token.is_some() => Status::unauthenticated("the token is unknown or revoked"),
            None => Status::unauthenticated(
                "the coordinator needs a token; set CWC_TOKEN, or use --token-file",
            ),
        }
        .into())
    }

    fn role(&self, hash: Option<&str>) -> Option<Role> {
        let roles = self.roles.read().unwrap_or_else(PoisonError::into_inner);
        let roles = roles.as_ref()?;
        if self.is_open() { Some(Role::Admin) } else { *roles.get(hash?)? }
    }
}
