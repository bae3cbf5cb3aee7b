//! The best translates of the Preparata and Goethals codes, which are linear over Z4 (Hammons,
//! Kumar, Calderbank, Sloane and Solé 1994).
//!
//! For odd m there are 2^m coordinates in Z4, one for 0 and one for each power of a root of unity ξ
//! in the Galois ring. The checks are 1 and ξ^i, and for distance 8 also 2ξ^(3i).

use cwc_codes::Word;

use super::class::{LargestClass, sizes};
use super::offer::{Offer, cells};
use crate::algebra::abelian::Abelian;
use crate::algebra::field::Field;
use crate::base::space::Space;
use crate::engines::classes::Checksum;
use crate::work::Work;

/// The odd m that give a length of at most 128. The first is the Nordstrom–Robinson code.
const DEGREES: [usize; 2] = [3, 5];
/// The two bits that the Gray map gives 1, 2 and 3.
const GRAY: [Word; 3] = [0b01, 0b11, 0b10];
/// The code itself can have a quarter more light words than a mean translate.
const UNEVEN: f64 = 0.5;

pub(super) fn offers(wanted: Space) -> Vec<Offer> {
    let (goethals, name) = match wanted.half() {
        3 => (false, "Preparata code of length {} (Preparata 1968)"),
        4 => (true, "Goethals code of length {} (Goethals 1974)"),
        _ => return Vec::new(),
    };
    let offer = |degree: usize, space: Space| {
        let moduli = [vec![4; degree + 1], vec![2; if goethals { degree } else { 0 }]];
        let group = Abelian::new(moduli.concat());
        let name = name.replace("{}", &(2 << degree).to_string());
        let name = format!(
            "the words of weight {} in the best translate of the Z4-linear {name}",
            space.w
        );
        // The first check has the parity of the weight, so half the classes are empty.
        let sizes = sizes(space, group.order() as f64 / 2.0, UNEVEN);
        let make = move |_: &mut Work| Ok(checksum(group.clone(), degree, space));
        Offer::new(wanted, space, sizes, LargestClass::new(space, name, make))
    };
    let members =
        |degree| cells(wanted, 2u32 << degree).into_iter().map(move |space| (degree, space));
    DEGREES.into_iter().flat_map(members).map(|(degree, space)| offer(degree, space)).collect()
}

/// For each coordinate: 1, a power of ξ over Z4, and its cube over Z2.
pub(super) fn columns(degree: usize) -> Vec<Vec<usize>> {
    let Some(field) = Field::new(1 << degree) else { return Vec::new() };
    let (rule, mut power) = (lifted(&field, degree), vec![0; degree]);
    let mut columns = vec![[vec![1], vec![0; 2 * degree]].concat()];
    power[0] = 1;
    for exponent in 0..field.q - 1 {
        let cube = (0..degree).map(|bit| field.exp(3 * exponent) >> bit & 1);
        columns.push([1].into_iter().chain(power.iter().copied()).chain(cube).collect());
        power.rotate_right(1);
        let top = std::mem::take(&mut power[0]);
        power.iter_mut().zip(&rule).for_each(|(digit, rule)| *digit = (*digit + top * rule) % 4);
    }
    columns
}

fn checksum(group: Abelian, degree: usize, space: Space) -> Option<Checksum> {
    let columns = columns(degree);
    let section = |(place, column): (usize, &Vec<usize>)| {
        let choice = |(bits, symbol): (Word, usize)| {
            (bits << (2 * place), group.element(column.iter().map(|digit| digit * symbol)))
        };
        GRAY.into_iter()
            .zip(1..)
            .map(choice)
            .filter(|(bits, _)| bits & !space.mask() == 0)
            .collect()
    };
    let sections =
        columns.iter().enumerate().take(space.n.div_ceil(2) as usize).map(section).collect();
    Some(Checksum { group, sections })
}

/// ξ^m in lower powers. Graeffe's method lifts the field's polynomial f to Z4: h(x²) = −f(x)f(−x).
fn lifted(field: &Field, degree: usize) -> Vec<usize> {
    let binary = |k: usize| ((field.exp(degree) | field.q) >> k & 1) as i32;
    let term = |k: usize, i: usize| {
        binary(i) * binary(2 * k - i) * if i.is_multiple_of(2) { 1 } else { -1 }
    };
    (0..degree)
        .map(|k| (0..=2 * k).map(|i| term(k, i)).sum::<i32>().rem_euclid(4) as usize)
        .collect()
}
