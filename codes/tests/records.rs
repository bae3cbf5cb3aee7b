//! The codes in `records/` are what their table says.

use std::fs;
use std::path::Path;

use cwc_codes::kissing::{Factor, Published, best_chain, total};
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
        assert_eq!(figures().filter_map(|f| f.lower).max(), Some(reference as u64), "{row}");
        let upper =
            figures().filter_map(|f| f.upper).map(u128::from).fold(johnson(cell), u128::min);
        assert_eq!(table.contains(&format!("**{cell} = {size}**")), size as u128 == upper, "{row}");
    }
    assert!(!rows.is_empty());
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
        let (bound, reference) = (total(&best_chain(n, known)), Published::of(n).unwrap().bound);
        let row = format!("| {n} | {bound} | {reference} |");
        assert_eq!(table.contains(&row), bound > reference, "{row}");
    }
}
