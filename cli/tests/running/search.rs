//! `cwc search`, `replay` and `bench`.

mod group;
mod ledger;
mod out;
mod rules;

use cwc_search::Backend;
use rustix::process::Signal;

use crate::home::Home;

fn best(home: &Home, cell: &str) -> usize {
    home.ok(&format!("export {cell}")).lines().count()
}

#[test]
fn known_optima_are_reached_from_nothing() {
    let home = Home::new();
    assert_eq!(home.ok("search 7 4 3 --time 1h"), "A(7,4,3) = 7, which is optimal\n");
    home.ok("search 12 4 4 --target 51 --time 1h --threads 1 --seed 1");
    home.ok("search 16 6 4 --target 20 --time 1h --threads 1 --seed 1");
    assert_eq!([best(&home, "12 4 4"), best(&home, "16 6 4")], [51, 20]);
}

#[test]
fn equivalent_and_trivial_cells_are_answered() {
    let home = Home::new();
    home.ok("search 9 3 6 --time 1h --out heavy.txt");
    let written = home.json("verify heavy.txt --json");
    assert_eq!([&written["d"], &written["w"], &written["size"]], [4, 6, 12]);
    assert_eq!(home.ok("search 4 4 2 --out -"), "0011\n1100\n");
    assert_eq!(home.ok("search 20 8 4"), "A(20,8,4) = 5, which is optimal\n");
}

#[test]
fn a_missed_target_is_status_one() {
    let (status, _, err) = Home::new().run("search 28 8 6 --target 149 --cpu-time 0.3s");
    assert!(status == 1 && (err.contains("149 was missed") || err.contains("in time")), "{err}");
}

#[test]
fn ctrl_c_loses_nothing_and_the_next_run_goes_on() {
    let home = Home::new();
    let mut search = home.spawn("search 28 8 6 --time 1h --threads 1");
    search.says("A(28,8,6) >= ");
    assert_eq!(search.stop(Signal::INT), Some(0));
    let size = best(&home, "28 8 6");
    assert!(search.log().lines().last().unwrap().starts_with(&format!("A(28,8,6) >= {size},")));
    home.ok("search 28 8 6 --cpu-time 0.1s");
    assert_eq!(home.json("campaign show 2 --json")["cells"][0]["start"], size);
}

#[test]
fn every_back_end_replays_a_find_and_has_one_signature() {
    let home = Home::new();
    home.ok("search 19 6 5 --target 50 --strategy direct --time 1h --threads 2");
    let mut signatures = Vec::new();
    for backend in Backend::available().into_iter().map(Backend::name) {
        assert!(home.ok(&format!("replay 19,6,5 --backend {backend}")).starts_with("identical"));
        let bench =
            home.json(&format!("bench --cell 24,10,8,40 --time 1ms --json --backend {backend}"));
        assert_eq!(bench["backend"], backend);
        signatures.push(bench["signature"].as_str().unwrap().to_owned());
    }
    assert!(signatures.iter().all(|signature| *signature == signatures[0]));
}

#[test]
fn bad_input_gets_one_line_and_creates_nothing() {
    let home = Home::new();
    home.write("a7.4.3.2", "1110000\n1101000\n");
    home.write("notes.db", "This is not a database, though it is long enough to be taken for one.");
    home.fails("search 5 4 9", 2, "no word of length 5 has weight 9");
    home.fails("search 200 4 9", 2, "from 1 to 128");
    home.fails("search 7 4 3 --target 8", 2, "above the upper bound");
    home.fails("search 7 4 3 --from a7.4.3.2", 1, "a7.4.3.2");
    home.fails("search 7 4 3 --from absent", 2, "absent");
    home.fails("search 7 4 3 --out absent/code", 2, "cannot write absent/code");
    home.fails("search 7 4 3 --database absent/cwc.db", 2, "absent/cwc.db");
    home.fails("search 7 4 3 --database notes.db", 2, "notes.db");
    let taken = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    home.fails(&format!("coordinator --listen {}", taken.local_addr().unwrap()), 2, "in use");
    assert!(!home.path("cwc.db").exists());
}

#[test]
fn a_large_code_is_stored_checked_and_replayed() {
    let home = Home::new();
    home.ok("search 24 4 10 --target 40000 --strategy direct --time 1h --threads 1");
    assert!(best(&home, "24 4 10") >= 40_000);
    assert!(home.ok("replay 24,4,10").starts_with("identical"));
    home.ok("check");
}

#[test]
fn a_large_find_is_stored_after_the_search_has_stopped() {
    let home = Home::new();
    let line = "search 36 8 14 --strategy root --threads 1 --seed 1 --time 1h --out best";
    let mut search = home.spawn(&format!("{line} --target 50000"));
    assert_eq!(search.end(), Some(0), "{}", search.log());
    let size = home.json("verify best --json")["size"].clone();
    assert!(size.as_u64() >= Some(50_000));
    assert_eq!(home.json("show 36 8 14 --json")["size"], size);
    assert!(!search.log().contains("warning"), "{}", search.log());
}

#[test]
fn a_run_that_its_clock_stops_has_finished() {
    let home = Home::new();
    home.ok("search 28 8 6 --target 50 --time 1h");
    home.ok("search 28 8 6 --time 0.2s");
    assert!(home.ok("campaign show 2").contains("): finished, "));
}

#[test]
fn a_users_group_is_searched_from_a_flag_or_a_campaign_and_its_finds_replay() {
    let home = Home::new();
    home.write(
        "g.gap",
        "Group([ (1,2,3,4,5,6,7,8,9,10,11,12,13), (2,4,10)(3,7,6)(5,13,11)(8,9,12) ])",
    );
    home.ok("search 13 4 3 --group g.gap --time 1h --threads 1");
    let shown = home.json("show 13 4 3 --json");
    assert_eq!(shown["size"], 26);
    assert!(shown["ancestry"][0]["strategy"].as_str().unwrap().starts_with("group:"));
    assert!(home.ok("replay 13,4,3").starts_with("identical"));

    home.write("plan.toml", "group = \"g.gap\"\ncells = [\"14 6 4\", \"13 6 4\"]\ntarget = 13\n");
    let report = home.ok("campaign run plan.toml --time 1h --threads 1");
    assert!(report.contains("\ngroup ") && !report.contains("orbit"), "{report}");
    assert_eq!(best(&home, "13 6 4"), 13);
    home.fails("search 12 4 3 --group g.gap", 2, "g.gap: line 1: \"13\" is no point from 1 to 12");
}

#[test]
fn a_construction_is_named_and_one_past_the_limit_is_announced() {
    let home = Home::new();
    home.ok("search 23 8 7 --strategy root --time 1h --threads 1");
    assert!(home.ok("show 23 8 7").contains("Golay code (Golay 1949)"));
    let (_, _, err) = home.run("search 32 4 16 --strategy root --cpu-time 0.1s");
    assert!(err.contains("would have 18783763 words or more") && err.contains("2097152"), "{err}");
}
