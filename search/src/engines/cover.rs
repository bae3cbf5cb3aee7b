//! Exact cover on the Kramer–Mesner matrix: orbits of words that cover all but a few of the
//! (λ+1)-subsets once each. It is Knuth's Algorithm X, with leave to skip some subsets.

use cwc_codes::Word;

use super::orbits::Orbit;
use crate::algebra::symmetry::Symmetry;
use crate::base::Step;
use crate::base::bits::{binomial, points, subsets};
use crate::work::Work;

/// The most orbits of subsets. Past a hundred or so, backtracking seldom ends anyway.
pub(crate) const MOST_COLUMNS: usize = 256;
/// The most subsets that are labelled.
pub(crate) const MOST_SUBSETS: u64 = 1 << 23;
const UNSEEN: u16 = u16::MAX;

type Columns = [u64; MOST_COLUMNS / 64];

pub(crate) struct Matrix {
    /// For each orbit of words, the orbits of subsets that it covers.
    rows: Vec<(Orbit, Columns)>,
    /// The subsets in each column.
    sizes: Vec<u64>,
}

enum Outcome {
    Covered,
    Impossible,
    Tired,
}

impl Matrix {
    /// `None` if the subsets are too many, or have too many orbits.
    pub fn new(work: &mut Work, group: &Symmetry, orbits: &[Orbit]) -> Step<Option<Self>> {
        let (n, t) = (work.space.n, work.space.lambda + 1);
        let all = binomial(n, t);
        if all > MOST_SUBSETS.min(work.memory() / 8) {
            return Ok(None);
        }
        let term = |k| (0..n).map(|point| binomial(point, k) as usize).collect();
        let terms: Vec<Vec<usize>> = (1..=t).map(term).collect();
        let rank = |subset: Word| {
            points(subset).zip(&terms).map(|(point, term)| term[point]).sum::<usize>()
        };
        let (mut labels, mut matrix) =
            (vec![UNSEEN; all as usize], Self { rows: Vec::new(), sizes: Vec::new() });
        work.spend(all / 4 + u64::from(40 * n * t))?;
        for &orbit in orbits {
            let mut row = Columns::default();
            for subset in subsets(orbit.word, t) {
                if labels[rank(subset)] == UNSEEN {
                    if matrix.sizes.len() == MOST_COLUMNS {
                        return Ok(None);
                    }
                    let label = matrix.sizes.len() as u16;
                    let new = |&image: &Word| {
                        std::mem::replace(&mut labels[rank(image)], label) == UNSEEN
                    };
                    matrix.sizes.push(group.images(subset).filter(new).count() as u64);
                    work.charge(group.order() as u64 * u64::from(6 + 3 * t));
                }
                let column = usize::from(labels[rank(subset)]);
                row[column / 64] |= 1 << (column % 64);
                work.spend(u64::from(12 + 4 * t))?;
            }
            matrix.rows.push((orbit, row));
        }
        Ok(Some(matrix))
    }

    /// Words that cover each of so many columns once, given the columns of each word.
    pub fn partition(
        work: &mut Work,
        words: &[(Word, Vec<usize>)],
        columns: usize,
        effort: u64,
    ) -> Step<Option<Vec<Word>>> {
        if columns > MOST_COLUMNS {
            return Ok(None);
        }
        let row = |(word, own): &(Word, Vec<usize>)| {
            let mut row = Columns::default();
            own.iter().for_each(|column| row[column / 64] |= 1 << (column % 64));
            (Orbit::single(*word), row)
        };
        let mut matrix = Self { rows: words.iter().map(row).collect(), sizes: vec![1; columns] };
        let chosen = matrix.cover(work, columns as u64, effort)?;
        Ok(chosen.map(|orbits| orbits.iter().map(|orbit| orbit.word).collect()))
    }

    /// Orbits with `size` words or more, if they are found within the effort.
    pub fn solve(&mut self, work: &mut Work, size: usize, effort: u64) -> Step<Option<Vec<Orbit>>> {
        let needed = binomial(work.space.w, work.space.lambda + 1).saturating_mul(size as u64);
        self.cover(work, needed, effort)
    }

    fn cover(&mut self, work: &mut Work, needed: u64, effort: u64) -> Step<Option<Vec<Orbit>>> {
        /// A search that has gone astray near its root does not recover, so it starts again.
        const RESTARTS: u64 = 4;
        let (mut chosen, all) = (Vec::new(), Vec::from_iter(0..self.rows.len() as u32));
        for _ in 0..RESTARTS {
            work.dice.shuffle(&mut self.rows);
            let deadline = work.ticks() + effort / RESTARTS;
            match self.branch(work, all.clone(), needed, deadline, &mut chosen)? {
                Outcome::Covered => return Ok(Some(chosen)),
                Outcome::Impossible => break,
                Outcome::Tired => {}
            }
        }
        Ok(None)
    }

    /// Covers `needed` more subsets with `open` rows.
    fn branch(
        &self,
        work: &mut Work,
        mut open: Vec<u32>,
        needed: u64,
        deadline: u64,
        chosen: &mut Vec<Orbit>,
    ) -> Step<Outcome> {
        let row = |at: u32| &self.rows[at as usize].1;
        if needed == 0 {
            return Ok(Outcome::Covered);
        }
        // Each round tries every row of one column, and then leaves that column out.
        loop {
            let (mut counts, mut ticks) = ([0u32; MOST_COLUMNS], 60 + self.sizes.len() as u64);
            for &at in &open {
                each(row(at), |column| {
                    counts[column] += 1;
                    ticks += 3;
                });
            }
            work.spend(ticks)?;
            let live = || self.sizes.iter().enumerate().filter(|&(column, _)| counts[column] > 0);
            let Some(spare) = live().map(|(_, size)| size).sum::<u64>().checked_sub(needed) else {
                return Ok(Outcome::Impossible);
            };
            if work.ticks() > deadline {
                return Ok(Outcome::Tired);
            }
            // A column that could be left out cuts the search less, so it waits.
            let hardest = live().min_by_key(|&(column, &size)| (size <= spare, counts[column]));
            let column = hardest.map_or(0, |(column, _)| column);
            let through: Vec<u32> =
                open.extract_if(.., |at| row(*at)[column / 64] >> (column % 64) & 1 == 1).collect();
            for at in through {
                let apart = |other: &u32| {
                    row(at).iter().zip(row(*other)).fold(0, |all, (a, b)| all | a & b) == 0
                };
                let mut covered = 0;
                each(row(at), |column| covered += self.sizes[column]);
                work.charge(3 * open.len() as u64);
                let rest = open.iter().copied().filter(apart).collect();
                match self.branch(work, rest, needed.saturating_sub(covered), deadline, chosen)? {
                    Outcome::Impossible => {}
                    Outcome::Tired => return Ok(Outcome::Tired),
                    Outcome::Covered => {
                        chosen.push(self.rows[at as usize].0);
                        return Ok(Outcome::Covered);
                    }
                }
            }
        }
    }
}

#[inline(always)]
fn each(columns: &Columns, mut visit: impl FnMut(usize)) {
    for (limb, mut bits) in columns.iter().copied().enumerate() {
        while bits != 0 {
            visit((64 * limb + bits.trailing_zeros() as usize) % MOST_COLUMNS);
            bits &= bits - 1;
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::engines::orbits::{self, Limits};
    use crate::engines::pack::Packer;
    use crate::kernel::Backend;
    use crate::testing::{config, is_code, on_backend, some_group, spaces};

    proptest! {
        #![proptest_config(config(60))]

        #[test]
        fn a_size_is_covered_just_if_branch_and_bound_reaches_it(space in spaces(13), seed: u64) {
            let group = some_group(space, seed);
            on_backend(space, Backend::best(), |work| {
                let mut list = orbits::all(work, &group, Limits { orbits: 2000, effort: 1 << 22 }).unwrap().orbits;
                list.truncate(16);
                let mut packer = Packer::new(work, &group, &list, 0).unwrap();
                packer.run(work, 16, 0).unwrap();
                let Some(mut matrix) = Matrix::new(work, &group, &list).unwrap() else { return };
                let found = matrix.solve(work, packer.best_size, 1 << 50).unwrap().unwrap();
                let code = orbits::words(&group, &found);
                assert!(is_code(space, &code) && code.len() == packer.best_size);
                assert!(matrix.solve(work, code.len() + 1, 1 << 50).unwrap().is_none());
            });
        }
    }
}
