//! Conjugacy classes, from the group's table of products alone.

use super::Symmetry;
use crate::algebra::field::prime_of;
use crate::algebra::permutation::{Permutation, order, then};
use crate::work::Work;

/// The ticks for an entry of the table, and for each point of a class's first element.
const ENTRY_TICKS: usize = 8;
const POINT_TICKS: usize = 6;

#[derive(Clone, Debug)]
pub(super) struct Classes {
    /// Each element's.
    pub of: Vec<u32>,
    /// The first element of each, and its size.
    pub firsts: Vec<(usize, usize)>,
}

impl Symmetry {
    pub(super) fn classes(&self, work: &mut Work) -> Classes {
        let width = self.generators.len();
        // For a generator g, the products gx and xg are conjugate.
        let mut conjugates = vec![0; self.next.len()];
        for generator in 0..width {
            let products = self.multiplier(self.next[generator] as usize);
            for (row, &product) in self.next.chunks(width).zip(&products.0) {
                conjugates[product as usize * width + generator] = row[generator];
            }
        }
        let (mut of, mut firsts, mut stack) = (vec![u32::MAX; self.order()], vec![], vec![]);
        for first in 0..self.order() {
            if of[first] == u32::MAX {
                let (class, mut size) = (firsts.len() as u32, 0);
                of[first] = class;
                stack.push(first);
                while let Some(element) = stack.pop() {
                    size += 1;
                    for &other in &conjugates[element * width..][..width] {
                        if std::mem::replace(&mut of[other as usize], class) == u32::MAX {
                            stack.push(other as usize);
                        }
                    }
                }
                firsts.push((first, size));
            }
        }
        work.charge((ENTRY_TICKS * self.next.len()) as u64);
        Classes { of, firsts }
    }

    /// A generator of one subgroup of prime order from each conjugacy class, by rising order.
    pub fn prime_classes(&self, work: &mut Work) -> Vec<&Permutation> {
        let Classes { of, firsts } = self.classes(work);
        let (mut seen, mut primes) = (vec![false; firsts.len()], Vec::new());
        for (class, &(first, _)) in firsts.iter().enumerate() {
            let element = &self.elements[first];
            let order = if seen[class] { 1 } else { order(element) };
            if prime_of(order) == Some(order) {
                let powers =
                    std::iter::successors(Some(element.clone()), |x| Some(then(x, element)));
                powers.take(order - 1).for_each(|x| seen[of[self.index(&x)] as usize] = true);
                primes.push((order, element));
            }
        }
        work.charge((POINT_TICKS * firsts.len() * self.degree()) as u64);
        primes.sort_by_key(|&(order, _)| order);
        primes.into_iter().map(|(_, element)| element).collect()
    }
}
