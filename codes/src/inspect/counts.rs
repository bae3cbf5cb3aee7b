//! What can be counted: degrees, orbits, distances, and the words on each set of points.

use super::effort::Effort;
use crate::group::{permute, points};
use crate::{Code, Word};

/// Counting the ones of a word takes about this many steps.
const STEPS_PER_DISTANCE: usize = 2;

pub(super) fn degrees(code: &Code) -> Vec<u64> {
    let mut degrees = vec![0; code.cell().n() as usize];
    code.words().iter().flat_map(|&word| points(word)).for_each(|point| degrees[point] += 1);
    degrees
}

/// A word of each orbit, and the orbit's size. The generators must preserve the code.
pub(super) fn word_orbits(code: &Code, generators: &[Vec<u8>]) -> Vec<(Word, u64)> {
    let words = code.words();
    let (mut seen, mut orbits) = (vec![false; words.len()], Vec::new());
    for first in 0..words.len() {
        let (mut waiting, mut size) = (Vec::new(), 0);
        waiting.extend((!std::mem::replace(&mut seen[first], true)).then_some(first));
        while let Some(index) = waiting.pop() {
            let images =
                generators.iter().flat_map(|g| words.binary_search(&permute(g, words[index])));
            waiting.extend(images.filter(|&image| !std::mem::replace(&mut seen[image], true)));
            size += 1;
        }
        orbits.extend((size > 0).then_some((words[first], size)));
    }
    orbits
}

/// The words of an orbit all see the same distances.
pub(super) fn distances(
    code: &Code,
    orbits: &[(Word, u64)],
    effort: &mut Effort,
) -> Option<Vec<(u32, u64)>> {
    effort.spend(orbits.len().saturating_mul(STEPS_PER_DISTANCE * code.size()))?;
    let mut ordered_pairs = [0; Word::BITS as usize + 1];
    for &(word, size) in orbits {
        code.words()
            .iter()
            .for_each(|other| ordered_pairs[(word ^ other).count_ones() as usize] += size);
    }
    let pairs = (0..).zip(ordered_pairs).skip(1).map(|(distance, pairs)| (distance, pairs / 2));
    Some(pairs.filter(|&(_, pairs)| pairs > 0).collect())
}

/// The strength t and its λ. Every code is a 0-design.
pub(super) fn design(code: &Code, effort: &mut Effort) -> Option<(u32, u64)> {
    let (n, w) = (code.cell().n(), code.cell().w());
    let mut lambda = code.size() as u64;
    let all = (0..w.min(n - w))
        .try_fold(1u64, |c, i| Some(c.checked_mul((n - i).into())? / u64::from(i + 1)));
    if all == Some(lambda) {
        return Some((w, 1));
    }
    for t in 0..w {
        // λ for one more point follows from this one, if there is any.
        let (covered, choices) = (lambda * u64::from(w - t), u64::from(n - t));
        let next = covered / choices;
        if next == 0
            || covered % choices != 0
            || !is_balanced(code.words(), 0..n, t + 1, next, effort)?
        {
            return Some((t, lambda));
        }
        lambda = next;
    }
    Some((w, lambda))
}

/// Whether every `t` of the points lie in `lambda` of the words.
fn is_balanced(
    words: &[Word],
    among: std::ops::Range<u32>,
    t: u32,
    lambda: u64,
    effort: &mut Effort,
) -> Option<bool> {
    if t == 0 {
        return Some(words.len() as u64 == lambda);
    }
    for point in among.clone() {
        effort.spend(STEPS_PER_DISTANCE * words.len() + Word::BITS as usize)?;
        let through: Vec<Word> =
            words.iter().copied().filter(|word| word >> point & 1 == 1).collect();
        if !is_balanced(&through, point + 1..among.end, t - 1, lambda, effort)? {
            return Some(false);
        }
    }
    Some(true)
}
