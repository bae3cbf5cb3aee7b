//! Orbits of points, and elements that fix a point.

use super::colouring::mix;
use crate::Word;
use crate::group::{inverse, points, then};

/// So many random elements nearly always have the orbits of the group that they come from.
const SAMPLES: usize = 8;

/// The orbit of a point, as a set.
pub(super) fn orbit(point: u8, generators: &[Vec<u8>]) -> Word {
    let (mut orbit, mut waiting): (Word, _) = (1 << point, vec![point]);
    while let Some(point) = waiting.pop() {
        for image in generators.iter().map(|images| images[usize::from(point)]) {
            if orbit >> image & 1 == 0 {
                orbit |= 1 << image;
                waiting.push(image);
            }
        }
    }
    orbit
}

pub fn point_orbits(n: u32, generators: &[Vec<u8>]) -> Vec<Vec<u8>> {
    let orbits = (0..n as u8).map(|point| (point, orbit(point, generators)));
    let firsts = orbits.filter(|&(point, orbit)| orbit.trailing_zeros() == u32::from(point));
    firsts.map(|(_, orbit)| points(orbit).map(|point| point as u8).collect()).collect()
}

/// Some elements of the group that fix `point`. Too few only make a search prune less.
pub(super) fn fixing(point: u8, generators: &[Vec<u8>]) -> Vec<Vec<u8>> {
    let Some(n) = generators.first().map(Vec::len) else { return Vec::new() };
    let identity: Vec<u8> = (0..n).map(|point| point as u8).collect();
    let mut reaching = vec![None; n];
    let mut waiting = vec![identity.clone()];
    while let Some(element) = waiting.pop() {
        let image = usize::from(element[usize::from(point)]);
        if reaching[image].is_none() {
            let leads_on = |images: &&Vec<u8>| reaching[usize::from(images[image])].is_none();
            waiting.extend(generators.iter().filter(leads_on).map(|images| then(&element, images)));
            reaching[image] = Some(element);
        }
    }
    let (mut element, mut random) = (identity.clone(), u64::from(point));
    let sample = |_| {
        for images in generators.iter().chain(generators) {
            random = mix(random);
            if random & 1 == 1 {
                element = then(&element, images);
            }
        }
        let back = inverse(reaching[usize::from(element[usize::from(point)])].as_ref()?);
        Some(then(&element, &back)).filter(|fixing| *fixing != identity)
    };
    (0..SAMPLES).filter_map(sample).collect()
}
