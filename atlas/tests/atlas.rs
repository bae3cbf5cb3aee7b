//! The atlas is what its index says, and no bound contradicts it.

use cwc_atlas::{entries, pack, read_index, unpack};
use cwc_codes::reference::{built_in, johnson_from_table};
use cwc_codes::upper::delsarte;
use cwc_codes::{Code, Group};

#[test]
fn every_code_passes_the_verifier_and_lies_within_the_upper_bounds() {
    assert_eq!(&read_index(include_bytes!("../index.csv")).unwrap(), entries());
    let runs = include_str!("../README.md");
    for (&cell, entry) in entries() {
        let size = entry.code().unwrap_or_else(|cause| panic!("{cell}: {cause}")).0.size() as u128;
        assert!(size <= johnson_from_table(cell).0, "{cell}");
        assert!(delsarte(cell).is_none_or(|own| size <= own.bound), "{cell}");
        assert!(runs.contains(&format!("\n| {} | ", entry.run)), "{cell}: no such run");
    }
}

#[test]
fn it_has_every_published_cell_of_up_to_100_000_words_in_8_mb() {
    let large = Vec::from_iter(
        built_in()
            .into_iter()
            .filter(|figure| figure.lower > Some(100_000))
            .map(|figure| figure.cell),
    );
    for figure in
        built_in().iter().filter(|figure| figure.lower.is_some() && !large.contains(&figure.cell))
    {
        assert!(entries().contains_key(&figure.cell), "{}", figure.cell);
    }
    let files = Vec::from_iter(
        std::fs::read_dir("codes").unwrap().map(|file| file.unwrap().metadata().unwrap().len()),
    );
    assert!(files.len() == entries().len() && files.iter().sum::<u64>() < 7_500_000);
}

#[test]
fn a_code_comes_back_with_its_group_and_a_damaged_file_gives_no_code() {
    let turn = Group::new(7, vec![vec![1, 2, 3, 4, 5, 6, 0]]).unwrap();
    let fano = Code::new("7,4,3".parse().unwrap(), turn.develop(&[0b1011]).unwrap()).unwrap();
    for group in [None, Some(turn)] {
        let file = pack(&fano, group.as_ref()).unwrap();
        assert_eq!(unpack(fano.cell(), &file), Ok((fano.clone(), group)));
        assert!(unpack(fano.cell(), &file[..file.len() / 2]).is_err());
        assert!(unpack("7,6,3".parse().unwrap(), &file).is_err());
        assert!(entries()[&"9,4,3".parse().unwrap()].code_from(&file).is_err());
    }
}
