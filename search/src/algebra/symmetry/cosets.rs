//! The cosets of a subgroup, from the group's table of products alone.

use super::Symmetry;
use crate::algebra::permutation::Permutation;

/// For each element g, the product that applies one element first and then g.
pub(super) struct Multiplier(Vec<u32>);

pub(super) struct Cosets {
    /// The first element of each.
    pub leaders: Vec<usize>,
    /// Each element's.
    pub of: Vec<u32>,
}

impl Symmetry {
    /// One element of each coset of the subgroup that these elements generate.
    pub fn coset_leaders(&self, generators: &[Permutation]) -> Vec<usize> {
        self.cosets(&Vec::from_iter(generators.iter().map(|first| self.multiplier(first)))).leaders
    }

    pub(super) fn multiplier(&self, first: &Permutation) -> Multiplier {
        let (first, width) =
            (self.elements.get_index_of(first).unwrap_or(0), self.generators.len());
        let mut products = vec![first as u32; self.order()];
        // Breadth-first order makes each element's product known before it is read.
        for (element, row) in self.next.chunks(width.max(1)).enumerate() {
            let product = products[element] as usize;
            for (generator, &next) in row.iter().enumerate() {
                products[next as usize] = self.next[product * width + generator];
            }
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
