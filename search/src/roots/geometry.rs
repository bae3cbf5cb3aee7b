//! Steiner systems from finite geometry, each as the orbit of one block.

use cwc_codes::Word;

use super::{Design, MOST};
use crate::algebra::field::Field;
use crate::algebra::permutation::{Permutation, image};
use crate::base::Set;
use crate::base::Step;
use crate::engines::Work;

/// An inversive space, S(3, q+1, qᵐ+1). Through a point it has the lines of an affine space.
pub(super) fn circles(work: &mut Work, _: usize) -> Step<Option<Design>> {
    let (w, lambda) = (work.space.w as usize, work.space.lambda as usize);
    let q = work.dice.between(w.saturating_sub(lambda).max(1) + 1, w + 3);
    let m = work.dice.between(2, 4) as u32;
    paid(work, (1..=2).contains(&lambda).then(|| inversive(q, m)).flatten())
}

/// The lines of a projective space, S(2, q+1, (qᵐ−1)/(q−1)).
pub(super) fn lines(work: &mut Work, _: usize) -> Step<Option<Design>> {
    let w = work.space.w as usize;
    let (q, m) = (work.dice.between(w - 1, w + 2), work.dice.between(3, 5) as u32);
    paid(work, (work.space.lambda == 1).then(|| projective(q, m)).flatten())
}

fn paid(work: &mut Work, design: Option<Design>) -> Step<Option<Design>> {
    work.spend(design.as_ref().map_or(0, |design| 50_000 + 200 * design.blocks.len() as u64))?;
    Ok(design)
}

pub(super) fn inversive(q: usize, m: u32) -> Option<Design> {
    let infinity = q.checked_pow(m).filter(|&size| size < 128)?;
    let field = Field::new(infinity).filter(|_| Field::new(q).is_some())?;
    let map = |image: &dyn Fn(usize) -> usize| (0..=infinity).map(|x| image(x) as u8).collect();
    let generators = [
        map(&|x| if x == infinity { x } else { field.add(x, 1) }),
        map(&|x| if x == infinity { x } else { field.mul(x, field.exp(1)) }),
        map(&|x| if x % infinity == 0 { infinity - x } else { field.inv(x) }),
    ];
    let subline = (0..=infinity).filter(|&x| x == infinity || field.pow(x, q) == x);
    orbit(&generators, [subline.map(|x| 1 << x).sum()], 2)
}

/// The points are the powers of a primitive element, up to scalars; multiplying shifts them.
pub(super) fn projective(q: usize, m: u32) -> Option<Design> {
    Field::new(q)?;
    let size = q.checked_pow(m)?;
    let points = Some((size - 1) / (q - 1)).filter(|&points| points <= 128)?;
    let field = Field::new(size)?;
    let line = |k: usize| {
        let others =
            (0..q - 1).map(|j| field.log(field.add(1, field.exp(k + j * points))) % points);
        others.chain([0, k]).map(|point| 1 << point).sum()
    };
    let shift = (0..points).map(|point| ((point + 1) % points) as u8).collect();
    orbit(&[shift], (1..points).map(line), 1)
}

fn orbit(
    generators: &[Permutation],
    blocks: impl IntoIterator<Item = Word>,
    lambda: u32,
) -> Option<Design> {
    let (mut blocks, mut done): (Set<Word>, _) = (blocks.into_iter().collect(), 0);
    while let Some(&block) = blocks.get_index(done).filter(|_| blocks.len() <= MOST) {
        blocks.extend(generators.iter().map(|generator| image(generator, block)));
        done += 1;
    }
    let points = generators.first()?.len() as u32;
    (blocks.len() <= MOST).then(|| Design { points, lambda, blocks: blocks.into_iter().collect() })
}
