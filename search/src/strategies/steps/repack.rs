//! What the packing strategies share: exchange some of a code's words for listed ones.

use cwc_codes::Word;

use crate::algebra::symmetry::Symmetry;
use crate::base::Step;
use crate::engines::orbits;
use crate::engines::pack::Packer;
use crate::strategies::frame::Search;

/// The most words that one packing chooses from.
pub(crate) const LIST: usize = 20_000;
/// After this many steps a candidate with no gain, a packing has seen all that it will.
const STEPS_A_CANDIDATE: usize = 20;

/// How long a packing goes on without a gain.
#[derive(Clone, Copy)]
pub(crate) struct Patience {
    pub steps: usize,
    pub ticks: u64,
}

/// Packs the words of `code` from `kept` on together with `listed` ones, which must not conflict
/// with the first `kept`. Both parts of the code must be unions of orbits. It never shrinks, and
/// its gains are reported even if the job ends.
pub(crate) fn repack(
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
    let steps = patience.steps.min(STEPS_A_CANDIDATE * candidates.len());
    let ended = packer.run(search, steps, patience.ticks);
    code.truncate(kept);
    code.extend(orbits::words(group, &packer.best()));
    search.hold_with(code, group)?;
    ended
}
