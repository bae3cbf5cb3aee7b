//! The built-in codes, and the bounds of cells that no table lists.

use serde_json::Value;

use crate::desk::{Desk, ends, has};

/// What a command prints with the atlas, and its remarks.
fn run(desk: &Desk, status: i32, line: &str) -> (String, String) {
    let printed = ends(status, desk.command(line).env_remove("CWC_NO_ATLAS"));
    (printed.out, printed.err)
}

fn json(desk: &Desk, line: &str) -> Value {
    serde_json::from_str(&run(desk, 0, line).0).unwrap()
}

#[test]
fn its_codes_need_no_database_and_are_nobodys_records() {
    let desk = Desk::new();
    let shown = json(&desk, "show 34 8 8 --json");
    assert!(shown["size"].as_u64() >= Some(2025) && shown["lower"] == shown["size"]);
    assert_eq!(
        [&shown["standing"], &shown["descent"], &shown["lower_source"]],
        ["atlas", "atlas", "verified: the atlas"]
    );
    let (words, remarks) = run(&desk, 0, "export 34 8 8");
    assert_eq!(words.lines().count(), shown["size"]);
    has(&remarks, "taken from cwc's atlas");
    has(&run(&desk, 0, "kissing --n 34").0, "a record");
    assert_eq!(json(&desk, "bounds --records --format json"), Value::Array(vec![]));
    assert!(json(&desk, "show 34 8 8 --json --no-atlas")["size"].is_null());
    assert!(!desk.path("cwc.db").exists());
}

#[test]
fn a_search_starts_from_it_and_claims_nothing_of_it() {
    let desk = Desk::new();
    desk.put("hook", "#!/bin/sh\ncat >> fired\n");
    std::fs::set_permissions(
        desk.path("hook"),
        std::os::unix::fs::PermissionsExt::from_mode(0o755),
    )
    .unwrap();
    let line = "search 34 8 8 --ticks 20M --strategy direct --threads 1 --on-record-command ./hook";
    has(&run(&desk, 0, line).0, "from the atlas");
    assert!(!desk.path("fired").exists());
    has(&run(&desk, 0, "campaign show 1").0, "0 of 1 cells gained, 0 above");
    has(&run(&desk, 2, "export --records --out sent").1, "nothing to send");
    // The copy that the database now holds is still no find.
    assert_eq!(desk.json("show 34 8 8 --json")["standing"], "atlas");
    desk.run("check");
}

#[test]
fn folding_takes_only_better_codes_that_owe_nothing_to_an_import() {
    let desk = Desk::new();
    desk.put("atlas/README.md", "\n| trial | A test |\n")
        .put("atlas/index.csv", "")
        .put("atlas/codes/none", "");
    desk.put("records/README.md", "# Records\n")
        .put("records/a9.4.3.1.gz", "")
        .put("fano", crate::desk::FANO);
    desk.run("import fano");
    desk.run("search 19 6 4 --time 1h --threads 1");
    has(&ends(2, &mut desk.command("atlas fold --run other")).err, "describe the run");
    has(&desk.run("atlas fold --run trial").out, "and 0 records");
    let index = desk.text("atlas/index.csv");
    assert!(index.contains("\n19,6,4,25,") && !index.contains("\n7,4,3,"), "{index}");
    assert!(desk.path("atlas/codes/19.6.4").exists() && !desk.path("records/a9.4.3.1.gz").exists());
    has(&desk.run("atlas fold --run trial").out, "0 cells raised");
}

#[test]
fn any_cell_has_bounds_that_say_what_they_rest_on() {
    let desk = Desk::new();
    let show = |cell: &str| desk.json(&format!("show {cell} --json"));
    let (carried, counted, proved) = (show("39,8,9"), show("48,12,16"), show("64,24,32"));
    assert!(carried["lower"].as_u64() >= Some(3088) && carried["size"].is_null());
    has(carried["lower_source"].as_str().unwrap(), "ed: ");
    assert_eq!(counted["lower"], 535_095);
    has(
        counted["lower_source"].as_str().unwrap(),
        "counted: the words of weight 16 in an extended cyclic [48,24]",
    );
    assert_eq!(
        (&proved["upper"], proved["upper_certificate"].as_array().unwrap().len()),
        (&226_717.into(), 32)
    );
    has(&desk.run("show 29 8 9").out, "A(29,8,9) <= 5589, by Johnson, from A(27,8,9)");
}

#[test]
fn a_query_for_open_cells_makes_a_campaign() {
    let desk = Desk::new();
    let query = "bounds --open --sort gap --top 3 --n 20..24 --d 8";
    let rows = desk.json(&format!("{query} --format json"));
    let gaps =
        Vec::from_iter(rows.as_array().unwrap().iter().map(|row| row["gap"].as_f64().unwrap()));
    assert!(gaps.len() == 3 && gaps.is_sorted_by(|a, b| a >= b) && gaps[2] > 0.0, "{gaps:?}");
    desk.put("cells.csv", desk.run(&format!("{query} --format csv")).out);
    desk.run("campaign run cells.csv --ticks 50M --threads 1");
    assert_eq!(desk.json("campaign show 1 --json")["cells"].as_array().unwrap().len(), 3);
    let spent = desk.json("bounds --sort cpu --format json");
    assert!(spent.as_array().unwrap().last().unwrap()["cpu_seconds"].as_f64() > Some(0.0));
    has(&desk.run("bounds --all --format grid --upper --n 22 --d 8").out, "..");
}

#[test]
fn a_find_in_an_unlisted_cell_is_published_only_above_every_bound() {
    let desk = Desk::new();
    desk.run("search 36 16 12 --strategy orbit --ticks 300M --threads 1 --seed 1");
    desk.run("search 64 28 28 --strategy root --ticks 500M --threads 1 --seed 1");
    ends(2, &mut desk.command("export --records --out sent --n 36"));
    desk.run("export --records --unlisted --out sent --n 36,64 --w 12,28");
    let note = desk.text("sent/README.txt");
    assert!(
        note.contains("A(36,16,12) >=")
            && note.contains("Unlisted")
            && !note.contains("A(64,28,28)"),
        "{note}"
    );
}
