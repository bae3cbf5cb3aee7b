//! The hashes of large codes that this process has held, whose words need no second verifying.
//!
//! It is shared by the process so that a worker beside its coordinator gains by it, with no way
//! to make a `Code` on trust.

use std::collections::BTreeSet;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// From once to twice this many of the latest are kept.
const GENERATION: usize = 1 << 15;

type Hash = [u8; 32];

fn generations() -> MutexGuard<'static, [BTreeSet<Hash>; 2]> {
    static PASSED: Mutex<[BTreeSet<Hash>; 2]> = Mutex::new([BTreeSet::new(), BTreeSet::new()]);
    PASSED.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(crate) fn contains(hash: &Hash) -> bool {
    generations().iter().any(|generation| generation.contains(hash))
}

pub(crate) fn insert(hash: Hash) {
    let [young, old] = &mut *generations();
    if young.len() >= GENERATION {
        *old = std::mem::take(young);
    }
    young.insert(hash);
}
