use crate::desk::{Desk, ends, has};

const FORMS: [&str; 4] = ["9 4 3", "9,4,3", "A(9,4,3)", "A(9, 4, 3)"];

#[test]
fn every_command_takes_a_cell_in_every_form() {
    let desk = Desk::new();
    for cell in FORMS {
        has(&desk.run(&format!("search {cell} --time 1h --strategy direct")).out, "A(9,4,3) = 12");
        assert_eq!(desk.json(&format!("show {cell} --json"))["size"], 12);
        assert_eq!(desk.run(&format!("export {cell}")).out.lines().count(), 12);
        has(&desk.run(&format!("replay {cell}")).out, "identical: A(9,4,3)");
        assert_eq!(desk.json(&format!("reference list {cell} --json"))[0]["lower"], 12);
    }
    has(&ends(2, &mut desk.command("show 9 4")).err, "\"9 4\" is not a cell");
    has(&desk.run("show A(9,3,6)").err, "A(9,3,6) = A(9,4,3)");
}

#[test]
fn bench_takes_a_size_after_the_cell_or_passes_the_published_one() {
    let desk = Desk::new();
    for (cell, size) in [("21 6 5 90", 90), ("A(21,6,5),90", 90), ("A(21,6,5)", 111)] {
        let bench = desk.json(&format!("bench --time 1ms --json --cell {cell}"));
        assert_eq!([&bench["n"], &bench["w"], &bench["size"]], [21, 5, size]);
    }
}

#[test]
fn a_campaign_file_takes_a_cell_in_every_form() {
    let desk = Desk::new();
    for cell in FORMS {
        for text in [
            format!("cells = [\"{cell}\", {{ n = 13, d = 4, w = 3 }}]"),
            format!("[[cells]]\ncell = \"{cell}\"\n[[cells]]\ncell = '13 4 3'\ntarget = 20"),
            format!("cell,target\n{cell},\n13 4 3,20"),
            format!("# To do\n{cell}\n\n13 4 3 # later\n"),
        ] {
            let id = desk.put("plan", &text).run("campaign submit plan").out;
            let cells = &desk.json(&format!("campaign show {} --json", id.trim()))["cells"];
            assert_eq!([&cells[0]["n"], &cells[0]["w"], &cells[1]["n"]], [9, 3, 13], "{text}");
            assert_eq!(cells[1]["target"] == 20, text.contains("target"), "{text}");
        }
    }
    for (text, cause) in [
        ("cells = [\n'9 4 3',\n'9 4']", "plan: line 3: a cell is written"),
        ("\n[[cells]]\ncell = '9 4 3'\nn = 9", "plan: line 2: give n, d and w, or else cell"),
        ("9 4 3\n9 4 30", "plan: line 2: no word of length 9"),
    ] {
        has(&ends(2, &mut desk.put("plan", text).command("campaign submit plan")).err, cause);
    }
}
