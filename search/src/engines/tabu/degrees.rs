//! Each word's number of conflicts, summed in a tree of 16 branches.
//!
//! With it a conflicting pair is drawn uniformly, and no list of pairs is kept.

use std::hint::select_unpredictable;

use fearless_simd::{i32x16, prelude::*};

/// A node's branches, which fill one vector.
const WIDTH: usize = 16;

/// The running totals of a node's subtrees.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Node([i32; WIDTH]);

/// For each branch, a mask of the totals that include it.
static INCLUDING: [Node; WIDTH] = {
    let (mut masks, mut at) = ([Node([0; WIDTH]); WIDTH], 0);
    while at < WIDTH * WIDTH {
        let (branch, total) = (at / WIDTH, at % WIDTH);
        masks[branch].0[total] = if total < branch { 0 } else { -1 };
        at += 1;
    }
    masks
};

/// Node k has the children 16k + 1 to 16k + 16; word i is the leaf `first_leaf + i`.
pub(super) struct Degrees {
    nodes: Vec<Node>,
    first_leaf: usize,
}

impl Degrees {
    pub fn new(words: usize) -> Self {
        let (mut first_leaf, mut leaves) = (1, WIDTH);
        while leaves < words {
            first_leaf += leaves;
            leaves *= WIDTH;
        }
        Self { nodes: vec![Node::default(); (first_leaf + words) / WIDTH + 1], first_leaf }
    }

    /// Twice the number of conflicting pairs.
    #[inline(always)]
    pub fn total(&self) -> usize {
        self.nodes[0].0[WIDTH - 1] as usize
    }

    #[inline(always)]
    pub fn add<S: Simd>(&mut self, simd: S, word: usize, change: i32) {
        let change = i32x16::splat(simd, change);
        let mut at = self.first_leaf + word;
        while at > 0 {
            let added = i32x16::load_array_ref(simd, &INCLUDING[(at - 1) % WIDTH].0) & change;
            at = (at - 1) / WIDTH;
            let node = &mut self.nodes[at].0;
            *node = (i32x16::load_array_ref(simd, node) + added).to_array();
        }
    }

    /// Lists all conflicts word by word, and gives the word and place of the one at `rank`.
    #[inline(always)]
    pub fn find<S: Simd>(&self, simd: S, rank: usize) -> (usize, usize) {
        let (mut at, mut rank) = (0, rank as i32);
        while at < self.first_leaf {
            let node = &self.nodes[at].0;
            let later = i32x16::load_array_ref(simd, node).simd_gt(rank).to_bitmask();
            let branch = later.trailing_zeros() as usize;
            rank -= select_unpredictable(branch > 0, node[branch.wrapping_sub(1) % WIDTH], 0);
            at = WIDTH * at + 1 + branch;
        }
        (at - self.first_leaf, rank as usize)
    }
}
