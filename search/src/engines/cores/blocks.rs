//! Guesses how a code splits its points into blocks.

use cwc_codes::Word;

use crate::base::bits::{first, loads, points};

/// Disjoint blocks of points. The points in none of them count as one more, of a kind of its own.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Blocks {
    pub blocks: Vec<Word>,
    pub rest: Word,
}

impl Blocks {
    /// Those that the most frequent pairs of points make, the rarest pairs, and the busiest points.
    pub fn guesses(n: u32, code: &[Word]) -> Vec<Self> {
        let (loads, mut together) = (loads(n, code), vec![0usize; (n * n) as usize]);
        for &word in code {
            for a in points(word) {
                points(word & first(a as u32)).for_each(|b| together[a * n as usize + b] += 1);
            }
        }
        let used = || (0..n as usize).filter(|&point| loads[point] > 0);
        let pairs = used().flat_map(|a| used().take_while(move |&b| b < a).map(move |b| (a, b)));
        let affinity = |a, b| together[a * n as usize + b] as f64 / (loads[a] * loads[b]) as f64;
        let mut pairs: Vec<(f64, Word)> =
            pairs.map(|(a, b)| (affinity(a, b), 1 << a | 1 << b)).collect();
        pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
        let rare = cliques(n, &pairs);
        pairs.reverse();
        let guesses = [cliques(n, &pairs), rare, busiest(&loads)].into_iter().flatten();
        guesses
            .map(|blocks| Self { rest: first(n) ^ blocks.iter().sum::<Word>(), blocks })
            .collect()
    }

    /// Each block with its kind: its size, or 0 for the rest.
    pub fn kinds(&self) -> impl Iterator<Item = (u32, Word)> {
        self.blocks.iter().map(|&block| (block.count_ones(), block)).chain([(0, self.rest)])
    }
}

/// Cuts the list at its widest gap before which the pairs make disjoint cliques on most points.
fn cliques(n: u32, pairs: &[(f64, Word)]) -> Option<Vec<Word>> {
    let (mut blocks, mut widest): (Vec<Word>, Option<(f64, Vec<Word>)>) = (Vec::new(), None);
    for (taken, (&(affinity, pair), &(next, _))) in (1..).zip(pairs.iter().zip(pairs.get(1..)?)) {
        let joined = blocks.extract_if(.., |block| *block & pair != 0).fold(pair, |a, b| a | b);
        blocks.push(joined);
        let sizes = || blocks.iter().map(|block| block.count_ones());
        let whole = sizes().map(|size| size * (size - 1) / 2).sum::<u32>() == taken;
        let gap = (next - affinity).abs();
        let wider = gap > widest.as_ref().map_or(0.0, |widest| widest.0);
        if whole && wider && blocks.len() > 1 && 2 * sizes().sum::<u32>() > n {
            widest = Some((gap, blocks.clone()));
        }
    }
    let mut blocks = widest?.1;
    blocks.sort_unstable_by_key(|block| block.trailing_zeros());
    Some(blocks)
}

/// One block: the points above the widest gap in the loads.
fn busiest(loads: &[usize]) -> Option<Vec<Word>> {
    let mut sorted = loads.to_vec();
    sorted.sort_unstable();
    let gap = sorted.windows(2).filter(|pair| pair[0] < pair[1]).max_by_key(|p| p[1] - p[0])?;
    Some(vec![(0..loads.len()).filter(|&at| loads[at] >= gap[1]).map(|at| 1 << at).sum()])
}
