//! Sorts words by the lowest point that two of them could share, then by the next, and so on.
//!
//! A word with `spare` more points than it must share has the lowest shared point among its
//! first `spare + 1`. So it goes into only that many lists, and each list is a smaller problem.

use super::{POINTS, SMALL, choose, points, scan};
use crate::Word;

/// Rough nanoseconds to put a word into a list.
const ENTRY_COST: f64 = 25.0;

#[derive(Clone, Copy, Default)]
struct Entry {
    index: u32,
    spare: u8,
}

/// Two of `words`, each of the given weight, that share `shared` or more points.
pub(super) fn sharing_pair(words: &[Word], weight: u32, shared: u32) -> Option<(usize, usize)> {
    let spare = (weight - shared) as u8;
    let list: Vec<Entry> = (0..words.len() as u32).map(|index| Entry { index, spare }).collect();
    descend(words, &list, Word::MAX, shared)
}

/// Two words of `list` that share `shared` or more of the points in `open`.
fn descend(words: &[Word], list: &[Entry], open: Word, shared: u32) -> Option<(usize, usize)> {
    if list.len() < 2 {
        return None;
    }
    let pair = |(a, b): (usize, usize)| (list[a].index as usize, list[b].index as usize);
    if shared == 0 {
        return Some(pair((0, 1)));
    }
    let rest = |entry: &Entry| words[entry.index as usize] & open;
    let scan = || scan::sharing_pair(&list.iter().map(rest).collect::<Vec<_>>(), shared).map(pair);
    if list.len() <= SMALL {
        return scan();
    }

    let leading = |entry: &Entry| points(rest(entry)).take(usize::from(entry.spare) + 1);
    let mut sizes = [0; POINTS];
    list.iter().flat_map(leading).for_each(|point| sizes[point] += 1);
    if !worth_splitting(list.len(), &sizes, shared) {
        return scan();
    }

    let mut lists: Vec<Vec<Entry>> = sizes.iter().map(|&size| Vec::with_capacity(size)).collect();
    for entry in list {
        for (skipped, point) in leading(entry).enumerate() {
            lists[point].push(Entry { spare: entry.spare - skipped as u8, ..*entry });
        }
    }
    let above = |point: usize| Word::MAX << point << 1;
    let mut lists = lists.into_iter().enumerate();
    lists.find_map(|(point, list)| descend(words, &list, above(point), shared - 1))
}

/// Rough nanoseconds a word, if a word has any given point of another with the chance `density`.
pub(super) fn cost(size: usize, weight: u32, shared: u32, density: f64) -> f64 {
    let spare = (weight - shared) as usize;
    // The next point that either of two words has is common to both, or else one word skips it.
    let common = density / (2.0 - density);
    let skip = (1.0 - common) / 2.0;
    let at_depth = |depth: usize| {
        let ways = |a: usize, b: usize| choose(depth - 1 + a + b, a + b) * choose(a + b, a);
        let skips = (0..=spare).flat_map(|a| (0..=spare).map(move |b| (a, b)));
        let chance: f64 = skips.map(|(a, b)| ways(a, b) * skip.powi((a + b) as i32)).sum();
        let copies = choose(depth + spare, spare);
        let list = size as f64 * chance * common.powi(depth as i32) / copies;
        copies * (ENTRY_COST + scan::cost(list, weight - depth as u32))
    };
    let deepest = shared.min(size.max(1).ilog2()) as usize;
    (1..=deepest).map(at_depth).fold(scan::cost(size as f64 / 2.0, weight), f64::min)
}

/// Compares rough costs in nanoseconds. The answer affects speed only.
fn worth_splitting(size: usize, sizes: &[usize], shared: u32) -> bool {
    let entries = sizes.iter().sum::<usize>() as f64;
    let spare = (entries / size as f64 - 1.0).round();
    let weight = f64::from(shared) + spare;
    let scan = |size: usize| {
        let size = size as f64;
        size * (4.0 * weight + size / 512.0 * (5.0 + 2.0 * weight))
    };
    let once = 10.0 * entries + sizes.iter().map(|&size| scan(size)).sum::<f64>();
    // One split may gain nothing where several do. Each about halves the lists or better, and a
    // word is in C(depth + spare, spare) lists at a given depth.
    let depth = (size as f64 / SMALL as f64).log2().ceil().min(f64::from(shared));
    let copies: f64 = (1..=spare as u32).map(|i| 1.0 + depth / f64::from(i)).product();
    let fully = copies * size as f64 * scan(SMALL) / SMALL as f64;
    once.min(fully) < scan(size)
}
