//! Builds words point by point, depth first, and prunes those that already cost too much.
//!
//! Each depth has bit sets of the code's words that the partial word meets in at least 0, 1, …,
//! λ+1 points. A further point costs one for each word that has it and is already met in λ.

use cwc_codes::Word;
use fearless_simd::{prelude::*, u64x8};

use super::Measure;
use crate::base::bits::points;
use crate::base::space::Space;
use crate::base::{Over, Step};
use crate::engines::Work;
use crate::kernel::{Columns, Tile, dispatch};

pub(super) trait Sink {
    /// Only words that cost less are wanted. It never rises.
    fn bound(&self) -> u32;
    /// Returns whether the word, which must then cost nothing, joins the code.
    fn take(&mut self, word: Word, cost: u32) -> bool;
}

pub(super) struct Walk {
    space: Space,
    measure: Measure,
    columns: Columns,
    /// Indexed by run, then depth, then the number of points met.
    met: Vec<Tile>,
    /// For each depth, the points still open: cost << 8 | place in `order`.
    open: Vec<[u32; 128]>,
    order: [u8; 128],
    deadline: u64,
}

enum Halt {
    Over,
    Tired,
}

pub(super) fn shuffled(work: &mut Work) -> Vec<u8> {
    let mut order: Vec<u8> = (0..work.space.n as u8).collect();
    work.dice.shuffle(&mut order);
    order
}

impl Walk {
    pub fn new(work: &mut Work, code: &[Word], measure: Measure, effort: u64) -> Step<Self> {
        let space = work.space;
        work.spend(2000 + 60 * code.len() as u64)?;
        let columns = Columns::new(space.n, code);
        let open = vec![[0; 128]; space.w as usize + 1];
        let deadline = work.ticks().saturating_add(effort);
        let mut walk =
            Self { space, measure, columns, met: vec![], open, order: [0; 128], deadline };
        walk.grow();
        Ok(walk)
    }

    /// Offers the sink every cheap word that has the points `through`. With equal costs the words
    /// come in lexicographic `order`. Returns whether the walk was completed.
    pub fn run(
        &mut self,
        work: &mut Work,
        order: &[u8],
        through: Word,
        sink: &mut dyn Sink,
    ) -> Step<bool> {
        let rest: Vec<u8> = order.iter().copied().filter(|&p| through >> p & 1 == 0).collect();
        // The walk takes the highest key first.
        for (place, &point) in rest.iter().rev().enumerate() {
            self.order[place] = point;
        }
        let depth = through.count_ones() as usize;
        if depth >= self.space.w as usize {
            return Ok(false);
        }
        for place in 0..rest.len() {
            self.open[depth][place] = place as u32;
        }
        let result = dispatch!(work.backend, simd => {
            let mut cost = 0;
            for (depth, point) in points(through).enumerate() {
                cost += self.price(simd, depth, point);
                self.extend(simd, depth, point);
            }
            self.descend(simd, work, sink, through, cost, rest.len())
        });
        match result {
            Ok(_) => Ok(true),
            Err(Halt::Tired) => Ok(false),
            Err(Halt::Over) => Err(Over),
        }
    }

    #[inline(always)]
    fn levels(&self) -> usize {
        self.space.lambda as usize + 2
    }

    #[inline(always)]
    fn at(&self, run: usize, depth: usize) -> usize {
        (run * self.space.w as usize + depth) * self.levels()
    }

    fn grow(&mut self) {
        while self.met.len() < self.at(self.columns.runs(), 0) {
            self.met.push(Tile::FULL);
            self.met.resize(self.met.len() + self.levels() - 1, Tile::default());
        }
    }

    /// Adds a word to the code. Every partial word on the stack is a part of it.
    fn absorb(&mut self, word: Word) {
        let index = self.columns.len();
        self.columns.push(word);
        self.grow();
        for depth in 0..self.space.w as usize {
            let at = self.at(index / Tile::WORDS, depth);
            for level in 1..self.levels().min(depth + 1) {
                self.met[at + level].flip(index);
            }
        }
    }

    /// Fills the bit sets of `depth + 1`, but only those that can still reach λ.
    #[inline(always)]
    fn extend<S: Simd>(&mut self, simd: S, depth: usize, point: usize) {
        let (levels, lambda) = (self.levels(), self.space.lambda as usize);
        let low = (lambda + depth + 2).saturating_sub(self.space.w as usize).max(1);
        let high = (depth + 1).min(lambda + usize::from(self.measure == Measure::Conflicts));
        for run in 0..self.columns.runs() {
            let column = self.columns.run(run)[point].load(simd);
            let at = self.at(run, depth);
            let (old, new) = self.met[at..at + 2 * levels].split_at_mut(levels);
            for level in low..high + 1 {
                new[level] = Tile::of(old[level].load(simd) | (old[level - 1].load(simd) & column));
            }
        }
    }

    #[inline(always)]
    fn price<S: Simd>(&self, simd: S, depth: usize, point: usize) -> u32 {
        let lambda = self.space.lambda as usize;
        // Under `Excess` the sets for λ+1 stay empty, so that a word can be paid for again.
        let spent = usize::from(self.measure == Measure::Conflicts);
        let mask = 0u64.wrapping_sub(spent as u64);
        if (1..=192).contains(&self.columns.len()) {
            let (met, column) =
                (&self.met[self.at(0, depth) + lambda..], &self.columns.run(0)[point]);
            let hit = |limb: usize| met[0].0[limb] & !(met[1].0[limb] & mask) & column.0[limb];
            return hit(0).count_ones() + hit(1).count_ones() + hit(2).count_ones();
        }
        let mut sum = u64x8::splat(simd, 0);
        for run in 0..self.columns.runs() {
            let met = &self.met[self.at(run, depth) + lambda..][..2];
            let paying = met[0].load(simd) & !(met[1].load(simd) & mask);
            sum += (paying & self.columns.run(run)[point].load(simd)).count_ones();
        }
        sum.reduce_sum() as u32
    }

    /// Prices the first `len` open points, drops the dear ones and sorts the rest, cheapest first.
    #[inline(always)]
    fn reprice<S: Simd>(&mut self, simd: S, depth: usize, len: usize, slack: u32) -> usize {
        if depth < self.space.lambda as usize {
            return len;
        }
        let mut kept = 0;
        for index in 0..len {
            let place = self.open[depth][index % 128] & 127;
            let price = self.price(simd, depth, self.order[place as usize] as usize);
            self.open[depth][kept % 128] = price << 8 | place;
            kept += usize::from(price < slack);
        }
        self.open[depth][..kept].sort_unstable();
        kept
    }

    /// Returns whether a word joined the code.
    fn descend<S: Simd>(
        &mut self,
        simd: S,
        work: &mut Work,
        sink: &mut dyn Sink,
        word: Word,
        cost: u32,
        len: usize,
    ) -> Result<bool, Halt> {
        simd.vectorize(
            #[inline(always)]
            || {
                let depth = word.count_ones() as usize;
                let after = self.space.w as usize - depth - 1;
                let runs = self.columns.runs();
                let ticks = 40 + 12 * runs + len * (3 + 5 * runs);
                work.spend(ticks as u64).map_err(|_| Halt::Over)?;
                if work.ticks() > self.deadline {
                    return Err(Halt::Tired);
                }
                let mut bound = sink.bound();
                let mut len = self.reprice(simd, depth, len, bound.saturating_sub(cost));
                let mut grew = false;
                // The dearest point goes first, and is then closed to the rest.
                while len > after {
                    len -= 1;
                    let open = &self.open[depth];
                    let (price, point) = (open[len] >> 8, self.order[open[len] as usize & 127]);
                    let least = match self.measure {
                        Measure::Excess => open[..after].iter().map(|key| key >> 8).sum(),
                        Measure::Conflicts => 0,
                    };
                    if cost + price + least >= bound {
                        continue;
                    }
                    let longer = word | 1 << point;
                    let joined = if after == 0 {
                        work.charge(60);
                        sink.take(longer, cost + price) && {
                            self.absorb(longer);
                            true
                        }
                    } else {
                        self.extend(simd, depth, point as usize);
                        let (old, new) = self.open[depth..].split_at_mut(1);
                        new[0][..len].copy_from_slice(&old[0][..len]);
                        self.descend(simd, work, sink, longer, cost + price, len)?
                    };
                    bound = sink.bound();
                    if joined && depth > self.space.lambda as usize {
                        return Ok(true);
                    } else if joined {
                        grew = true;
                        len = self.reprice(simd, depth, len, bound.saturating_sub(cost));
                    }
                }
                Ok(grew)
            },
        )
    }
}
