//! Packs a group that is too large to list, for as long as that gains.

use cwc_codes::Word;

use crate::algebra::permutation::Permutation;
use crate::base::Step;
use crate::engines::stabilised::Stabilised;
use crate::strategies::frame::Search;

/// The ticks for the first round.
const EFFORT: u64 = 6_000_000;
/// Rounds grow by this factor once the code has half the words of `leader`.
const GROWTH: u64 = 3;

/// `leader` is the size that a good group reaches.
pub(crate) fn unlisted(
    search: &mut Search,
    generators: &[Permutation],
    leader: usize,
) -> Step<Vec<Word>> {
    let (mut orbits, mut code) = (Stabilised::new(search, generators)?, Vec::new());
    let mut effort = EFFORT;
    loop {
        orbits.explore(search, effort)?;
        let packed = orbits.pack(search)?;
        if packed.len() <= code.len() {
            return Ok(code);
        }
        code = packed;
        search.hold_under(&code, generators)?;
        effort *= if 2 * code.len() > leader { GROWTH } else { 1 };
    }
}
