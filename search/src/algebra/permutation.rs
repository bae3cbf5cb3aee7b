//! Permutations of at most 128 points.

use cwc_codes::Word;
pub(crate) use cwc_codes::point_orbits as orbits;

use crate::base::bits::points;
use crate::base::dice::Dice;

/// A word has a bit for each point.
pub(crate) const MOST_POINTS: usize = Word::BITS as usize;
/// The greatest order of a random power, which keeps the search for divisors short.
const MOST_POWER_ORDER: usize = 256;
/// The generators in a random product: enough to mix, and odd or even in number.
const FACTORS: (usize, usize) = (40, 60);

/// The image of each point.
pub(crate) type Permutation = Vec<u8>;

pub(crate) fn identity(n: usize) -> Permutation {
    (0..n).map(|point| point as u8).collect()
}

pub(crate) fn random(n: usize, dice: &mut Dice) -> Permutation {
    let mut images = identity(n);
    dice.shuffle(&mut images);
    images
}

pub(crate) fn then(first: &[u8], second: &[u8]) -> Permutation {
    first.iter().map(|&point| second[usize::from(point)]).collect()
}

pub(crate) fn inverse(images: &[u8]) -> Permutation {
    let mut inverse = images.to_vec();
    for (point, &image) in images.iter().enumerate() {
        inverse[usize::from(image)] = point as u8;
    }
    inverse
}

/// `first` on the low points, and `second` on as many more.
pub(crate) fn beside(first: &[u8], second: &[u8]) -> Permutation {
    first.iter().copied().chain(second.iter().map(|&point| point + first.len() as u8)).collect()
}

#[inline(always)]
pub(crate) fn image(images: &[u8], word: Word) -> Word {
    if images.len() > u64::BITS as usize {
        return points(word).fold(0, |image, point| image | 1 << images[point]);
    }
    let (mut rest, mut image) = (word as u64, 0u64);
    while rest != 0 {
        image |= 1 << images[rest.trailing_zeros() as usize];
        rest &= rest - 1;
    }
    image.into()
}

/// The cycles as sets of points, by falling greatest point.
pub(crate) fn cycles(images: &[u8]) -> impl Iterator<Item = Word> {
    let mut seen = [false; MOST_POINTS];
    (0..images.len()).rev().filter_map(move |mut point| {
        let mut cycle = 0;
        while !std::mem::replace(&mut seen[point], true) {
            cycle |= 1 << point;
            point = usize::from(images[point]);
        }
        (cycle != 0).then_some(cycle)
    })
}

pub(crate) fn gcd(a: usize, b: usize) -> usize {
    if b == 0 { a } else { gcd(b, a % b) }
}

pub(crate) fn order(images: &[u8]) -> usize {
    let lengths = cycles(images).map(|cycle| cycle.count_ones() as usize);
    lengths.fold(1, |order, length| order / gcd(order, length) * length)
}

pub(crate) fn power(images: &[u8], exponent: usize) -> Permutation {
    if exponent == 0 {
        return identity(images.len());
    }
    let half = power(&then(images, images), exponent / 2);
    if exponent % 2 == 1 { then(&half, images) } else { half }
}

/// A random power that is the identity only if `images` is. Small orders generate small groups.
pub(crate) fn some_power(images: &[u8], dice: &mut Dice) -> Permutation {
    let order = order(images);
    let orders: Vec<usize> =
        (2..=order.min(MOST_POWER_ORDER)).filter(|&part| order.is_multiple_of(part)).collect();
    power(images, order / dice.pick(&orders).unwrap_or(order))
}

/// A nearly uniform element of the group that `generators` generate.
pub(crate) fn product(generators: &[Permutation], dice: &mut Dice) -> Permutation {
    let mut product = identity(generators.first().map_or(0, Vec::len));
    for _ in 0..dice.between(FACTORS.0, FACTORS.1) {
        if let Some(generator) = generators.get(dice.below(generators.len())) {
            product.iter_mut().for_each(|point| *point = generator[usize::from(*point)]);
        }
    }
    product
}
