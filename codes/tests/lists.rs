//! One code, written in every way that people and their tools write a list of words.

mod common;

use std::path::Path;

use common::{Rng, cell, random_code};
use cwc_codes::{Code, Format, Hints, ReadError, Reading, Word, read, write};
use rand::SeedableRng;

/// The Fano plane.
const WORDS: [Word; 7] = [11, 22, 44, 88, 49, 98, 69];

fn fano() -> Code {
    Code::new(cell(7, 4, 3), WORDS.to_vec()).unwrap()
}

fn each(row: impl Fn(Word) -> String, between: &str) -> String {
    WORDS.map(row).join(between)
}

fn entries(word: Word, [zero, one]: [&str; 2], between: &str) -> String {
    let entries = (0..7).rev().map(|i| if word >> i & 1 == 1 { one } else { zero });
    entries.collect::<Vec<_>>().join(between)
}

fn digits(word: Word, between: &str) -> String {
    entries(word, ["0", "1"], between)
}

fn points(word: Word, first: u32, between: &str) -> String {
    let points = (0..7).filter(|i| word >> i & 1 == 1).map(|i| (i + first).to_string());
    points.collect::<Vec<_>>().join(between)
}

fn bits() -> String {
    each(|word| digits(word, ""), "\n") + "\n"
}

fn named(name: &str, text: &str) -> Result<Reading, ReadError> {
    read(text.as_bytes(), Hints { path: Some(Path::new(name)), ..Hints::default() })
}

#[track_caller]
fn is_fano(bytes: impl AsRef<[u8]>) {
    let text = String::from_utf8_lossy(bytes.as_ref());
    let code = read(bytes.as_ref(), Hints::default()).map(|reading| reading.code);
    assert_eq!(code, Ok(fano()), "{text}");
}

#[track_caller]
fn refused(name: &str, text: &str, invalid: bool, message: &str) {
    let error = named(name, text).unwrap_err();
    assert_eq!((error.to_string().as_str(), error.is_invalid()), (message, invalid));
}

#[test]
fn a_credit_in_another_code_page_is_left_out_with_a_note() {
    let credited = |name: &[u8]| {
        read(&[b"# credit: ", name, b"\n", bits().as_bytes()].concat(), Hints::default()).unwrap()
    };
    assert_eq!(credited("Gödel".as_bytes()).credit.as_deref(), Some("Gödel"));
    let legacy = credited(b"G\xF6del");
    assert_eq!((legacy.code, legacy.credit), (fano(), None));
    assert!(legacy.notes.iter().any(|note| note.starts_with("left out the credit")));
}

#[test]
fn numbers() {
    is_fano(bits());
    is_fano(each(|word| word.to_string(), "\n"));
    is_fano(each(|word| word.to_string(), ", "));
    is_fano(each(|word| format!("{word:02X}"), "\n"));
    is_fano(each(|word| format!("{word:#x}"), "\n"));
    is_fano(each(|word| format!("{word:#09b}"), "\n"));
}

#[test]
fn supports() {
    for first in [0, 1] {
        is_fano(each(|word| points(word, first, " "), "\n"));
        is_fano(each(|word| format!("{{{}}}", points(word, first, ",")), "\n"));
        is_fano(format!("[{}]", each(|word| format!("({})", points(word, first, ", ")), ", ")));
        let blocks = each(|word| format!("[ {} ]", points(word, first, ", ")), ",\n  ");
        is_fano(format!("blocks := [ {blocks} ];"));
    }
}

#[test]
fn matrices() {
    let rows = |spelling, between, outer| {
        each(|word| format!("[{}]", entries(word, spelling, between)), outer)
    };
    is_fano(format!("[ {} ]", rows(["0*Z(2)", "Z(2)^0"], ", ", ",\n  ")));
    is_fano(each(|word| format!(" {}", entries(word, [".", "1"], " ")), "\n"));
    is_fano(rows(["0", "1"], " ", "\n"));
    is_fano(format!("matrix(GF(2), [{}])", rows(["0", "1"], ", ", ", ")));
    is_fano(format!("[{}]", rows(["0.", "1."], " ", "\n ")));
    is_fano(format!("array([{}], dtype=uint8)", rows(["0", "1"], ", ", ",\n       ")));
    is_fano(format!("array([{}])", rows(["False", " True"], ", ", ",\n       ")));
    is_fano(each(|word| entries(word, ["0.000000e+00", "1.000000e+00"], " "), "\n"));
    for between in [",", ";", "\t"] {
        is_fano(each(|word| digits(word, between), "\r\n"));
    }
    let numbered =
        WORDS.iter().enumerate().map(|(i, &word)| format!("{i},{}\n", digits(word, ",")));
    is_fano(format!(",0,1,2,3,4,5,6\n{}", numbered.collect::<String>()));
    is_fano(format!("x1,x2,x3,x4,x5,x6,x7\n{}", each(|word| digits(word, ","), "\n")));
}

#[test]
fn json() {
    let lists = [
        each(|word| word.to_string(), ","),
        each(|word| format!("\"{word:#x}\""), ","),
        each(|word| format!("\"{}\"", digits(word, "")), ","),
        each(|word| format!("[{}]", points(word, 0, ",")), ","),
    ];
    for list in lists {
        is_fano(format!("[{list}]"));
        is_fano(format!(r#"{{"note": "no. #1", "n": 7, "d": 4, "w": 3, "words": [{list}]}}"#));
    }
}

#[test]
fn encodings_comments_and_titles() {
    let text = format!("The Fano plane\n# by Gödel\n\n{}% end\n", bits());
    let crlf = text.replace('\n', "\r\n");
    let units = || "\u{FEFF}".encode_utf16().chain(crlf.encode_utf16());
    is_fano(&text);
    is_fano(format!("```text\n{text}```\n"));
    is_fano(format!("Code 7 4 3 7\n{}", bits()));
    is_fano(format!("\u{FEFF}{crlf}"));
    is_fano(text.replace('\n', "\r"));
    is_fano(units().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    is_fano(units().flat_map(u16::to_be_bytes).collect::<Vec<_>>());
    is_fano(text.chars().map(|c| c as u8).collect::<Vec<_>>());
}

#[test]
fn says_where_the_cell_comes_from() {
    let notes = |name, text: &str| named(name, text).unwrap().notes.join("; ");
    assert_eq!(notes("x", &bits()), "n = 7, d = 4, w = 3 from the words");
    assert_eq!(notes("code-7-4-3-7.txt", &bits()), "n = 7, d = 4, w = 3 from the name");
    assert_eq!(notes("7-3-4-7.cod", &bits()), "n = 7, d = 4, w = 3 from the name");
    assert_eq!(notes("d2/i7.3", &bits()), "n = 7, w = 3 from the name; d = 2 from the folder");
    let titled = format!("# A(7,4,3) >= 7\n{}", bits());
    assert_eq!(notes("x", &titled), "n = 7, d = 4, w = 3 from the file");
    let longer = Hints { cell: Some(cell(9, 4, 3)), ..Hints::default() };
    assert_eq!(read(b"11\n22\n", longer).unwrap().code.cell(), cell(9, 4, 3));
}

#[test]
fn a_claim_must_be_proved() {
    refused("a7.4.3.8", &bits(), true, "the name claims 8 words, but there are 7");
    refused("a6.4.3.7", &bits(), true, "n is 6 by the name, but 7 by the words");
    let close = "lines 1 and 2: words 1 and 2 are at distance 4, less than 6 as the name claims";
    refused("a7.6.3.7", &bits(), true, close);
    let heavy = "line 1: word 1 has weight 3, not 4 as the name claims";
    refused("a7.4.4.7", &bits(), true, heavy);
}

#[test]
fn a_fault_is_named_with_its_line() {
    let with = |line| format!("# comment\n{}{line}\n", bits());
    refused("x", &with("0001011"), true, "line 9: repeats the word of line 2");
    refused("x", &with("0001111"), true, "line 9: word 8 has weight 4, not 3");
    refused("x", &with("00111"), true, "line 9: the word has 5 bits, but line 2 has 7");
    refused("x", &with("00O0111"), false, "line 9: \"00O0111\" is not 0s and 1s");
    refused("x", "# nothing\n", false, "there are no words");
    let cut = "line 2: \"...\" stands for entries left out; print them all";
    refused("x", "[[0 1 1]\n ...\n [1 1 0]]", false, cut);
    refused("x", "[[0 1 1]\n [1 1 0]", false, "line 1: a bracket is never closed");
    let long = "line 1: the word is longer than 128, the most that n can be";
    refused("x", &"1".repeat(129), false, long);
}

#[test]
fn a_spoilt_first_or_last_row_is_no_title_and_no_comment() {
    let rows = each(|word| digits(word, ","), "\n");
    for entry in ["NaN", "#DIV/0!"] {
        let (row, cause) = (format!("{entry},0,0,0,1,1,1"), format!("{entry:?} is not 0s and 1s"));
        refused("x", &format!("{row}\n{rows}"), false, &format!("line 1: {cause}"));
        refused("x", &format!("{rows}\n{row}"), false, &format!("line 8: {cause}"));
    }
}

#[test]
fn two_valid_readings_need_a_flag() {
    let error = named("x", "3\n9\n18\n").unwrap_err().to_string();
    assert!(error.ends_with("give --format decimal or --format hex"), "{error}");
    let words = |format| {
        let hints = Hints { format: Some(format), ..Hints::default() };
        read(b"3\n9\n18\n", hints).unwrap().code.words().to_vec()
    };
    assert_eq!((words(Format::Decimal), words(Format::Hex)), (vec![3, 9, 18], vec![3, 9, 24]));
    let shifted = named("x", "1 2\n3 4\n").unwrap();
    assert_eq!(shifted.code.words(), [3, 12]);
    assert!(shifted.notes.iter().any(|note| note.contains("--format supports1")));
}

#[test]
fn every_format_reads_back() {
    let rng = &mut Rng::seed_from_u64(1);
    for _ in 0..300 {
        let code = random_code(rng);
        for format in Format::all().filter(|&format| format != Format::Orbit) {
            let mut text = Vec::new();
            write(&mut text, &code, None, format).unwrap();
            let (text, name) = (String::from_utf8(text).unwrap(), code.file_name(format));
            assert_eq!(named(&name, &text).map(|r| r.code).as_ref(), Ok(&code), "{name}\n{text}");
            // Without the name, d may come out larger.
            let bare = named("x", &text).unwrap_or_else(|error| panic!("{error}\n{text}")).code;
            assert_eq!((bare.words(), bare.cell().n()), (code.words(), code.cell().n()), "{text}");
        }
    }
}
