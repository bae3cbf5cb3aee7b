use std::process::Command;

use crate::desk::{Desk, FANO, ends, has, stretched};
use crate::tables::stocked;

#[test]
fn each_format_reads_back() {
    let desk = Desk::new();
    desk.put("fano", FANO).run("import fano");
    let hash = desk.json("verify --json fano")["hash"].clone();
    for format in ["bits", "hex", "decimal", "supports", "supports1", "json", "orbit"] {
        desk.run(&format!("export 7 4 3 --format {format} --out copy"));
        assert_eq!(desk.json("verify --json copy")["hash"], hash, "{format}");
    }
    has(&ends(2, &mut desk.command("export 30 8 8 --out copy")).err, "no code of A(30,8,8)");
    assert_eq!(desk.json("verify --json copy")["hash"], hash);
}

#[test]
fn the_whole_table_round_trips_with_its_credits() {
    let (first, second) = (Desk::new(), Desk::new());
    first.put("fano", FANO).put("a13.6.4.13", "$EXEC cycle\n0001000001011\n");
    ends(0, first.command("import fano a13.6.4.13 --credit").arg("=Gödel, \"K\""));
    ends(0, first.command("export --all --out").arg(second.path("all")));
    second.run("import all");
    let undated = |desk: &Desk| {
        let mut bounds = desk.json("bounds --format json");
        bounds.as_array_mut().unwrap().iter_mut().for_each(|bound| _ = bound["last_gain"].take());
        bounds
    };
    assert_eq!(undated(&second), undated(&first));
}

#[test]
fn records_come_with_a_checker_that_catches_a_wrong_word() {
    let desk = stocked();
    let said = desk.run("export --records --out send").err;
    has(&said, "compared with: old, 1990");
    has(&said, "warning: for 1 record, the reference is over 30 days old");
    has(&desk.text("send/README.txt"), "old, 1990");
    has(&desk.text("send/table.tex"), "\\textbf{448}");
    let check = |status| ends(status, Command::new("python3").arg(desk.path("send/check.py")));
    assert_eq!(check(0).out, "A(80,20,30) >= 448\n");

    let words = desk.text("send/a80.20.30.448");
    desk.put("send/a80.20.30.448", stretched("0000000100011111\n") + &words[81..]);
    has(&check(1).err, "a80.20.30.448: not such a code");
    desk.put("send/a80.20.30.448", words).put("send/table.tex", "");
    has(&check(1).err, "table.tex: wrong checksum");
}

#[test]
fn without_records_nothing_is_written() {
    let desk = Desk::new();
    desk.put("fano", FANO).run("import fano");
    has(&ends(2, &mut desk.command("export --records --out send")).err, "nothing to send");
    assert!(!desk.path("send").exists());
}
