//! Cuts the coordinates into parts. Two words within distance r differ in at most r parts, so
//! only words that agree on all the other parts need comparing.

use super::{POINTS, choose, scan, scattered};
use crate::Word;

/// Rough nanoseconds to sort a word into a group, and to compare two words.
const SORTING_COST: f64 = 12.0;
const PAIR_COST: f64 = 0.8;
/// Up to this many words, comparing pair by pair is quicker than a scan.
const PAIRWISE: usize = 256;
const MOST_BUCKETS: usize = 1 << 16;
const MOST_AGREEING: usize = 12;

pub(super) type Pair = (Word, Word);

/// Why a comparison ended before its last pair.
pub(super) enum Stop {
    Found(Pair),
    /// The parts tell these words apart too poorly.
    TooSlow,
}

/// The parts for `size` words, with their rough cost in nanoseconds a word.
/// `shares` says what share of the words has each point.
pub(super) fn plan(
    size: usize,
    weight: u32,
    reach: u32,
    shares: &[f64; POINTS],
) -> (Vec<Word>, f64) {
    // Two words agree at a point with the chance 2^−bits.
    let bits = shares.map(|share| -(share * share + (1.0 - share) * (1.0 - share)).log2());
    let (all, reach) = (bits.iter().sum::<f64>(), reach as usize);
    let cost = |count: usize| {
        let group = size as f64 * (-all * (count - reach) as f64 / count as f64).exp2();
        choose(count, reach) * (SORTING_COST + comparing_cost(group, weight))
    };
    let counts = reach + 1..=reach + MOST_AGREEING;
    let count = counts.min_by(|&a, &b| cost(a).total_cmp(&cost(b))).unwrap_or(reach + 1);
    let mut points: Vec<usize> = (0..POINTS).collect();
    points.sort_by(|&a, &b| bits[b].total_cmp(&bits[a]));
    let mut parts: Vec<(Word, f64)> = vec![(0, 0.0); count];
    for point in points {
        if let Some((part, sum)) = parts.iter_mut().min_by(|a, b| a.1.total_cmp(&b.1)) {
            (*part, *sum) = (*part | 1 << point, *sum + bits[point]);
        }
    }
    (parts.into_iter().map(|(part, _)| part).collect(), cost(count))
}

fn comparing_cost(size: f64, weight: u32) -> f64 {
    (size / 2.0 * PAIR_COST).min(scan::cost(size / 2.0, weight))
}

pub(super) struct Comparison<'a> {
    pub weight: u32,
    /// The greatest distance that is too close.
    pub reach: u32,
    /// Rough nanoseconds left.
    pub budget: f64,
    /// Looks for a close pair in a group that is too large to compare pair by pair.
    pub crowd: &'a dyn Fn(&[Word]) -> Option<Pair>,
}

impl Comparison<'_> {
    /// Finds any close pair that differs in at most `differing` of the disjoint `parts`.
    pub fn run(&mut self, words: &[Word], parts: &[Word], differing: usize) -> Result<(), Stop> {
        let size = words.len() as f64;
        if parts.len() <= differing
            || size / 2.0 * PAIR_COST <= SORTING_COST * (differing + 1) as f64
        {
            return self.compare(words);
        }
        self.spend(size * SORTING_COST)?;
        let (now, later) = parts.split_at(if differing == 0 { parts.len() } else { 1 });
        let (sorted, ends) = grouped(words, now.iter().fold(0, |all, part| all | part));
        let mut start = 0;
        for end in ends.into_iter().map(|end| end as usize) {
            if end - start > 1 {
                self.run(&sorted[start..end], later, differing)?;
            }
            start = end;
        }
        drop(sorted);
        differing.checked_sub(1).map_or(Ok(()), |fewer| self.run(words, later, fewer))
    }

    fn compare(&mut self, words: &[Word]) -> Result<(), Stop> {
        self.spend(words.len() as f64 * comparing_cost(words.len() as f64, self.weight))?;
        let pair =
            if words.len() <= PAIRWISE { pairwise(words, self.reach) } else { (self.crowd)(words) };
        pair.map_or(Ok(()), |pair| Err(Stop::Found(pair)))
    }

    fn spend(&mut self, cost: f64) -> Result<(), Stop> {
        self.budget -= cost;
        if self.budget < 0.0 { Err(Stop::TooSlow) } else { Ok(()) }
    }
}

/// The words by bucket, and where each bucket ends. Words that agree on `mask` share a bucket.
fn grouped(words: &[Word], mask: Word) -> (Vec<Word>, Vec<u32>) {
    let buckets = words.len().next_power_of_two().clamp(2, MOST_BUCKETS);
    let bucket = |word: Word| scattered(word & mask, buckets);
    let mut places = vec![0u32; buckets];
    words.iter().for_each(|&word| places[bucket(word)] += 1);
    let mut total = 0;
    for place in &mut places {
        total += std::mem::replace(place, total);
    }
    let mut sorted = vec![0; words.len()];
    for &word in words {
        let place = &mut places[bucket(word)];
        sorted[*place as usize] = word;
        *place += 1;
    }
    (sorted, places)
}

fn pairwise(words: &[Word], reach: u32) -> Option<Pair> {
    // Folding a word onto 64 bits never raises a distance, and the compiler vectorises the rest.
    let folded: Vec<u64> = words.iter().map(|word| (word ^ word >> u64::BITS) as u64).collect();
    (1..words.len()).find_map(|last| {
        let margin = |other: &u64| {
            u64::from((folded[last] ^ other).count_ones()).wrapping_sub(1 + u64::from(reach))
        };
        let any_negative = folded[..last].iter().fold(0, |signs, other| signs | margin(other));
        let suspects = if any_negative.cast_signed() < 0 { &words[..last] } else { &[] };
        let close = suspects.iter().find(|&other| (words[last] ^ other).count_ones() <= reach);
        close.map(|&other| (other, words[last]))
    })
}
