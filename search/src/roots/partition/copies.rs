//! Colours that are copies of one good code, each with its points in another order.
//!
//! Annealing word by word seldom grows more than one such crystal.

use cwc_codes::Word;

use crate::base::Step;
use crate::work::Work;

/// A table has a place for every word of up to this length.
pub(super) const MOST_POINTS: u32 = 16;
/// One colour gets so many rounds, each of so many swaps of two points.
const ROUNDS: usize = 16;
const SWAPS: usize = 1000;
/// The temperature, in thousandths of the square root of the code's size.
const HEAT: f64 = 140.0;
const WORD_TICKS: usize = 2;

/// Adds colours until there are `count`. Each is what is still free of the copy that has most.
pub(super) fn add(
    work: &mut Work,
    length: u32,
    code: &[Word],
    colours: &mut Vec<Vec<Word>>,
    count: usize,
) -> Step {
    let mut is_free = vec![true; 1 << length];
    colours.iter().flatten().for_each(|&word| is_free[word as usize] = false);
    let code = Vec::from_iter(code.iter().map(|&word| word as u16));
    while colours.len() < count {
        let mut copy = freest(work, length, code.clone(), &is_free)?;
        copy.retain(|&word| std::mem::take(&mut is_free[usize::from(word)]));
        colours.push(copy.into_iter().map(Word::from).collect());
    }
    Ok(())
}

fn freest(work: &mut Work, length: u32, mut copy: Vec<u16>, is_free: &[bool]) -> Step<Vec<u16>> {
    let heat = (HEAT * (copy.len() as f64).sqrt()) as i32;
    let (mut best, mut free, mut next) = ((0, copy.clone()), 0, copy.clone());
    for _ in 0..ROUNDS {
        for _ in 0..SWAPS {
            let [p, q] = [(); 2].map(|()| work.dice.below(length as usize));
            for (new, &word) in next.iter_mut().zip(&copy) {
                let differs = (word >> p ^ word >> q) & 1;
                *new = word ^ (differs << p | differs << q);
            }
            let count = next.iter().filter(|&&word| is_free[usize::from(word)]).count() as i32;
            if 1000 * (free - count) <= work.dice.exponential(heat) {
                (copy, next, free) = (next, copy, count);
                if free > best.0 {
                    best = (free, copy.clone());
                }
            }
        }
        work.spend((SWAPS * (40 + WORD_TICKS * copy.len())) as u64)?;
        if best.0 as usize == copy.len() {
            break;
        }
    }
    Ok(best.1)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::Set;
    use crate::base::space::Space;
    use crate::roots::geometry;
    use crate::testing::{is_code, work};

    #[test]
    fn five_copies_of_the_quadruple_system_on_ten_points_are_nearly_disjoint() {
        let (code, mut colours) = (geometry::inversive(3, 2).unwrap().blocks, Vec::new());
        add(&mut work(1), 10, &code, &mut colours, 5).unwrap();
        assert!(colours.iter().all(|colour| is_code(Space { n: 10, w: 4, lambda: 2 }, colour)));
        let all = colours.concat();
        assert_eq!(Set::from_iter(&all).len(), all.len());
        // Copies at random would have 113 words.
        assert!(all.len() >= 140, "{}", all.len());
    }
}
