//! The codes in `records/` are what their table says.

use std::fs;
use std::path::Path;

use cwc_codes::kissing::{Factor, Published, SIGN_CODES, best_chain, total};
use cwc_codes::reference::built_in;
use cwc_codes::upper::johnson;
use cwc_codes::{Cell, Hints, read};

#[test]
fn every_record_is_a_code_larger_than_its_reference() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../records");
    let table = fs::read_to_string(folder.join("README.md")).unwrap();
    let rows: Vec<&str> = table.lines().filter(|line| line.starts_with("| A(")).collect();
    let published = built_in();
    for row in &rows {
        let fields: Vec<&str> = row.split('|').map(str::trim).collect();
        let cell: Cell = fields[1].parse().unwrap();
        let [size, reference] = [2, 3].map(|at| fields[at].parse::<usize>().unwrap());
        let path = folder.join(format!("a{}.{}.{}.{size}.gz", cell.n(), cell.d(), cell.w()));
        let hints = Hints { path: Some(&path), ..Hints::default() };
        let code = read(&fs::read(&path).unwrap(), hints).unwrap().code;
        assert_eq!((code.cell(), code.size()), (cell, size));
        assert!(size > reference, "{row}");
        let figures = || published.iter().filter(|figure| figure.cell == cell);
        // Of equal figures the latest stands, as in `cwc bounds`.
        let best = figures().max_by_key(|figure| (figure.lower, figure.date)).unwrap();
        let cited = (Some(reference as u64), fields[4], fields[5]);
        assert_eq!(cited, (best.lower, &*best.source, &*best.date.to_string()), "{row}");
        let indexed = format!("\n{},{},{},{size},", cell.n(), cell.d(), cell.w());
        assert!(
            include_str!("../../atlas/index.csv").contains(&indexed),
            "not in the atlas: {row}"
        );
        let upper =
            figures().filter_map(|f| f.upper).map(u128::from).fold(johnson(cell), u128::min);
        assert_eq!(table.contains(&format!("**{cell} = {size}**")), size as u128 == upper, "{row}");
    }
    assert_eq!(fs::read_dir(&folder).unwrap().count(), rows.len() + 2, "a file has no row");
}

#[test]
fn the_kissing_numbers_follow_from_the_records_and_pass_their_references() {
    let table = include_str!("../../records/README.md");
    let known = |cell: Cell| {
        let row = table.lines().find(|line| line.starts_with(&format!("| {cell} |")))?;
        Some(Factor { size: row.split('|').nth(2)?.trim().parse().ok()?, source: String::new() })
    };
    for n in 32..=44 {
        let (chain, best) = (best_chain(n, known), Published::of(n).unwrap());
        let row = format!("| {n} | {} | {} | {} |", total(&chain), best.bound, best.source);
        let listed = table.lines().find(|line| line.starts_with(&format!("| {n} |")));
        assert_eq!(listed, (total(&chain) > best.bound).then_some(&*row));
        // Each sign code of a record is one that `signs.rs` builds, or a whole or even-weight one.
        for term in chain.iter().filter(|term| listed.is_some() && term.weight > 8) {
            let is_it = |&(length, distance, size, name): &(u32, u32, u64, &str)| {
                (length, size) == (term.weight, term.signs)
                    && 4 * distance >= length
                    && !name.contains("published")
            };
            assert!(SIGN_CODES.iter().any(is_it), "{term:?}");
        }
    }
}
