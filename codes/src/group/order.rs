//! The order of a permutation group, by the Schreier–Sims method.

type Permutation = Vec<u8>;

/// The subgroup that fixes every point before this level's.
#[derive(Clone)]
struct Level {
    generators: Vec<Permutation>,
    /// For each point of the orbit of this level's point, an element that takes it there.
    reaching: Vec<Option<Permutation>>,
}

pub(super) fn order(generators: &[Permutation]) -> u128 {
    let n = generators.first().map_or(0, Vec::len);
    let mut chain = vec![Level { generators: Vec::new(), reaching: vec![None; n] }; n];
    for (point, level) in chain.iter_mut().enumerate() {
        level.reaching[point] = Some((0..n as u8).collect());
    }
    let done = generators.iter().try_for_each(|element| add(&mut chain, 0, element.clone()));
    done.and_then(|()| size(&chain)).unwrap_or(u128::MAX)
}

fn size(chain: &[Level]) -> Option<u128> {
    let mut orbits = chain.iter().map(|level| level.reaching.iter().flatten().count() as u128);
    orbits.try_fold(1, u128::checked_mul)
}

/// Adds an element that fixes the points before `point`. `None` once the order is too large.
fn add(chain: &mut [Level], point: usize, element: Permutation) -> Option<()> {
    if contains(chain, point, &element) {
        return Some(());
    }
    size(chain)?;
    let level = &mut chain[point];
    let mut waiting: Vec<_> = level.reaching.iter().flatten().map(|r| then(r, &element)).collect();
    level.generators.push(element);
    let mut fixing = Vec::new();
    while let Some(element) = waiting.pop() {
        match &mut level.reaching[usize::from(element[point])] {
            Some(known) => fixing.push(then(&element, &inverse(known))),
            new => {
                waiting.extend(level.generators.iter().map(|generator| then(&element, generator)));
                *new = Some(element);
            }
        }
    }
    fixing.into_iter().try_for_each(|element| add(chain, point + 1, element))
}

fn contains(chain: &[Level], from: usize, element: &Permutation) -> bool {
    let mut element = element.clone();
    for (point, level) in chain.iter().enumerate().skip(from) {
        let image = usize::from(element[point]);
        match &level.reaching[image] {
            Some(_) if image == point => {}
            Some(known) => element = then(&element, &inverse(known)),
            None => return false,
        }
    }
    true
}

pub(crate) fn then(first: &[u8], second: &[u8]) -> Permutation {
    first.iter().map(|&point| second[usize::from(point)]).collect()
}

pub(crate) fn inverse(element: &[u8]) -> Permutation {
    let mut inverse = vec![0; element.len()];
    for (point, &image) in element.iter().enumerate() {
        inverse[usize::from(image)] = point as u8;
    }
    inverse
}
