use std::fs::File;

use serde_json::{Value, json};

use crate::desk::{Desk, FANO, bits, ends, hamming, has};

#[test]
fn verify_tells_invalid_from_unreadable_and_makes_no_database() {
    let desk = Desk::new();
    desk.put("good", FANO).put("a7.4.3.8", FANO).put("noise", [0x1F, 0x8B, 8, 0, 0]);
    let good = desk.run("verify good").out;
    assert_eq!(good, "good: A(7,4,3) >= 7, valid (orbit; n = 7, d = 4, w = 3 from the words)\n");
    let both = ends(1, &mut desk.command("verify --json a7.4.3.8 good"));
    assert_eq!(both.err, "error: a7.4.3.8: the name claims 8 words, but there are 7\n");
    let rows: Vec<Value> = both.out.lines().map(|line| line.parse().unwrap()).collect();
    assert_eq!([&rows[0]["valid"], &rows[1]["size"]], [&json!(false), &json!(7)]);
    has(&ends(2, &mut desk.command("verify noise")).err, "noise: this is not a text file");
    ends(1, desk.command("verify --cell 7,6,3 -").stdin(File::open(desk.path("good")).unwrap()));
    assert!(!desk.path("cwc.db").exists());
}

#[test]
fn a_bad_file_does_not_stop_the_rest_and_a_second_import_changes_nothing() {
    let desk = Desk::new();
    desk.put("in/a", "011\n111\n").put("in/d4/i7.3", FANO).put("in/README.md", "Some codes.");
    let first = ends(1, &mut desk.command("import in --credit Fano"));
    has(&first.err, "in/a: line 2: word 2 has weight 3, not 2");
    has(&first.err, "1 new code, 0 known, 1 refused");
    let state = || (desk.json("bounds --format json"), desk.json("show 7 4 3 --json"));
    let before = state();
    has(&desk.run("import in/d4 --credit Other").out, "already stored");
    assert_eq!(state(), before);
    assert_eq!([&before.1["credit"], &before.1["source"]], ["Fano", "in/d4/i7.3"]);
    assert_eq!(before.1["group_order"], "7");
}

#[test]
fn a_code_reaches_its_neighbours_and_no_further() {
    let desk = Desk::new();
    desk.put("heavy", bits(16, hamming(16, 12))).run("import heavy");
    let expected =
        ["14,4,3,28", "15,4,3,35", "15,4,4,105", "16,4,4,140", "17,4,4,140", "17,4,5,140"];
    assert_eq!(desk.sizes(), expected);
    has(&desk.run("show 15 4 3").out, "one-slice");
    assert_eq!(desk.run("export 16 4 12").out, desk.text("heavy"));
}

#[test]
fn consequences_go_on_where_they_meet_a_reference_or_pass_a_code() {
    let desk = Desk::new();
    desk.put("known.csv", "n,d,w,lower\n14,4,3,28\n14,4,4,91\n");
    desk.run("reference load known.csv --date 2026");
    desk.put("a19.4.4.1", "15\n").put("code", bits(16, hamming(16, 4)));
    desk.run("import a19.4.4.1 code");
    let sizes = desk.sizes().join(" ");
    has(&sizes, "14,4,3,28");
    has(&sizes, "19,4,4,140");
    assert!(!sizes.contains("14,4,4") && !sizes.contains("21,4,4"), "{sizes}");
}

#[test]
fn a_code_of_more_than_4_mib_goes_in_and_out() {
    let desk = Desk::new();
    // Sixteen bytes a word. At d = 2 there are no neighbours to wait for.
    let words = (0..1 << 19).map(|i: u128| i << 109 | (i ^ 0x7FFFF)).take(270_000);
    let text: String = words.map(|word| format!("{word:032X}\n")).collect();
    desk.put("big", format!("$BASE=16\n$N=128\n{text}")).run("import big");
    assert!(desk.run("export 128 2 19 --format hex").out.ends_with(&text));
}
