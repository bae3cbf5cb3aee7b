//! Editing campaigns, and merging databases.

use serde_json::Value;

use crate::home::{Home, eventually};

#[test]
fn a_running_campaign_takes_new_cells_targets_and_time() {
    let home = Home::new();
    home.write("cells", "28 8 6\n29 8 6\n");
    let _run = home.spawn("campaign run cells --time 1h --threads 1 --strategy plateau");
    let show = || serde_json::from_str::<Value>(&home.run("campaign show 1 --json").1).ok();
    let until = |what, test: fn(&Value) -> bool| eventually(what, || show().filter(test));
    let before = until("time in a cell", |now| now["cells"][0]["cpu_seconds"].as_f64() > Some(0.0));
    assert!(before["cells"][0]["seconds_since_gain"].is_u64());
    home.ok("campaign edit 1 --add 21,6,5 --target 60 --remove 29,8,6 --priority 3 --time 2h");
    let now = until("the new cell's target", |now| now["cells"][0]["left"] == 0);
    assert_eq!([&now["priority"], &now["cells"][0]["n"], &now["cells"][1]["n"]], [3, 21, 28]);
    assert!(now["wall_limit_seconds"] == 7200.0 && now["jobs"].as_u64() > before["jobs"].as_u64());
    home.fails("campaign edit 1 --remove 30,8,6", 2, "has no cell A(30,8,6)");
    home.fails("campaign edit 1 --target 9999", 2, "above the upper bound");
    home.fails("campaign edit 1 --remove 21,6,5 --remove 28,8,6", 2, "from 1 to");
    home.ok("campaign edit 1 --target 50");
    until("the end", |now| now["state"] == "finished");
}

#[test]
fn a_finished_campaign_can_be_given_more_and_its_twin_gets_a_note() {
    let home = Home::new();
    home.write("cells", "28 8 6\n");
    let line = "campaign run cells --ticks 30M --threads 1 --strategy plateau";
    assert!(!home.run(line).2.contains("the same cells"));
    assert!(home.run(line).2.contains("campaign 1 has the same cells and settings"));
    assert!(!home.run(&format!("{line} --priority 2")).2.contains("the same cells"));
    home.ok("campaign edit 1 --priority 2");
    assert_eq!(home.json("campaign show 1 --json")["state"], "finished");
    home.ok("campaign edit 1 --cpu-time 200ms");
    home.ok("campaign run --resume 1 --threads 1");
    assert!(home.json("campaign show 1 --json")["cpu_seconds"].as_f64() >= Some(0.2));
    home.fails("campaign edit 1 --time 1h", 2, "counts ticks");
}

#[test]
fn merging_in_any_order_and_twice_gives_the_same_bests_with_their_ancestry() {
    let home = Home::new();
    home.write("cells", "21 6 5\n22 6 5\n13 4 3\n");
    home.write("fano", "$EXEC cycle\n0001011\n");
    home.ok("import fano --credit Ada --database 2.db");
    for part in 1..=3 {
        let flags = format!("--seed {part} --finder node{part} --database {part}.db");
        home.ok(&format!(
            "campaign run cells --ticks 400M --threads 1 --strategy orbit,plateau {flags}"
        ));
    }
    home.ok("merge 1.db 2.db 3.db --database a.db");
    home.ok("merge 3.db 1.db 2.db --database b.db");
    let show =
        |cell: &str, name: &str| home.json(&format!("show {cell} --json --database {name}.db"));
    let tried = show("21,6,5", "a")["groups"].clone();
    assert_eq!(
        home.ok("merge 1.db b.db a.db --database a.db").matches("0 cells raised").count(),
        3
    );
    assert_eq!(show("21,6,5", "a")["groups"], tried);
    assert!(tried["tried"].as_u64() > show("21,6,5", "1")["groups"]["tried"].as_u64());
    for cell in ["21,6,5", "22,6,5", "13,4,3", "7,4,3"] {
        let (merged, parts) = (show(cell, "a"), ["1", "2", "3"].map(|name| show(cell, name)));
        assert_eq!(
            merged["size"].as_u64(),
            parts.iter().map(|part| part["size"].as_u64()).max().unwrap()
        );
        assert_eq!(merged["hash"], show(cell, "b")["hash"]);
        assert!(parts.iter().any(|part| part["ancestry"] == merged["ancestry"]), "{merged}");
    }
    assert_eq!(show("7,4,3", "a")["credit"], "Ada");
    assert!(home.ok("replay 13 4 3 --database a.db").starts_with("identical"));
    home.ok("check --database a.db");
    home.fails("merge 4.db --database c.db", 2, "there is no database at 4.db");
    assert!(!home.path("c.db").exists());
}
