use serde_json::json;

use crate::desk::{Desk, FANO, bits, ends, hamming, has};

/// A(7,4,3) is optimal, A(16,4,6) a record, A(15,4,5) below its reference, A(15,4,6) a tie.
pub fn stocked() -> Desk {
    let desk = Desk::new();
    desk.put("fano", FANO).put("code", bits(16, hamming(16, 6))).run("import fano code");
    let known = "n,d,w,lower,upper,source,date\n\
        16,4,6,440,728,old,1990\n\
        16,4,6,400,700,new,2020\n\
        15,4,5,242,,\"=cmd|x, \\input{y} 5%\",2014\n\
        15,4,6,280,,old,1990\n\
        20,4,5,874,,old,1990\n";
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
    let table = "cell       prior  ours  gain  upper  standing  reference\n\
                 A(16,4,6)    440   448    +8    700  record    old, 1990\n";
    assert_eq!(desk.run("bounds --records").out, table);
    let standing =
        |filter| desk.json(&format!("bounds --format json {filter}"))[0]["standing"].clone();
    let filters = ["--n 7 --w 3", "--n 15 --w 5", "--n 14..15 --w 6", "--n 17", "--n 20 --all"];
    assert_eq!(filters.map(standing), ["optimal", "below", "tie", "unlisted", "missing"]);
}

#[test]
fn the_grid_has_a_row_for_each_length() {
    let grid = stocked().run("bounds --n 15,16,20 --d 4 --all --format grid").out;
    let rows: Vec<Vec<_>> = grid.lines().map(|row| row.split_whitespace().collect()).collect();
    assert_eq!(
        rows[1..5],
        [&["n\\w", "5", "6"][..], &["15", "168<", "280="], &["16", "448*"], &["20", "(874)"]]
    );
}

#[test]
fn a_source_stays_text() {
    let desk = stocked();
    has(&desk.run("bounds --format csv").out, ",\"'=cmd|x, \\input{y} 5%\",2014,");
    let escaped = "=cmd\\textbar{}x, \\textbackslash{}input\\{y\\} 5\\%, 2014 \\\\\n";
    has(&desk.run("bounds --format latex").out, escaped);
}

#[test]
fn one_bad_row_loads_nothing() {
    let desk = Desk::new();
    desk.put("bad.csv", "n,d,w,size\n7,4,3,7\n8,4,4,many\n");
    has(&ends(2, &mut desk.command("reference load bad.csv --date 2026")).err, "bad.csv: line 3");
    assert_eq!(desk.json("bounds --all --d 4 --format json"), json!([]));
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
    assert_eq!(bound("kissing --n 32 --references --format json"), 346_432);
    assert!(bound("kissing --n 32 --format json").as_u64() < Some(140_000));
    desk.put("code", bits(16, hamming(16, 4))).run("import code --credit Hamming");
    let text = desk.run("kissing --n 16").out;
    has(&text, "tau(16) >= 4320");
    has(&text, ", Hamming");
}
