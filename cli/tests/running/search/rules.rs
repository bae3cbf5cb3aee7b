//! Searches that keep old words, avoid pairs of points, or want full cyclic orbits.

use crate::home::Home;

const FANO: &str = "0001011\n0010110\n0101100\n1011000\n0110001\n1100010\n1000101\n";

#[test]
fn a_cyclic_search_ends_with_base_blocks_that_verify() {
    let home = Home::new();
    assert!(home.ok("search 49 6 4 --cyclic --time 1h --out blocks").contains("4 base blocks"));
    assert!(home.ok("verify blocks").contains("A(49,6,4) >= 196, valid"));
    assert!(home.ok("replay 49 6 4").starts_with("identical"));
    // The best code, of 35 words, has a short orbit.
    home.ok("search 15 4 3 --time 1h");
    let (status, blocks, said) = home.run("search 15 4 3 --cyclic --time 1h");
    assert_eq!((status, blocks.matches('{').count()), (0, 2));
    assert!(said.contains("a larger code without the rules is stored: A(15,4,3) = 35"), "{said}");
    assert_eq!(home.ok("export 15 4 3 --cyclic").lines().count(), 30);
}

#[test]
fn an_extension_keeps_the_old_words_and_their_credit() {
    let home = Home::new();
    home.write("fano", FANO);
    let said = home.ok("search 15 4 3 --extend fano --time 1h --out grown");
    assert_eq!(said.trim(), "A(15,4,3) >= 35 keeping the old words");
    let grown = std::fs::read_to_string(home.path("grown")).unwrap();
    assert!(FANO.lines().all(|word| grown.contains(&format!("00000000{word}\n"))));
    assert_eq!(home.json("show 15 4 3 --json")["descent"], "improved");
    assert!(home.ok("replay 15 4 3").starts_with("identical"));
    home.fails("search 15 4 4 --extend fano", 2, "cannot hold the words");
    home.fails("search 15 6 3 --extend fano", 1, "no code of distance 6");
    home.fails("search 15 4 3 --extend fano --strategy orbit", 2, "no other strategy");
}

#[test]
fn a_campaign_counts_only_codes_that_obey_towards_its_targets() {
    let home = Home::new();
    home.ok("search 9 4 3 --time 1h");
    home.write("pairs", "1 2\n");
    home.write("plan.toml", "avoid = 'pairs'\ncells = [{ cell = '9,4,3', target = 11 }]");
    assert!(home.ok("campaign run plan.toml").contains("11 under the rules"));
    assert!(home.ok("export 9 4 3 --avoid pairs").lines().all(|word| !word.ends_with("11")));
    home.ok("campaign edit 2 --target 12 --cpu-time 1s");
    assert_eq!(home.run("campaign run --resume 2").0, 1);
    assert_eq!(home.json("show 9 4 3 --json")["size"], 12);
}
