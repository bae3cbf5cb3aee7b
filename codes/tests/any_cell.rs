//! Bounds for cells that no table lists.

use cwc_codes::Cell;
use cwc_codes::lower::Carried;
use cwc_codes::reference::{built_in, johnson_from_table};
use cwc_codes::upper::{delsarte, johnson};
use num_bigint::BigInt;

fn cell(text: &str) -> Cell {
    text.parse().unwrap()
}

fn choose(n: u32, k: u32) -> BigInt {
    (0..k).fold(BigInt::from(1), |count, i| count * n.saturating_sub(i) / (i + 1))
}

/// Whether the multipliers show that no code has more than `bound` words. It takes the Eberlein
/// polynomials from their defining sums, and shares nothing with the solver.
fn certifies(cell: Cell, multipliers: &[BigInt], bound: u128) -> bool {
    let (n, w, total) = (cell.n(), cell.w(), multipliers.iter().sum::<BigInt>());
    let eberlein = |i: u32, k: u32| -> BigInt {
        let term = |j| choose(k, j) * choose(w - k, i - j) * choose(n - w - k, i - j);
        (0..=i).map(|j| if j % 2 == 0 { term(j) } else { -term(j) }).sum()
    };
    let holds = |i: u32| {
        let slack = -(1..).zip(multipliers).map(|(k, y)| y * eberlein(i, k)).sum::<BigInt>();
        slack * bound > &total * choose(w, i) * choose(n - w, i)
    };
    multipliers.iter().all(|y| *y >= BigInt::ZERO) && (cell.d() / 2..=w).all(holds)
}

#[test]
fn delsartes_bound_has_its_known_values_and_a_certificate_for_just_that() {
    let known = [
        ("24,8,12", 2576),
        ("23,8,7", 253),
        ("64,24,32", 226_717),
        ("64,28,28", 2070),
        ("128,56,56", 46_684),
    ];
    for (text, bound) in known {
        let certificate = delsarte(cell(text)).unwrap();
        assert_eq!(certificate.bound, bound, "{text}");
        assert!(certifies(cell(text), &certificate.multipliers, bound), "{text}");
        assert!(!certifies(cell(text), &certificate.multipliers, bound - 1), "{text}");
    }
    assert_eq!(delsarte(cell("20,10,5")), None);
}

#[test]
fn no_upper_bound_is_below_a_published_size() {
    for figure in built_in() {
        let (cell, least) = (figure.cell, figure.lower.unwrap_or(0).into());
        assert!((least..=johnson(cell)).contains(&johnson_from_table(cell).0), "{cell}");
        assert!(cell.w() > 8 || delsarte(cell).is_none_or(|own| own.bound >= least), "{cell}");
    }
    assert_eq!((johnson(cell("37,10,7")), johnson_from_table(cell("37,10,7")).0), (222, 195));
}

#[test]
fn a_bound_is_carried_to_other_cells_with_its_chain() {
    let carried = Carried::new([(cell("24,8,8"), 759), (cell("26,8,8"), 760)].into_iter(), 6);
    let sizes = ["23,8,7", "23,8,8", "21,8,5", "26,8,9", "26,8,8", "24,6,8", "24,4,8", "24,10,8"];
    let expected = [Some(253), Some(506), Some(21), Some(759), Some(760), Some(759), None, None];
    assert_eq!(sizes.map(|text| carried.size(cell(text))), expected);
    let chain = "A(21,8,5) >= 21 by shortening, then A(21,6,5) >= 21 by lowering the distance";
    let (root, steps) = carried.chain(cell("21,6,5"));
    assert!(
        root == cell("24,8,8") && steps.len() == chain.len() && steps.contains(">= 21"),
        "{steps}"
    );
    assert_eq!(carried.chain(cell("26,8,8")), (cell("26,8,8"), String::new()));
}
