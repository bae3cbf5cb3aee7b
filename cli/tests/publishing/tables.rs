use serde_json::json;

use crate::desk::{Desk, FANO, bits, ends, hamming, has, stretched};

/// A(7,4,3) is optimal, A(80,20,30) a record, A(79,20,29) below its reference, A(79,20,30) a tie.
pub fn stocked() -> Desk {
    let desk = Desk::new();
    desk.put("fano", FANO)
        .put("code", stretched(&bits(16, hamming(16, 6))))
        .run("import fano code");
    let known = "n,d,w,lower,upper,source,date\n\
        80,20,30,440,728,old,1990\n\
        80,20,30,400,700,new,2020\n\
        79,20,29,242,,\"=cmd|x, \\input{y} 5%\",2014\n\
        79,20,30,280,,old,1990\n\
        90,20,29,874,,old,1990\n";
    assert_eq!(
        desk.put("known.csv", known).run("reference load known.csv").out,
        "5 references, 5 new\n"
    );
    desk
}

#[test]
fn the_stronger_figures_stand() {
    let desk = stocked();
    assert_eq!(desk.run("reference load known.csv").out, "5 references, 0 new\n");
    let table = "cell         prior  ours  gain  upper  standing  reference  origin\n\
                 A(80,20,30)    440   448    +8    700  record    old, 1990  imported\n";
    assert_eq!(desk.run("bounds --records").out, table);
    let standing =
        |filter| desk.json(&format!("bounds --format json {filter}"))[0]["standing"].clone();
    let filters =
        ["--n 7 --w 3", "--n 79 --w 29", "--n 78..79 --w 30", "--n 81", "--n 90 --d 20 --all"];
    assert_eq!(filters.map(standing), ["optimal", "below", "tie", "unlisted", "missing"]);
}

#[test]
fn the_grid_has_a_row_for_each_length() {
    let grid = stocked().run("bounds --n 79,80,90 --d 20 --all --format grid").out;
    let rows: Vec<Vec<_>> = grid.lines().map(|row| row.split_whitespace().collect()).collect();
    assert_eq!(
        rows[1..5],
        [&["n\\w", "29", "30"][..], &["79", "(242)", "280="], &["80", "448*"], &["90", "(874)"]]
    );
}

#[test]
fn every_record_comes_with_the_date_of_its_reference_and_a_warning_if_that_is_old() {
    let desk = stocked();
    let layouts = ["table", "grid", "csv", "json", "latex"];
    let tables = layouts.map(|layout| format!("bounds --records --format {layout}"));
    desk.put("cells", "80 20 30").run("campaign submit cells");
    for line in tables.iter().map(String::as_str).chain(["show 80 20 30", "campaign show 1"]) {
        let printed = desk.run(line);
        has(&printed.out, "1990");
        has(&printed.err, "for 1 record, the reference is over 30 days old, from 1990");
    }
    assert_eq!(desk.run("show 79 20 30").err, "");
}

#[test]
fn a_record_that_meets_the_upper_bound_is_called_optimal() {
    let desk = Desk::new();
    desk.put("code", include_bytes!("../../../records/a40.10.6.46.gz")).run("import code");
    has(&desk.run("show 40 10 6").out, "A(40,10,6) = 46, verified: record, optimal");
    has(&desk.run("bounds --records").out, "record, optimal");
    assert_eq!(desk.json("show 40 10 6 --json")["optimal"], true);
    has(&desk.run("search 40 10 6").out, "= 46, which is optimal, above the reference 45 (");
    desk.run("export --records --out send");
    has(&desk.text("send/README.txt"), "so A(40,10,6) = 46.");
}

#[test]
fn a_source_stays_text() {
    let desk = stocked();
    has(&desk.run("bounds --format csv").out, ",\"'=cmd|x, \\input{y} 5%\",2014,");
    let escaped = "=cmd\\textbar{}x, \\textbackslash{}input\\{y\\} 5\\%, 2014 & derived \\\\\n";
    has(&desk.run("bounds --format latex").out, escaped);
}

#[test]
fn one_bad_row_loads_nothing() {
    let desk = Desk::new();
    desk.put("bad.csv", "n,d,w,size\n7,4,3,7\n8,4,4,many\n");
    has(&ends(2, &mut desk.command("reference load bad.csv --date 2026")).err, "bad.csv: line 3");
    assert_eq!(desk.json("reference list --json"), json!([]));
}

#[test]
fn show_gives_history_and_ancestry_with_the_job() {
    let desk = Desk::new();
    desk.put("a13.4.3.2", "7\n56\n").run("import a13.4.3.2");
    desk.run("search 13 4 3 --target 22 --threads 1 --seed 1 --strategy direct --finder Ada");
    let report = desk.json("show 13 4 3 --json");
    let [history, ancestry] = ["history", "ancestry"].map(|key| report[key].as_array().unwrap());
    assert_eq!(history[0]["source"], "a13.4.3.2");
    assert_eq!((ancestry.last(), ancestry.first()), (history.first(), history.last()));
    let found = ancestry.iter().find(|code| code["method"] == "search").unwrap();
    assert_eq!([&found["credit"], &found["strategy"]], ["Ada", "direct"]);
    assert!(found["seed"].is_u64() && found["cpu_seconds"].is_f64());
    has(&desk.run("show 13 4 3").out, "s of CPU, by Ada");
}

#[test]
fn kissing_counts_a_reference_only_when_asked() {
    let desk = Desk::new();
    let bound = |line| desk.json(line)[0]["bound"].clone();
    assert_eq!(bound("kissing --n 32 --references --format json"), 352_320);
    assert!(bound("kissing --n 32 --format json").as_u64() < Some(140_000));
    has(&desk.run("kissing --n 32 --references").out, "672 below the reference 352992");
    desk.put("code", bits(16, hamming(16, 4))).run("import code --credit Hamming");
    let text = desk.run("kissing --n 16").out;
    has(&text, "tau(16) >= 4320");
    has(&text, ", Hamming");
}
