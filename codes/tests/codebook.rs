//! The files of a codebook's designer, and the rules for a code.

use cwc_codes::codebook::{Book, assign, loads, most_beside, read_names, read_pairs};
use cwc_codes::rules::{Rules, shifts};
use cwc_codes::{Cell, Code, Word};

fn names(text: &str) -> Result<Vec<(String, Option<f64>)>, String> {
    let names = read_names(text.as_bytes()).map_err(|error| error.to_string())?;
    Ok(names.into_iter().map(|own| (own.name, own.abundance)).collect())
}

#[test]
fn names_read_alike_however_they_were_saved() {
    let clean = names("name,abundance\nActb,1.5\nSox 2,20\n").unwrap();
    assert_eq!(clean, [("Actb".to_owned(), Some(1.5)), ("Sox 2".to_owned(), Some(20.0))]);
    for text in [
        "\u{feff}Gene;Abundance;\r\nActb;1,5;\r\nSox 2;20;\r\n;;\r\n",
        "# A panel\n\nabundance\tgene_name\n1.5\tActb\n2e1\tSox 2",
        "\"\",\"abundance\"\n\"Actb\",1.5\n\"Sox 2\",20\n",
        "My panel\n\nname;abundance\nActb;1,5\nSox 2;20\nTotal;21,5\n",
        ",name,abundance\n0, Actb , 1.5\n1,Sox 2,20.0\n",
    ] {
        assert_eq!(names(text).as_ref(), Ok(&clean), "{text}");
    }
    for number in ["\"1,200.5\"", "\"1.200,5\"", "\"1 200,5\""] {
        assert_eq!(names(&format!("name,abundance\na,{number}")).unwrap()[0].1, Some(1200.5));
    }
    assert_eq!(names("Actb\n\nSox 2\n").unwrap()[1], ("Sox 2".to_owned(), None));
    for (text, cause) in [
        ("a\nb\na", "line 3: \"a\" is on line 1 too"),
        ("Actb,1.5\nSox2,3", "line 1: give one name"),
        ("name,abundance\na,1,5", "line 2: it has more fields"),
        ("name\tabundance\na\t1,500", "thousands"),
        ("name,abundance\na,NaN", "from 0 up"),
        ("name,abundance\na,-1", "from 0 up"),
        ("name,abundance\na,", "has no abundance"),
        ("name\n\"a\nb\nc", "quote"),
        ("name", "no names"),
    ] {
        assert!(names(text).unwrap_err().contains(cause), "{text}: {:?}", names(text));
    }
}

#[test]
fn every_form_of_a_codebook_keeps_its_names_and_its_order() {
    let read = |text: &str| Book::read(text.as_bytes(), None).map_err(|error| error.to_string());
    let clean = "name,id,R1,R2,R3\nb,T7,0,1,1\na,-1,1,1,0\n";
    let book = read(clean).unwrap();
    assert_eq!(book.words(), [0b110, 0b011]);
    let mut written = Vec::new();
    book.write_merlin(&mut written).unwrap();
    assert_eq!((written, book.formula()), (clean.into(), None));
    for text in [
        "version, 1.0\ncodebook_name, x\nbit_names, R1, R2, R3\nname, id, barcode\nb, T7, 011\na, -1, 1 1 0",
        ";Name;ID;R1;R2;R3\r\n0;b;T7;0.0;1.0;1.0\r\n1;a;-1;TRUE;TRUE;FALSE\r\n",
    ] {
        assert_eq!(read(text).as_ref(), Ok(&book), "{text}");
    }
    let mut json = Vec::new();
    Book { channels: Some(2), ..book.clone() }.write_starfish(&mut json).unwrap();
    let again = Book::read(&json, None).unwrap();
    assert_eq!((again.words(), &*again.rows[0].name, again.channels), (book.words(), "b", Some(2)));
    assert_eq!(read("0 1 1\n1 1 0").unwrap().words(), book.words());
    assert_eq!(read("name,note,x,y\na,hi,0,1\nb,,1,0").unwrap().rows[0].extras, ["hi"]);
    assert!(read("name,barcode\na,110\nb,11").unwrap_err().contains("line 3: it has 2 bits"));
    assert!(read("name,x,y\na,0,1\nb,1,0\nc,l,0").unwrap_err().contains("line 4: a bit"));
    assert_eq!(read("name,x\n=a(),1").unwrap().formula(), Some("=a()"));
}

#[test]
fn pairs_are_names_or_numbers_from_one() {
    let bits = ["RS 15", "0"].map(str::to_owned);
    let read = |text: &str| {
        read_pairs(text.as_bytes(), &bits).map(Vec::from_iter).map_err(|e| e.to_string())
    };
    for text in ["1 2\n4\t3 # near", "first,second\nRS 15,0\nBit3,bit4", "(1, 2)\n(3, 4)\n(2, 1)"] {
        assert_eq!(read(text), Ok(vec![(0, 1), (2, 3)]), "{text}");
    }
    for text in ["1 2 3", "3 3", "1 129", "1 2\nx y", "#DIV/0!,2\n3,4", ""] {
        assert!(read(text).is_err(), "{text}");
    }
}

fn cell(text: &str) -> Cell {
    text.parse().unwrap()
}

fn fano() -> Code {
    Code::new(cell("7,4,3"), shifts(7).unwrap().develop(&[0b1011]).unwrap()).unwrap()
}

#[test]
fn rules_read_back_and_judge_words() {
    let (kept, avoided) =
        (Some((cell("7,4,3"), "a".repeat(64))), [(0, 1), (5, 9), (126, 127)].into());
    let (all, mut again) = (Rules { kept, avoided, cyclic: true }, Rules::default());
    for (name, value) in all.to_string().split(':').filter_map(|part| part.split_once('=')) {
        again.set(name, value).unwrap();
    }
    assert_eq!(again, all);
    let (fano, cyclic) = (fano(), Rules { cyclic: true, ..Rules::default() });
    let words = fano.words();
    assert!(all.allow(7, words, words) && !all.allow(7, words, &[]) && cyclic.allow(7, words, &[]));
    assert!(!cyclic.allow(7, &words[1..], &[]) && !Rules::default().allow(7, &words[1..], words));
    assert!(!cyclic.allow(6, &[0b010101, 0b101010], &[]), "a short orbit");
}

/// The most words that can be added to a code, by trying all.
fn most_added(free: &[Word]) -> u64 {
    let with = |(at, word): (usize, &Word)| {
        1 + most_added(&Vec::from_iter(
            free[at + 1..].iter().copied().filter(|other| (other & word).count_ones() < 2),
        ))
    };
    free.iter().enumerate().map(with).max().unwrap_or(0)
}

#[test]
fn the_bound_beside_a_steiner_system_is_never_too_low() {
    let fano = fano();
    for n in 7..=11 {
        let fits = |word: &Word| {
            word.count_ones() == 3 && fano.words().iter().all(|old| (old & word).count_ones() < 2)
        };
        let added = most_added(&Vec::from_iter((0..1 << n).filter(fits)));
        assert_eq!(most_beside(&fano, Cell::new(n, 4, 3).unwrap()), Some(7 + added), "{n}");
    }
    let part = Code::new(fano.cell(), fano.words()[1..].to_vec()).unwrap();
    assert_eq!(most_beside(&part, cell("9,4,3")), None);
}

#[test]
fn assigning_evens_out_the_loads_beside_the_fixed_ones() {
    for seed in 0..3 {
        let mut pool = Vec::from_iter((0..1 << 8).filter(|word: &Word| word.count_ones() == 2));
        let fixed = [3.0, 3.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0];
        let words = assign(&mut pool, &[1.0; 9], &fixed, seed);
        assert_eq!(loads(8, words.iter().map(|&word| (word, 1.0))), fixed.map(|load| 3.0 - load));
        assert!(pool.len() == 19 && words.iter().all(|word| !pool.contains(word)));
    }
}
