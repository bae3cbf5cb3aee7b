//! Finds the symmetric cores hidden in a code.
//!
//! The points are split into blocks, and the words sorted by their shapes. The shapes that the code
//! holds most densely, or most often, make a core. Polishing may have swapped some of its words
//! out, so a core with little symmetry is mended: packed again among all the words of those shapes.

mod blocks;
mod shape;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

use cwc_codes::inspect::automorphisms;
use cwc_codes::{Cell, Code, Group, Word};

use crate::algebra::symmetry::Symmetry;
use crate::base::{Set, Step, part};
use crate::engines::orbits;
use crate::engines::pack::Packer;
use crate::kernel::{Columns, dispatch};
use crate::work::Work;
pub(crate) use blocks::Blocks;
pub(crate) use shape::Shape;

/// Verifying a code and finding its group cannot be interrupted, so both have limits.
pub(crate) const MOST_WORDS: usize = 20_000;
/// A group gets this share of the job, within these ticks. Only a design's takes long: in a
/// 5-design, the points look alike until five are singled out.
const GROUP_SHARE: f64 = 0.25;
const GROUP_TICKS: (u64, u64) = (50_000_000, 2_000_000_000);
/// A core has at least this share of the code.
pub(crate) const LEAST_SHARE: f64 = 1.0 / 3.0;
/// The cores that are tried for one split of the points.
const TRIES: usize = 3;
/// Mending looks at up to this many words, and packs those with up to that many conflicts.
const MOST_SHAPED: usize = 400_000;
const MOST_CONFLICTS: usize = 3;
/// The idle steps and ticks that end it.
const MENDING: (usize, u64) = (2000, 10_000_000);
/// The ticks for verifying or sorting a word, and for comparing one with a run of words.
const WORD_TICKS: u64 = 400;
const RUN_TICKS: u64 = 40;

pub(crate) struct Core {
    pub blocks: Blocks,
    /// Once mended, these are not all in the code.
    pub words: Vec<Word>,
    /// All its automorphisms, of which there are more than one.
    pub group: Group,
}

/// Of the cores that are less than the whole code, the one with the largest group.
pub(crate) fn find(work: &mut Work, code: &[Word]) -> Step<Option<Core>> {
    let (mut cores, mut sizes) = (Vec::new(), Set::default());
    if code.len() > MOST_WORDS {
        return Ok(None);
    }
    let n = work.space.n;
    for blocks in Blocks::guesses(n, code) {
        let mut classes: BTreeMap<Shape, Vec<Word>> = BTreeMap::new();
        code.iter()
            .for_each(|&word| classes.entry(Shape::of(word, &blocks)).or_default().push(word));
        work.spend(WORD_TICKS * (code.len() + (n as usize).pow(2)) as u64)?;
        for shapes in choices(&blocks, &classes) {
            let words = Vec::from_iter(shapes.iter().flat_map(|shape| &classes[shape]).copied());
            if words.len() < code.len() && sizes.insert(words.len()) {
                cores.extend(symmetric(work, &blocks, &shapes, &words)?);
            }
        }
    }
    Ok(cores.into_iter().max_by_key(|core| (core.group.order(), core.words.len())))
}

/// The sets of shapes that may make a core: the densest few, and the commonest alone.
fn choices(blocks: &Blocks, classes: &BTreeMap<Shape, Vec<Word>>) -> Vec<Vec<Shape>> {
    let size = |shapes: &[Shape]| shapes.iter().map(|shape| classes[shape].len()).sum::<usize>();
    let density = |shape: &Shape| classes[shape].len() as f64 / shape.count(blocks);
    let mut shapes = Vec::from_iter(classes.keys().cloned());
    shapes.sort_by(|a, b| density(b).total_cmp(&density(a)));
    let whole = size(&shapes);
    let large = |part: &&[Shape]| size(part) as f64 >= LEAST_SHARE * whole as f64;
    let densest = (1..shapes.len()).map(|end| &shapes[..end]).filter(large).take(TRIES);
    let commonest = shapes.chunks(1).max_by_key(|shape| size(shape)).filter(large);
    densest.chain(commonest).map(<[Shape]>::to_vec).collect()
}

/// The code's automorphisms, unless it has only the identity or they take more than `effort` ticks.
pub(crate) fn group_of(work: &mut Work, words: &[Word], effort: u64) -> Step<Option<Group>> {
    if words.len() > MOST_WORDS {
        return Ok(None);
    }
    work.spend(WORD_TICKS * words.len() as u64)?;
    let cell = Cell::new(work.space.n, 2 * work.space.half(), work.space.w).ok();
    let Some(code) = cell.and_then(|cell| Code::new(cell, words.to_vec()).ok()) else {
        return Ok(None);
    };
    let most = part(work.budget(), GROUP_SHARE).clamp(GROUP_TICKS.0, GROUP_TICKS.1);
    let (group, spent) = automorphisms(&code, effort.min(most));
    work.spend(spent)?;
    Ok(group.filter(|group| group.order() > 1))
}

/// The words as they are or mended, whichever has the larger group.
fn symmetric(
    work: &mut Work,
    blocks: &Blocks,
    shapes: &[Shape],
    words: &[Word],
) -> Step<Option<Core>> {
    let (mut best, mut order) = (None, 1);
    for words in [Some(words.to_vec()), mended(work, blocks, shapes, words)?].into_iter().flatten()
    {
        let group = group_of(work, &words, u64::MAX)?;
        if let Some(group) = group.filter(|group| group.order() > order) {
            order = group.order();
            best = Some(Core { blocks: blocks.clone(), words, group });
        }
    }
    Ok(best)
}

/// More words of the same shapes, if a brief packing finds them.
fn mended(
    work: &mut Work,
    blocks: &Blocks,
    shapes: &[Shape],
    core: &[Word],
) -> Step<Option<Vec<Word>>> {
    let shaped: f64 = shapes.iter().map(|shape| shape.count(blocks)).sum();
    if shaped > MOST_SHAPED.min(work.most_words()) as f64 {
        return Ok(None);
    }
    let (space, columns) = (work.space, Columns::new(work.space.n, core));
    let mut near: Set<Word> = core.iter().copied().collect();
    for word in shapes.iter().flat_map(|shape| shape.words(blocks)) {
        let conflicts =
            dispatch!(work.backend, simd => columns.conflicts(simd, word, space.lambda));
        near.extend((conflicts <= MOST_CONFLICTS).then_some(word));
        work.spend(RUN_TICKS * (1 + columns.runs() as u64))?;
    }
    let none = Symmetry::trivial(space.n);
    let candidates = orbits::of(work, &none, &Vec::from_iter(near))?;
    let mut packer = Packer::new(work, &none, &candidates, core.len())?;
    packer.run(work, MENDING.0, MENDING.1)?;
    Ok((packer.best_size > core.len()).then(|| orbits::words(&none, &packer.best())))
}
