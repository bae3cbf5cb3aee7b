//! The cosets of a subgroup, from the group's table of products alone.

use super::Symmetry;
use crate::algebra::permutation::Permutation;
use crate::work::Work;

const TRIES: usize = 2;
/// The ticks for an element and a multiplier, in finding cosets.
const ENTRY_TICKS: usize = 4;

/// For each element g, the product that applies one element first and then g.
pub(super) struct Multiplier(pub Vec<u32>);

pub(super) struct Cosets {
    /// The first element of each.
    pub leaders: Vec<usize>,
    /// Each element's.
    pub of: Vec<u32>,
}

impl Symmetry {
    /// One element of each coset of the subgroup that these elements generate.
    pub fn coset_leaders(&self, generators: &[Permutation]) -> Vec<usize> {
        self.cosets(&Vec::from_iter(
            generators.iter().map(|first| self.multiplier(self.index(first))),
        ))
        .leaders
    }

    /// As few generators as some random tries find.
    pub fn lean_generators(&self, work: &mut Work) -> Vec<Permutation> {
        let mut fewest = self.generators.clone();
        for _ in 0..TRIES {
            let (mut picked, mut multipliers, mut index) = (Vec::new(), Vec::new(), self.order());
            let mut within = vec![false; self.order()];
            while index > 1 && picked.len() + 1 < fewest.len() && fewest.len() > 2 {
                let outside = Vec::from_iter((1..self.order()).filter(|&at| !within[at]));
                let element = work.dice.pick(&outside).unwrap_or(0);
                picked.push(self.elements[element].clone());
                multipliers.push(self.multiplier(element));
                let cosets = self.cosets(&multipliers);
                (index, within) =
                    (cosets.leaders.len(), cosets.of.iter().map(|&of| of == 0).collect());
                work.charge((ENTRY_TICKS * self.order() * (1 + picked.len())) as u64);
            }
            if index == 1 && !picked.is_empty() {
                fewest = picked;
            }
        }
        fewest
    }

    pub(super) fn multiplier(&self, first: usize) -> Multiplier {
        let (mut products, width) = (vec![first as u32; self.order()], self.generators.len());
        for (element, &(earlier, generator)) in (1..).zip(&self.tree) {
            let product = products[earlier as usize] as usize;
            products[element] = self.next[product * width + generator as usize];
        }
        Multiplier(products)
    }

    /// Those of the subgroup that the multipliers' elements generate.
    pub(super) fn cosets(&self, multipliers: &[Multiplier]) -> Cosets {
        let (mut of, mut leaders, mut stack) = (vec![u32::MAX; self.order()], vec![], vec![]);
        for leader in 0..self.order() {
            if of[leader] == u32::MAX {
                of[leader] = leaders.len() as u32;
                stack.push(leader);
                while let Some(element) = stack.pop() {
                    for product in multipliers.iter().map(|times| times.0[element] as usize) {
                        if std::mem::replace(&mut of[product], leaders.len() as u32) == u32::MAX {
                            stack.push(product);
                        }
                    }
                }
                leaders.push(leader);
            }
        }
        Cosets { leaders, of }
    }
}
