//! `cwc codebook`

use serde_json::Value;

use crate::desk::{Desk, Printed, ends, has};

const SHAPE: &str = "--weight 4 --distance 4";

fn run(desk: &Desk, status: i32, line: &str) -> Printed {
    ends(status, desk.command(&format!("codebook {line}")).env_remove("CWC_NO_ATLAS"))
}

fn json(desk: &Desk, line: &str) -> Value {
    serde_json::from_str(&run(desk, 0, &format!("{line} --json")).out).unwrap()
}

fn figures(list: &Value) -> Vec<f64> {
    let mut figures =
        Vec::from_iter(list.as_array().unwrap().iter().map(|own| own.as_f64().unwrap()));
    figures.sort_by(f64::total_cmp);
    figures
}

#[test]
fn it_takes_the_fewest_bits_and_uses_them_evenly() {
    let desk = Desk::new();
    let said = run(&desk, 0, &format!("--size 130 --blanks 10 {SHAPE} --out a.csv")).out;
    has(&said, "140 words of weight 4 and distance 4 on 16 bits, which is the fewest");
    has(&desk.text("a.csv"), "\nBlank-10,Blank-10,");
    let counts = figures(&json(&desk, &format!("--size 400 {SHAPE} --out b.json"))["counts"]);
    assert!(counts.len() == 23 && counts[22] - counts[0] <= 2.0, "{counts:?}");
    has(&desk.run("verify a.csv").out, "A(16,4,4) >= 140, valid");
    has(&desk.run("verify b.json").out, "A(23,4,4) >= 400, valid");
    assert!(!desk.path("cwc.db").exists());
}

#[test]
fn it_searches_where_no_code_is_known() {
    let desk = Desk::new();
    assert_eq!(desk.json(&format!("codebook --size 140 {SHAPE} --json"))["n"], 16);
    let roomy = json(&desk, "--size 300 --weight 6 --distance 4 --length 100");
    assert_eq!(figures(&roomy["counts"]).iter().sum::<f64>(), 1800.0);
    assert_eq!(json(&desk, "--size 20 --weight 3 --distance 2")["n"], 6);
    assert_eq!(json(&desk, "--size 7 --weight 4 --distance 4")["n"], 7);
}

#[test]
fn abundances_even_out_the_loads() {
    let desk = Desk::new();
    let row = |gene: i32| format!("g{gene},{}\n", (f64::from(gene - 65) / 25.0).exp());
    desk.put("genes.csv", format!("name,abundance\n{}", String::from_iter((0..130).map(row))));
    let line = format!("--names genes.csv {SHAPE}");
    let loads = figures(&json(&desk, &line)["loads"]);
    assert!(loads.len() == 16 && loads[15] < 1.01 * loads[0], "{loads:?}");
    has(&run(&desk, 0, &line).err, "the heaviest bit is 0.");
    has(&run(&desk, 2, &format!("{line} --out genes.csv")).err, "one of the inputs");
}

#[test]
fn extending_keeps_every_row_under_its_own_columns() {
    let desk = Desk::new();
    let old =
        run(&desk, 0, &format!("--size 140 {SHAPE}")).out.replace("bit", "RS").replace("word", "g");
    desk.put("old.csv", &old).put("pairs", "RS1,bit17\n");
    let grown = run(&desk, 0, "--extend old.csv --size 200 --avoid pairs");
    has(&grown.err, "on 21 bits, which is the fewest");
    for (old, new) in old.lines().zip(grown.out.lines()) {
        let end =
            if old.starts_with("name") { ",bit17,bit18,bit19,bit20,bit21" } else { ",0,0,0,0,0" };
        assert_eq!(new, old.to_owned() + end);
    }
    let rows = Vec::from_iter(grown.out.lines().map(|row| Vec::from_iter(row.split(','))));
    assert!(rows.len() == 201 && rows.iter().all(|row| (row[2], row[18]) != ("1", "1")));
    has(
        &run(&desk, 2, "--extend old.csv --size 200 --length 20").err,
        "at most 190 at this length; 21 bits would do",
    );
    has(
        &run(&desk, 2, "--extend old.csv --size 150 --distance 6").err,
        "are at distance 4, under 6",
    );
    desk.put("short.csv", Vec::from_iter(old.lines().take(131)).join("\n"));
    assert_eq!(json(&desk, "--extend short.csv --blanks 10")["n"], 16);
}

#[test]
fn avoided_pairs_cost_only_their_own_words() {
    let desk = Desk::new();
    desk.put("pairs", "1 2\n3 4\n");
    let book = json(&desk, &format!("--size 126 {SHAPE} --avoid pairs"));
    assert_eq!(book["n"], 16);
    for word in book["rows"].as_array().unwrap().iter().map(|row| row["word"].as_str().unwrap()) {
        assert!(&word[..2] != "11" && &word[2..4] != "11", "{word}");
    }
}

#[test]
fn a_refusal_names_the_nearest_thing_that_can_be_done() {
    let desk = Desk::new();
    let refusal = |line: &str| run(&desk, 2, &format!("{line} --out a.csv")).err;
    has(
        &refusal(&format!("--size 141 {SHAPE} --length 16")),
        "at most 140 at this length; 17 bits would do",
    );
    has(&refusal("--size 125 --weight 5 --distance 6 --length 21"), "no proof rules out more");
    has(&refusal("--size 50 --weight 4 --distance 8"), "at most 32 on 128 bits");
    assert!(!desk.path("a.csv").exists());
}
