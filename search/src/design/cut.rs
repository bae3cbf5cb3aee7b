//! Cuts a code for the job's cell out of a design.

use cwc_codes::Word;

use super::Design;
use crate::bits::{delete, first, loads, points};
use crate::search::{Search, Step};

/// The most exchanges of points, times the number of blocks.
const EFFORT: usize = 100_000;

/// Uses at most `n` points, and leaves the others of the cell empty.
pub(crate) fn cut(search: &mut Search, mut design: Design, n: u32) -> Step<Vec<Word>> {
    let space = search.space;
    while design.lambda > space.lambda && design.points > 0 {
        derive(search, &mut design)?;
    }
    // Points that every word has make up for blocks that are too small.
    let size = design.blocks.first().map_or(0, |block| block.count_ones());
    let shared = space.w.saturating_sub(size);
    if design.lambda + shared > space.lambda || n < space.w {
        return Ok(Vec::new());
    }
    let (n, w) = (n - shared, space.w - shared);
    let kept = choose(search, &design, n, w)?;
    let mut order: Vec<usize> = points(kept).collect();
    search.dice.shuffle(&mut order);
    let mut names = [0; 128];
    order.iter().enumerate().for_each(|(name, &point)| names[point] = name);
    // Trimming the same points everywhere frees them for new words; trimming at random spreads the room.
    let spread = search.dice.below(2) == 0;
    let blocks = design.blocks.iter().filter(|&block| (block & kept).count_ones() >= w);
    let mut word = |&block: &Word| {
        let mut word: Word = points(block & kept).map(|point| 1 << names[point]).sum();
        while word.count_ones() > w {
            word ^= if spread { search.dice.point(word) } else { 1 << word.ilog2() };
        }
        word << shared | first(shared)
    };
    let code: Vec<Word> = blocks.map(&mut word).collect();
    search.spend(1000 + 40 * code.len() as u64).map(|()| code)
}

/// Keeps the blocks through a point that has many, and deletes that point.
fn derive(search: &mut Search, design: &mut Design) -> Step {
    search.spend(500 + 20 * design.blocks.len() as u64)?;
    let loads = loads(design.points, &design.blocks);
    let noisy = |&point: &usize| loads[point] * (1000 + search.dice.below(20));
    let point = (0..loads.len()).max_by_key(noisy).unwrap_or(0);
    design.blocks.retain(|block| block >> point & 1 == 1);
    design.blocks.iter_mut().for_each(|block| *block = delete(*block, point));
    (design.points, design.lambda) = (design.points - 1, design.lambda - 1);
    Ok(())
}

/// At most `n` points on which many blocks have `w` or more: greedily, then by exchanges.
fn choose(search: &mut Search, design: &Design, n: u32, w: u32) -> Step<Word> {
    let (all, excess) = (first(design.points), design.points.saturating_sub(n) as usize);
    // A block that lacks one point may yet be mended, and one with a point to spare leaves room.
    let (lacking, spare) = (search.dice.pick(&[0, 0, 2, 4]), search.dice.below(3));
    let worth = |size: u32| match size.checked_sub(w) {
        Some(beyond) => 10 + spare * beyond as usize,
        None => lacking.filter(|_| size + 1 == w).unwrap_or(0),
    };
    let affordable = EFFORT / (100 + design.blocks.len());
    let exchanges = if excess > 2 { affordable.min(excess << search.dice.below(5)) } else { 0 };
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
        search.spend(600 + design.blocks.len() as u64 * u64::from(6 + w))?;
        if !removing && total >= best.0 {
            best = (total, kept);
        }
        let noise = if excess > 2 { 4 } else { 40 };
        let movable = points(if removing { kept } else { all & !kept });
        let chosen = movable.max_by_key(|&point| {
            let stake = (stakes[point] * (1000 + search.dice.below(noise))) as i64;
            (free_at[point] <= step, if removing { -stake } else { stake })
        });
        if let Some(point) = chosen {
            kept ^= 1 << point;
            free_at[point] = step + search.dice.between(2, 7);
        }
    }
    Ok(best.1)
}
