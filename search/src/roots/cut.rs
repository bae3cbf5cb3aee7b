//! Cuts a code for the job's cell out of a design.

use cwc_codes::Word;

use super::Design;
use crate::base::Step;
use crate::base::bits::{delete, first, loads, points};
use crate::engines::Work;

/// The most exchanges of points, times the number of blocks.
const EFFORT: usize = 100_000;

/// Uses at most `n` points, and leaves the others of the cell empty.
pub(crate) fn cut(work: &mut Work, mut design: Design, n: u32) -> Step<Vec<Word>> {
    let space = work.space;
    while design.lambda > space.lambda && design.points > 0 {
        derive(work, &mut design)?;
    }
    // Points that every word has make up for blocks that are too small.
    let size = design.blocks.first().map_or(0, |block| block.count_ones());
    let shared = space.w.saturating_sub(size);
    if design.lambda + shared > space.lambda || n < space.w {
        return Ok(Vec::new());
    }
    let (n, w) = (n - shared, space.w - shared);
    let kept = choose(work, &design, n, w)?;
    let mut order: Vec<usize> = points(kept).collect();
    work.dice.shuffle(&mut order);
    let mut names = [0; 128];
    order.iter().enumerate().for_each(|(name, &point)| names[point] = name);
    // Trimming the same points everywhere frees them for new words; trimming at random spreads the room.
    let spread = work.dice.below(2) == 0;
    let blocks = design.blocks.iter().filter(|&block| (block & kept).count_ones() >= w);
    let mut word = |&block: &Word| {
        let mut word: Word = points(block & kept).map(|point| 1 << names[point]).sum();
        while word.count_ones() > w {
            word ^= if spread { work.dice.point(word) } else { 1 << word.ilog2() };
        }
        word << shared | first(shared)
    };
    let code: Vec<Word> = blocks.map(&mut word).collect();
    work.spend(1000 + 40 * code.len() as u64).map(|()| code)
}

/// Keeps the blocks through a point that has many, and deletes that point.
fn derive(work: &mut Work, design: &mut Design) -> Step {
    work.spend(500 + 20 * design.blocks.len() as u64)?;
    let loads = loads(design.points, &design.blocks);
    let noisy = |&point: &usize| loads[point] * (1000 + work.dice.below(20));
    let point = (0..loads.len()).max_by_key(noisy).unwrap_or(0);
    design.blocks.retain(|block| block >> point & 1 == 1);
    design.blocks.iter_mut().for_each(|block| *block = delete(*block, point));
    (design.points, design.lambda) = (design.points - 1, design.lambda - 1);
    Ok(())
}

/// At most `n` points on which many blocks have `w` or more: greedily, then by exchanges.
fn choose(work: &mut Work, design: &Design, n: u32, w: u32) -> Step<Word> {
    let (all, excess) = (first(design.points), design.points.saturating_sub(n) as usize);
    // A block that lacks one point may yet be mended, and one with a point to spare leaves room.
    let (lacking, spare) = (work.dice.pick(&[0, 0, 2, 4]), work.dice.below(3));
    let worth = |size: u32| match size.checked_sub(w) {
        Some(beyond) => 10 + spare * beyond as usize,
        None => lacking.filter(|_| size + 1 == w).unwrap_or(0),
    };
    let affordable = EFFORT / (100 + design.blocks.len());
    let exchanges = if excess > 2 { affordable.min(excess << work.dice.below(5)) } else { 0 };
    let (mut kept, mut best, mut free_at) = (all, (0, all), [0; 128]);
    for step in 0..=excess + 2 * exchanges {
        let removing = kept.count_ones() > n;
        let (mut total, mut stakes) = (0, [0; 128]);
        for &block in &design.blocks {
            let size = (block & kept).count_ones();
            let (stake, staking) = match removing {
                true => (worth(size) - worth(size.saturating_sub(1)), block & kept),
                false => (worth(size + 1) - worth(size), block & !kept),
            };
            total += worth(size);
            if stake > 0 {
                points(staking).for_each(|point| stakes[point] += stake);
            }
        }
        work.spend(600 + design.blocks.len() as u64 * u64::from(6 + w))?;
        if !removing && total >= best.0 {
            best = (total, kept);
        }
        let noise = if excess > 2 { 4 } else { 40 };
        let movable = points(if removing { kept } else { all & !kept });
        let chosen = movable.max_by_key(|&point| {
            let stake = (stakes[point] * (1000 + work.dice.below(noise))) as i64;
            (free_at[point] <= step, if removing { -stake } else { stake })
        });
        if let Some(point) = chosen {
            kept ^= 1 << point;
            free_at[point] = step + work.dice.between(2, 7);
        }
    }
    Ok(best.1)
}
