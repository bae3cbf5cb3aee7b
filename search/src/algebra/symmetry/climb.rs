//! Climbs from a group to those in which it is normal and has prime index.
//!
//! From the cyclic groups of prime order, such steps reach every soluble group.

use super::cosets::Multiplier;
use super::name::mix;
use super::{MOST, Symmetry};
use crate::algebra::field::prime_of;
use crate::algebra::permutation::{MOST_POINTS, Permutation, identity, order, power, then};
use crate::base::Set;
use crate::base::dice::Dice;
use crate::work::Work;

const UNSET: u8 = u8::MAX;
/// The random elements of the normaliser whose products stand in for all of it.
const NORMALISERS: usize = 3;
/// The images that are tried for one generator, and the fresh starts after a dead end.
const IMAGES: usize = 6;
const STARTS: usize = 3;
/// The products that are tried for each overgroup that is wanted.
const TRIES: usize = 6;
/// The ticks for each point: of a generator that is matched, of a product, and of a coset's element.
const MATCH_TICKS: usize = 12;
const PRODUCT_TICKS: usize = 30;
const COSET_TICKS: usize = 1;

/// A cyclic group of prime order on the first `moved` of `n` points, which leaves few of those fixed.
pub(super) fn cyclic(
    work: &mut Work,
    n: usize,
    moved: usize,
    most_fixed: usize,
) -> Option<Symmetry> {
    let primes = (2..=moved).filter(|&p| prime_of(p) == Some(p) && n - moved / p * p <= most_fixed);
    let primes = Vec::from_iter(primes);
    // Small primes have by far the most groups above them.
    let weights = Vec::from_iter(primes.iter().map(|&prime| 1.0 / prime as f64));
    let prime = *primes.get(work.dice.weighted(&weights))?;
    let spare = (most_fixed - (n - moved / prime * prime)) / prime;
    let idle = if work.dice.one_in(3) { work.dice.between(0, spare) } else { 0 };
    let turned = (moved / prime).saturating_sub(idle).max(1) * prime;
    let image =
        |point| if point < turned { point - point % prime + (point + 1) % prime } else { point };
    Symmetry::generate(work, n, vec![(0..n).map(|point| image(point) as u8).collect()], MOST)
}

/// Up to `count` overgroups of different kinds that move only the points in `within`, in which no
/// new element fixes more than `most_fixed` points.
pub(super) fn above(
    work: &mut Work,
    group: &Symmetry,
    within: &[u8],
    (most_fixed, most_order): (usize, usize),
    count: usize,
) -> Vec<Symmetry> {
    if 2 * group.order() > most_order {
        return Vec::new();
    }
    let (n, mut kinds, mut larger) = (group.degree(), Set::default(), Vec::new());
    let colours = &group.colouring(work).colours;
    let normalisers = Vec::from_iter(
        (0..NORMALISERS.min(count)).filter_map(|_| normaliser(work, group, colours, within)),
    );
    let mut product = identity(n);
    for _ in 0..TRIES * count {
        let Some(factor) = normalisers.get(work.dice.below(normalisers.len())) else { break };
        product = then(&product, factor);
        work.charge((PRODUCT_TICKS * n) as u64);
        let Some((step, prime)) = of_prime_index(&mut work.dice, group, &product) else { continue };
        let kind = (prime * group.order() <= most_order)
            .then(|| coset_kind(work, group, &step, most_fixed));
        if kind.flatten().is_some_and(|kind| kinds.insert(kind)) {
            let generators = group.generators.iter().cloned().chain([step]).collect();
            larger.extend(Symmetry::generate(work, n, generators, most_order));
        }
        if larger.len() == count {
            break;
        }
    }
    larger
}

/// A power of `element` that lies outside the group, and the prime power of it that lies within.
fn of_prime_index(
    dice: &mut Dice,
    group: &Symmetry,
    element: &[u8],
) -> Option<(Permutation, usize)> {
    let whole = order(element);
    let primes = (2..=element.len()).filter(|&p| whole.is_multiple_of(p) && prime_of(p) == Some(p));
    let (prime, mut rest) = (dice.pick(&Vec::from_iter(primes))?, whole);
    while rest.is_multiple_of(prime) {
        rest /= prime;
    }
    let powers = std::iter::successors(Some(power(element, rest)), |x| Some(power(x, prime)));
    powers.take_while(|x| !group.elements.contains(x)).last().map(|step| (step, prime))
}

/// A rough hash of the coset of `step`. `None` if one of its elements fixes too many points.
fn coset_kind(work: &mut Work, group: &Symmetry, step: &[u8], most_fixed: usize) -> Option<u64> {
    // An element followed by the inverse of `step` fixes the points on which the two agree.
    let agree = |element: &Permutation| element.iter().zip(step).filter(|(a, b)| a == b).count();
    let mut kind = 0u64;
    for element in &group.elements {
        work.charge((COSET_TICKS * step.len() / 2) as u64);
        let fixed = Some(agree(element)).filter(|&fixed| fixed <= most_fixed)?;
        kind = kind.wrapping_add(mix(fixed as u64, 0));
    }
    for element in &group.elements {
        let squared = |point: usize| {
            let once = |point: usize| usize::from(step[usize::from(element[point])]);
            once(once(point)) == point
        };
        kind = kind.wrapping_add(mix((0..step.len()).filter(|&p| squared(p)).count() as u64, 1));
    }
    work.charge((COSET_TICKS * step.len() * group.order()) as u64);
    Some(kind)
}

/// A random permutation of the points in `within` that normalises the group: it takes each
/// generator to an element of the same colour. At worst it centralises the group.
fn normaliser(
    work: &mut Work,
    group: &Symmetry,
    colours: &[u64],
    within: &[u8],
) -> Option<Permutation> {
    let own = Vec::from_iter(group.next.iter().take(group.generators.len()).map(|&at| at as usize));
    let times_own = Vec::from_iter(own.iter().map(|&at| group.multiplier(at)));
    'start: for _ in 0..STARTS {
        let (mut images, mut times, mut found) = (Vec::new(), Vec::<Multiplier>::new(), None);
        for &generator in &own {
            let suits = |&image: &usize| {
                let product = |times: &Multiplier, at: usize| colours[times.0[at] as usize];
                colours[image] == colours[generator]
                    && (times.iter().zip(&times_own))
                        .all(|(new, old)| product(new, image) == product(old, generator))
            };
            let mut candidates = Vec::from_iter((0..group.order()).filter(suits));
            work.charge(4 * group.order() as u64);
            work.dice.shuffle(&mut candidates);
            found = candidates.into_iter().take(IMAGES).find_map(|image| {
                images.push(image);
                conjugator(work, group, &images, within).or_else(|| images.pop().and(None))
            });
            match images.last().filter(|_| found.is_some()) {
                Some(&image) => times.push(group.multiplier(image)),
                None => continue 'start,
            }
        }
        return found;
    }
    conjugator(work, group, &own, within)
}

/// A random permutation of the points in `within` that takes the first generators to these elements.
fn conjugator(
    work: &mut Work,
    group: &Symmetry,
    images: &[usize],
    within: &[u8],
) -> Option<Permutation> {
    let pairs =
        Vec::from_iter(group.generators.iter().zip(images.iter().map(|&at| &group.elements[at])));
    let (mut map, mut free, mut taken) =
        (identity(group.degree()), within.to_vec(), [false; MOST_POINTS]);
    within.iter().for_each(|&point| map[usize::from(point)] = UNSET);
    work.dice.shuffle(&mut free);
    work.charge((MATCH_TICKS * within.len() * pairs.len()) as u64);
    let mut orbit = Vec::with_capacity(within.len());
    for &start in within {
        if map[usize::from(start)] != UNSET {
            continue;
        }
        // Where one point goes decides its whole orbit. Orbits that match are alike, so no choice
        // need be taken back later.
        let mut extends = |&target: &u8| {
            let mut send = |from: u8, to: u8, orbit: &mut Vec<u8>| match map[usize::from(from)] {
                UNSET if !taken[usize::from(to)] => {
                    (map[usize::from(from)], taken[usize::from(to)]) = (to, true);
                    orbit.push(from);
                    Some(to)
                }
                known => (known == to).then_some(to),
            };
            orbit.clear();
            let (mut queue, mut done) = ([(start, target); MOST_POINTS], 0);
            let mut fits = send(start, target, &mut orbit).is_some();
            while fits && done < orbit.len() {
                let (from, to) = queue[done];
                for (old, new) in &pairs {
                    let (pair, known) =
                        ((old[usize::from(from)], new[usize::from(to)]), orbit.len());
                    fits = fits && send(pair.0, pair.1, &mut orbit).is_some();
                    if orbit.len() > known {
                        queue[known] = pair;
                    }
                }
                done += 1;
            }
            for &point in orbit.iter().filter(|_| !fits) {
                taken[usize::from(std::mem::replace(&mut map[usize::from(point)], UNSET))] = false;
            }
            fits
        };
        free.iter().find(|target| extends(target))?;
    }
    Some(map)
}
