//! What the packing strategies share: exchange some of a code's words for listed ones.

use cwc_codes::Word;

use crate::orbits;
use crate::pack::Packer;
use crate::search::{Search, Step};
use crate::symmetry::Symmetry;

/// The most words that one packing chooses from.
pub(super) const LIST: usize = 20_000;

/// How long a packing goes on without a gain.
#[derive(Clone, Copy)]
pub(super) struct Patience {
    pub steps: usize,
    pub ticks: u64,
}

/// Packs the words of `code` from `kept` on together with `listed` ones, which must not conflict
/// with the first `kept`. Both parts of the code must be unions of orbits. It never shrinks, and
/// its gains are reported even if the job ends.
pub(super) fn repack(
    search: &mut Search,
    group: &Symmetry,
    code: &mut Vec<Word>,
    kept: usize,
    listed: &[Word],
    patience: Patience,
) -> Step {
    let mut candidates = orbits::of(search, group, &code[kept..])?;
    let start = candidates.len();
    candidates.extend(orbits::of(search, group, listed)?);
    if candidates.len() == start {
        return Ok(());
    }
    let mut packer = Packer::new(search, group, &candidates, start)?;
    let steps = patience.steps.min(20 * candidates.len());
    let ended = packer.run(search, steps, patience.ticks);
    code.truncate(kept);
    code.extend(orbits::words(group, &packer.best()));
    search.hold_with(code, group)?;
    ended
}
