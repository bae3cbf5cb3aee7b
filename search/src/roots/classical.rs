//! The classical designs as offers: inversive and projective spaces, and Hadamard matrices.

use super::offer::Offer;
use super::{Design, geometry, hadamard, symmetric};
use crate::algebra::field::prime_of;
use crate::algebra::permutation::MOST_POINTS;
use crate::base::bits::choose;
use crate::base::space::Space;

/// The ticks for one block, which is made as an image of another.
const BLOCK_TICKS: u64 = 200;

/// Every such design on at most 128 points. Most keep nothing in the wanted cell.
pub(super) fn offers(wanted: Space) -> Vec<Offer> {
    let mut offers = Vec::new();
    let mut offer = |(n, w, lambda): (usize, usize, u32),
                     size: Option<usize>,
                     name,
                     build: Box<dyn Fn() -> Option<Design>>| {
        let space = Space { n: n as u32, w: w as u32, lambda };
        let steiner = (choose(space.n, lambda + 1) / choose(space.w, lambda + 1)).round();
        let size = size.map_or(steiner, |size| size as f64);
        offers.push(Offer::formula(wanted, space, size, name, move |work| {
            work.spend(BLOCK_TICKS * size as u64)?;
            Ok(build().map_or_else(Vec::new, |design| design.blocks))
        }));
    };
    for q in (2..MOST_POINTS).filter(|&q| prime_of(q).is_some()) {
        for m in (2..).take_while(|&m| q.pow(m) < MOST_POINTS) {
            let (circle, affine) = (q + 1, q.pow(m));
            let name = format!("the inversive space S(3,{circle},{}) (Witt 1938)", affine + 1);
            offer((affine + 1, circle, 2), None, name, Box::new(move || geometry::inversive(q, m)));
            let points = (affine * q - 1) / (q - 1);
            if points <= MOST_POINTS {
                let name = format!("the lines of the projective space PG({m},{q}) (Singer 1938)");
                offer(
                    (points, circle, 1),
                    None,
                    name,
                    Box::new(move || geometry::projective(q, m + 1)),
                );
            }
            if points <= MOST_POINTS && m > 2 {
                let name =
                    format!("the hyperplanes of the projective space PG({m},{q}) (Singer 1938)");
                let shape = (points, points / q, (points / (q * q)) as u32);
                offer(shape, Some(points), name, Box::new(move || symmetric::hyperplanes(q, m)));
            }
        }
        if q % 4 == 1 && 2 * q < MOST_POINTS {
            let order = 2 * (q + 1);
            let name = format!("the Hadamard 3-design on {order} points (Paley 1933)");
            offer(
                (order, order / 2, order as u32 / 4),
                Some(2 * order - 2),
                name,
                Box::new(move || symmetric::conference(q)),
            );
        }
        if q % 4 == 3 {
            let order = q + 1;
            let name = format!("the Hadamard 3-design on {order} points (Paley 1933)");
            offer(
                (order, order / 2, order as u32 / 4),
                Some(2 * q),
                name,
                Box::new(move || hadamard::build(order)),
            );
        }
    }
    offers
}
