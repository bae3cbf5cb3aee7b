//! The ledger of groups, and a user's list of them.

use crate::home::Home;

const ORBIT: &str =
    "search 21 6 5 --strategy orbit --set weight-feeder=0 --ticks 400M --threads 2 --seed 1";

#[test]
fn a_second_run_races_other_groups_and_its_find_replays() {
    let home = Home::new();
    let groups = || home.json("show 21 6 5 --json")["groups"].clone();
    assert!(groups().is_null());
    home.ok(ORBIT);
    let first = groups()["tried"].as_u64().unwrap();
    home.ok(ORBIT);
    let both = groups();
    let [tried, ticks, repeated] =
        ["tried", "ticks", "repeated_ticks"].map(|key| both[key].as_u64().unwrap());
    assert!(first > 20 && 2 * tried > 3 * first && 10 * repeated < ticks, "{first} {both}");
    assert!(both["best"][0]["size"].as_u64() <= home.json("show 21 6 5 --json")["size"].as_u64());
    assert!(home.ok("show 21 6 5").contains(&format!("{tried} tried")));
    assert!(home.ok("replay 21 6 5").starts_with("identical"));
    home.ok("transfer copy.db");
    assert_eq!(home.json("show 21 6 5 --json --database copy.db")["groups"], both);
}

#[test]
fn a_list_is_searched_to_its_end() {
    let home = Home::new();
    let turn = |first| format!("({first},2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19)");
    let times_7 = |first| format!("({first},7,11)(2,14,3)(4,9,6)(5,16,17)(8,18,12)(10,13,15)");
    let times_2 = "(1,2,4,8,16,13,7,14,9,18,17,15,11,3,6,12,5,10)";
    // The third is the first again, on other points.
    let groups = [(turn(1), times_7(1)), (turn(1), times_2.to_owned()), (turn(20), times_7(20))];
    let list = groups.map(|(a, b)| format!("Group( [ {a}, {b} ] )")).join(",\n  ");
    home.write("list.g", &format!("[ {list}, Group(()) ]"));
    assert!(home.ok("search 20 8 7 --groups list.g --time 1h --threads 2").contains("2 tried"));
    let groups = &home.json("show 20 8 7 --json")["groups"];
    assert_eq!([&groups["tried"], &groups["proved"], &groups["best"][0]["size"]], [2, 2, 38]);
    assert_eq!(groups["best"][0]["orbits"], "19 + 1");
    home.fails("search 19 8 7 --groups list.g", 2, "list.g: line 3: \"20\" is no point");
}
