//! The codes in `records/` are what their table says.

use std::fs;
use std::path::Path;

use cwc_codes::{Cell, Hints, read};

#[test]
fn every_record_is_a_code_larger_than_its_reference() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../records");
    let table = fs::read_to_string(folder.join("README.md")).unwrap();
    let rows: Vec<&str> = table.lines().filter(|line| line.starts_with("| A(")).collect();
    for row in &rows {
        let fields: Vec<&str> = row.split('|').map(str::trim).collect();
        let cell: Cell = fields[1].parse().unwrap();
        let [size, reference] = [2, 3].map(|at| fields[at].parse::<usize>().unwrap());
        let path = folder.join(format!("a{}.{}.{}.{size}", cell.n(), cell.d(), cell.w()));
        let hints = Hints { path: Some(&path), ..Hints::default() };
        let code = read(&fs::read(&path).unwrap(), hints).unwrap().code;
        assert_eq!((code.cell(), code.size()), (cell, size));
        assert!(size > reference, "{row}");
    }
    assert!(!rows.is_empty());
    assert_eq!(fs::read_dir(&folder).unwrap().count(), rows.len() + 1, "a file has no row");
}
