use serde_json::{Value, json};

use crate::desk::{Desk, FANO, ends, has};
use crate::desk_with;

#[test]
fn inspect_answers_each_question() {
    let desk = Desk::new();
    desk.put("fano", FANO).put("a7.4.3", "0001011\n0010110\n");
    let fano = desk.json("inspect fano --json");
    assert_eq!(fano["automorphisms"]["order"], "168");
    assert_eq!(fano["automorphisms"]["word_orbits"], json!([7]));
    assert_eq!(fano["distances"], json!([{ "distance": 4, "pairs": 21 }]));
    assert_eq!(
        [&fano["design"], &fano["maximal"]],
        [&json!({ "t": 2, "lambda": 1 }), &json!(true)]
    );
    has(&desk.run("inspect fano").out, "the Steiner system S(2,3,7)");

    let word = desk.json("inspect a7.4.3 --json")["addable_word"].as_str().unwrap().to_owned();
    desk.put("a7.4.3.3", desk.text("a7.4.3") + &word).run("verify a7.4.3.3");
    let hurried = desk.run("inspect fano --effort 1e-9");
    has(&hurried.out, "left out");
    has(&hurried.err, "--effort");
    assert!(!desk.path("cwc.db").exists());
}

#[test]
fn inspect_shows_the_core_of_a_code_with_no_symmetry() {
    // The graphs of the quadratics modulo 7, at five places; and three words that lie in one place.
    let graph = |f: u32| (0..5).map(|x| 1 << (7 * x + (f + f / 7 * x + f / 49 * x * x) % 7)).sum();
    let words = (3..343).map(graph).chain([0b11111, 0b1101101 << 7, 0b1110110 << 21]);
    let desk = Desk::new();
    desk.put("code", String::from_iter(words.map(|word: u64| format!("{word:035b}\n"))));
    let core = desk.json("inspect code --json")["core"].clone();
    assert_eq!(core["shapes"], json!([{ "shape": "1+1+1+1+1", "words": 343 }]));
    assert_eq!(
        [&core["missing"], &core["blocks"][1]],
        [&json!(3), &json!([7, 8, 9, 10, 11, 12, 13])]
    );
    has(&desk.run("inspect code").out, "once mended with 3 that the code lacks");
    assert_eq!(desk.put("fano", FANO).json("inspect fano --json")["core"], Value::Null);
}

#[test]
fn a_stored_code_is_named_by_its_cell_or_its_hash() {
    let desk = Desk::new();
    desk.put("fano", FANO).run("import fano");
    let hash = desk.json("verify fano --json")["hash"].as_str().unwrap().to_owned();
    for name in ["7,4,3", "A(7,4,3)", "7 4 3", &hash[..12]] {
        assert_eq!(desk.json(&format!("inspect {name} --json"))["hash"], *hash);
    }
    assert_eq!(desk.json("inspect 7,4,4 --json")["design"], json!({ "t": 2, "lambda": 2 }));
    has(&ends(1, &mut desk.command("compare 7 4 4 fano")).out, "maps the complement of the first");
    has(&ends(2, &mut desk.command("inspect missing.txt")).err, "missing.txt: ");
}

#[test]
fn compare_gives_a_permutation_or_a_reason() {
    let desk = desk_with(&["two-solutions.txt", "words.npy"]);
    let (first, second) = ("0001011\n0010110\n0101100\n", "1100001\n0110100\n1000110\n");
    desk.put("a", first).put("b", second).put("star", "1110000\n1001100\n1000011\n");
    let images = desk.json("compare a b --json")["images"].clone();
    for word in first.lines().map(|word| u8::from_str_radix(word, 2).unwrap()) {
        let image: u8 =
            (0..7).map(|point| (word >> point & 1) << images[point].as_u64().unwrap()).sum();
        has(second, &format!("{image:07b}"));
    }
    has(&ends(1, &mut desk.command("compare a star")).out, "not equivalent: the degrees");
    has(&desk.run("compare two-solutions.txt").out, "equivalent: (");
    has(&ends(2, &mut desk.command("compare two-solutions.txt words.npy")).err, "gives 3 codes");
    let hurried = ends(2, &mut desk.command("compare a b --json --effort 1e-9"));
    assert_eq!(hurried.out.parse::<Value>().unwrap()["equivalent"], Value::Null);
}
