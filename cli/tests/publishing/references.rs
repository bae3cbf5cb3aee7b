use serde_json::Value;

use crate::desk::{Desk, bits, ends, hamming, has, stretched};

const HEADER: &str = "n,d,w,lower,upper\n";

/// Returns what it warns of.
fn load(desk: &Desk, source: &str, rows: &str) -> String {
    desk.put(source, format!("{HEADER}{rows}"))
        .run(&format!("reference load {source} --date 2020"))
        .err
}

fn range(desk: &Desk, cell: &str) -> [Value; 2] {
    let report = desk.json(&format!("show {cell} --json"));
    [report["reference"].clone(), report["upper"].clone()]
}

#[test]
fn the_best_published_is_known_without_a_database() {
    let desk = Desk::new();
    let shown = desk.run("show 40 8 7").out;
    has(&shown, "A(40,8,7) >= 1231, the best published (Brouwer's table, 2026-11-05)");
    assert_eq!(range(&desk, "21 6 5"), [110, 126]);
    assert_eq!(desk.json("reference list 32 8 8 --source echols-2026 --json")[0]["lower"], 1667);
    assert!(!desk.path("cwc.db").exists());
}

#[test]
fn a_source_is_replaced_added_to_and_removed() {
    let desk = Desk::new();
    let listed = || {
        let rows = desk.json("reference list --json");
        let lower = |row: &Value| row["lower"].as_u64().unwrap();
        rows.as_array().unwrap().iter().map(lower).collect::<Vec<_>>()
    };
    load(&desk, "mine", "21,6,5,121,\n22,6,5,133,\n");
    load(&desk, "other", "23,6,5,150,\n");
    desk.put("mine", format!("{HEADER}21,6,5,112,\n22,6,5,133,\n"));
    let said = desk.run("reference load mine --date 2020").out;
    assert_eq!(said, "2 references, 1 new, 1 earlier one removed\n");
    assert_eq!(range(&desk, "21 6 5"), [112, 126]);
    desk.put("mine", format!("{HEADER}24,6,5,170,\n")).run("reference load mine --date 2020 --add");
    assert_eq!(listed(), [112, 133, 150, 170]);

    assert_eq!(desk.run("reference remove mine A(21,6,16)").out, "1 reference removed\n");
    assert_eq!(range(&desk, "21 6 5"), [110, 126]);
    assert_eq!(desk.run("reference remove mine").out, "2 references removed\n");
    assert_eq!(listed(), [150]);
    has(&ends(2, &mut desk.command("reference remove echols-2026")).err, "built-in ones stay");
}

#[test]
fn a_figure_that_another_contradicts_is_reported_and_ignored() {
    let desk = Desk::new();
    for (rows, cause) in [
        ("21,6,5,,12", "A(21,6,5) <= 12 (typo, 2020) is ignored, since A(21,6,5) >= 110 ("),
        (
            "21,6,5,,112\n21,6,5,115,",
            "<= 112 (typo, 2020) is ignored, since A(21,6,5) >= 115 (typo",
        ),
        ("12,4,5,81,", "81 <= A(12,4,5) (typo, 2020) is ignored, since A(12,4,5) <= 80 ("),
        ("100,6,5,,50", "is ignored, since A(6"),
        ("120,20,20,,5", "is ignored, since A(120,20,20) >= 6 (disjoint words)"),
    ] {
        has(&load(&desk, "typo", rows), cause);
        has(&desk.run("reference list").out, "ignored, since");
        has(&desk.run("bounds").err, cause);
        assert_eq!(range(&desk, "21 6 5")[1], 126);
        assert_eq!(range(&desk, "12 4 5"), [80, 80]);
    }
    load(&desk, "typo", "21,6,5,,12");
    let searched = desk.run("search 21 6 5 --target 60 --time 1h --threads 1 --strategy direct");
    has(&searched.err, "is ignored");
    has(&searched.out, "A(21,6,5) >= ");
}

#[test]
fn a_verified_code_overrules_an_upper_bound() {
    let desk = Desk::new();
    assert_eq!(load(&desk, "typo", "80,20,20,100,120"), "");
    has(&ends(2, &mut desk.command("search 80 20 20 --target 141")).err, "<= 120 (typo, 2020)");
    desk.put("code", stretched(&bits(16, hamming(16, 4))));
    has(&desk.run("import code").err, ">= 140 contradicts the upper bound of typo");
    has(&desk.run("show 80 20 20").err, "since A(80,20,20) >= 140 (a verified code)");
    assert_eq!(desk.json("show 80 20 20 --json")["standing"], "unlisted");
    desk.put("cells", "cell,target\n80 20 20,141").run("campaign submit cells");
    assert!(desk.json("campaign show 1 --json")["cells"][0]["upper"].as_u64() > Some(141));
}
