//! The code that the annealer holds, a word to a slot.

use fearless_simd::{prelude::*, u64x8};

use super::Candidate;
use crate::algebra::symmetry::Symmetry;
use crate::base::space::Space;
use crate::engines::orbits::Orbit;
use crate::kernel::{Columns, Tile};

#[derive(Clone, Copy, Default)]
struct Slot {
    /// Zero if the slot is vacant.
    word: u64,
    /// The slot that stands for the word's orbit, and the next slot of that orbit, in a ring.
    head: u32,
    next: u32,
}

/// What is kept at an orbit's head.
#[derive(Clone, Copy, Default)]
struct Head {
    candidate: Candidate,
    /// The last count of a loss that included it.
    counted: u64,
}

pub(super) struct Held {
    lambda: u32,
    columns: Columns,
    slots: Vec<Slot>,
    heads: Vec<Head>,
    vacant: Vec<u32>,
    /// The slots that conflict with the last word met, and the heads of those that were counted.
    met: Vec<Tile>,
    victims: Vec<u32>,
    counts: u64,
}

impl Held {
    pub fn new(space: Space) -> Self {
        Self {
            lambda: space.lambda,
            columns: Columns::new(space.n, &[]),
            slots: Vec::new(),
            heads: Vec::new(),
            vacant: Vec::new(),
            met: Vec::new(),
            victims: Vec::new(),
            counts: 0,
        }
    }

    pub fn size(&self) -> usize {
        self.slots.len() - self.vacant.len()
    }

    #[inline(always)]
    pub fn runs(&self) -> usize {
        self.met.len()
    }

    pub fn orbits(&self) -> Vec<Orbit> {
        self.candidates().map(Candidate::orbit).collect()
    }

    pub fn candidates(&self) -> impl Iterator<Item = Candidate> {
        let leads = |&at: &usize| self.slots[at].word != 0 && self.slots[at].head as usize == at;
        (0..self.slots.len()).filter(leads).map(|at| self.heads[at].candidate)
    }

    /// Returns how many words conflict with `word`, and remembers which.
    #[inline(always)]
    pub fn meet<S: Simd>(&mut self, simd: S, word: u64) -> usize {
        let mut conflicts = u64x8::splat(simd, 0);
        self.columns.mark(
            simd,
            word,
            self.lambda,
            #[inline(always)]
            |run, _, over| {
                self.met[run] = Tile::of(over);
                conflicts += over.count_ones();
            },
        );
        conflicts.reduce_sum() as usize
    }

    /// The worth of the orbits that conflict with the last word met. It may stop once past `most`.
    #[inline(always)]
    pub fn loss<S: Simd>(&mut self, simd: S, bias: i32, most: i64) -> i64 {
        let mut loss = 0;
        self.counts += 1;
        self.victims.clear();
        // One mask has the limbs of eight tiles, which spares the branches of a loop for each.
        for (batch, tiles) in self.met.chunks_mut(8).enumerate() {
            let mut limbs = 0;
            for (at, tile) in tiles.iter().enumerate() {
                limbs |= (!tile.load(simd).simd_eq(0).to_bitmask() & 0xff) << (8 * at);
            }
            while limbs != 0 && loss <= most {
                let limb = limbs.trailing_zeros() as usize;
                let bits = &mut tiles[limb / 8].0[limb % 8];
                let slot = (64 * batch + limb) * 64 + bits.trailing_zeros() as usize;
                *bits &= *bits - 1;
                limbs &= limbs - u64::from(*bits == 0);
                let at = self.slots[slot].head;
                let head = &mut self.heads[at as usize];
                if std::mem::replace(&mut head.counted, self.counts) != self.counts {
                    loss += head.candidate.worth(bias);
                    self.victims.push(at);
                }
            }
        }
        loss
    }

    /// Removes the orbits of the last loss, and returns how many words they had.
    #[inline(always)]
    pub fn evict(&mut self, mut evicted: impl FnMut(Candidate)) -> usize {
        let before = self.vacant.len();
        while let Some(mut at) = self.victims.pop() {
            evicted(self.heads[at as usize].candidate);
            while self.slots[at as usize].word != 0 {
                let Slot { word, next, .. } = std::mem::take(&mut self.slots[at as usize]);
                self.flip(at, word);
                self.vacant.push(at);
                at = next;
            }
        }
        self.vacant.len() - before
    }

    /// The orbit must conflict with nothing that is held.
    #[inline(always)]
    pub fn insert(&mut self, group: &Symmetry, candidate: Candidate) {
        let head = self.occupy(candidate.word, None);
        self.heads[head as usize].candidate = candidate;
        let word = candidate.word.into();
        if candidate.size as usize == group.order() {
            group.images(word).skip(1).for_each(|image| _ = self.occupy(image as u64, Some(head)));
        } else {
            let others = group.orbit(word).into_iter().filter(|&image| image != word);
            others.for_each(|image| _ = self.occupy(image as u64, Some(head)));
        }
    }

    /// Puts the word in a vacant slot, and that into the ring of `head`, or one of its own.
    #[inline(always)]
    fn occupy(&mut self, word: u64, head: Option<u32>) -> u32 {
        let at = self.vacant.pop().unwrap_or_else(|| self.grow());
        let next =
            head.map_or(at, |head| std::mem::replace(&mut self.slots[head as usize].next, at));
        self.slots[at as usize] = Slot { word, head: head.unwrap_or(at), next };
        self.flip(at, word);
        at
    }

    #[cold]
    fn grow(&mut self) -> u32 {
        self.columns.push(0);
        self.met.resize(self.columns.runs(), Tile::default());
        self.slots.push(Slot::default());
        self.heads.push(Head::default());
        self.slots.len() as u32 - 1
    }

    #[inline(always)]
    fn flip(&mut self, at: u32, mut word: u64) {
        while word != 0 {
            self.columns.flip(at as usize, word.trailing_zeros() as usize);
            word &= word - 1;
        }
    }
}
