//! Samples cheap words by local search, for cells too large to walk.

use cwc_codes::Word;
use fearless_simd::Simd;

use super::Measure;
use super::best::Best;
use super::walk::Sink;
use crate::kernel::{Board, Choices, Row, Survey, dispatch};
use crate::search::{Search, Step};

/// The swaps made from one starting word.
const SWAPS: usize = 24;

pub(super) fn roam(search: &mut Search, code: &[Word], best: &mut Best, effort: u64) -> Step {
    let deadline = search.ticks() + effort;
    if search.space.n <= 64 {
        dispatch!(search.backend, simd => wander::<_, u64>(simd, search, code, best, deadline))
    } else {
        dispatch!(search.backend, simd => wander::<_, u128>(simd, search, code, best, deadline))
    }
}

#[inline(always)]
fn wander<S: Simd, R: Row>(
    simd: S,
    search: &mut Search,
    code: &[Word],
    best: &mut Best,
    deadline: u64,
) -> Step {
    let (board, mut survey) = (Board::<R>::new(search.space, code), Survey::new());
    search.spend(25 * code.len() as u64)?;
    while search.ticks() <= deadline {
        // Holes lie both beside the code's words and far from them.
        let beside = search.dice.pick(code).filter(|_| search.dice.below(4) > 0);
        let mut word = R::narrow(beside.unwrap_or_else(|| search.dice.word(search.space)));
        let mut recent = [(R::ZERO, R::ZERO); 2];
        for _ in 0..SWAPS {
            survey.take(simd, &board, word, usize::MAX);
            let mut cost = survey.conflicts.len() as u32;
            if best.query.measure == Measure::Excess {
                cost = 0;
                for &index in &survey.conflicts {
                    cost += board.excess(word, board.rows[index as usize]);
                }
            }
            best.take(word.widen(), cost);
            search.spend((200 + code.len() / 8 + 3 * survey.found) as u64)?;
            let Some(other) = search.dice.pick(&survey.conflicts) else { break };
            let other = board.rows[other as usize];
            let choices = Choices {
                clear: word & other,
                set: board.mask & !(word | other),
                // One random ban varies the path from a given word.
                tabu_clear: recent[0].1 | R::narrow(search.dice.point(word.widen())),
                tabu_set: recent[0].0 | recent[1].0,
                aspiration: i64::MIN,
            };
            let swap = survey.best_swap(simd, &board, choices);
            if !swap.exists() {
                break;
            }
            word = word ^ swap.clear ^ swap.set;
            recent = [(swap.clear, swap.set), recent[0]];
        }
    }
    Ok(())
}
