//! Tables with columns that are no part of the words.

use crate::{STS, all_give, all_refused, each, sts};

fn table(header: &str, row: &str, inner: &str) -> String {
    format!("{header}\n{}\n", each(&sts(), row, inner, "\n"))
}

fn names(stem: &str, between: &str) -> String {
    (1..=13).map(|bit| format!("{stem}{bit}")).collect::<Vec<_>>().join(between)
}

#[test]
fn the_words_are_found_among_the_columns() {
    all_give(
        STS,
        &[
            table(&format!("gene,{}", names("", ",")), "gI,W", ","),
            table(&format!("gene;{};in_use", names("RS00", ";")), "gI;W;1", ";"),
            table(&format!("blank,id,{},weight,fpkm", names("bit", ",")), "0,I,W,3,2.5", ","),
            table(&format!("\"\",{}", names("V", ",")), "\"I\",W", ","),
            table(&names("V", "\t"), "gI\tW", "\t"),
            table(&format!("gene {}", names("b", " ")), "gI W", " "),
            table(&format!("name,id,{}", names("r", ",")), "\"a, b #I\",,W", ","),
            table("", "gI,W", ","),
            table("", "gI W", ""),
            table("", "W,1", ""),
            table("", "W 1", ""),
            table("", "W 3", ""),
            table(&format!("gene,{},panel2", names("r", ",")), "gI,W,1", ","),
            table("gene,barcode", "\"g\nI\",W", ""),
            sts()
                .chunks(1)
                .zip(0..)
                .map(|(block, i)| format!("{i:05b} -> {:0<13}\n", each(block, "W", "", "")))
                .collect(),
            table("", "W\tgI", ""),
            table("", "gI,P", ","),
            table("index,barcode,gene", "I,W,gI", ""),
            table("message,sequence", "100I,W", ""),
            table("gene,barcode", "gI,\"=\"\"W\"\"\"", ""),
            table("gene,barcode", "gI,'W", ""),
            table("gene,on_bits", "gI,\"[P]\"", ", "),
            table("gene,bit_a,bit_b,bit_c", "gI,Q", ","),
            table("id,x,y,z", "I,P", ","),
            table("class,p1,p2,p3", "1,P", ","),
            table("| gene | code |\n|---|---|", "| gI | W |", ""),
            table("version,1.0,\ncodebook_name,demo,\nname,id,barcode", "gI,,W", " "),
        ],
    );
    let titles =
        ["List of blocks", "Some triples, cyclic", "STS(13), cyclic, 26 blocks", "p1,p2,p3"];
    all_give(
        STS,
        &titles.map(|title| table(title, "P", if title.contains(',') { "," } else { " " })),
    );
    let twice = table("solution,a,b,c", "1,P", ",") + &each(&sts(), "2,P", ",", "\n");
    all_give(&format!("{STS} {STS}"), &[twice]);
}

#[test]
fn a_spoilt_row_of_a_table_is_named() {
    let good = table("gene,barcode", "gI,W", "");
    let columns = table(&format!("gene,{}", names("bit", ",")), "gI,W", ",");
    all_refused(&[
        (good.replace("g1,11", "g1,1x"), "line 2"),
        (good.replace("g1,1100100000000", "g1,"), "line 2: column 2 is empty"),
        (good.replace("g2,0", "g2,"), "line 3: the word has 12 bits"),
        (good.replace("g1,1100100000000", "g1,1.1001E+12"), "line 2"),
        (columns.replace("g1,1,", "g1,2,"), "line 2"),
        (columns.replace("g5,", "g5,0,"), "line 6: there are more fields"),
        (format!("# distance 6\n{good}"), "less than 6"),
        (table("left,right", "W,W", ""), "may both be the words"),
    ]);
}
