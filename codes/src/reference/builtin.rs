//! The figures of the paper whose method the search follows.

use super::{Date, Reference};
use crate::Cell;

const TABLE: &str = include_str!("../../data/echols-2026.txt");

/// The sizes in Echols, arXiv:2608.13906 (source `echols-2026`), its two corollaries
/// (`echols-2026-corollary`), and the earlier records that it quotes (`echols-2026-prior`).
pub fn built_in() -> Vec<Reference> {
    let mut references = Vec::new();
    for line in TABLE.lines().filter(|line| !line.starts_with('#')) {
        let mut fields = line.split_whitespace();
        let Some(Ok(cell)) = fields.next().map(str::parse::<Cell>) else { continue };
        let sources = ["echols-2026-prior", "echols-2026", "echols-2026-corollary"];
        for (size, source) in fields.zip(sources) {
            if let Ok(size) = size.parse() {
                let (lower, source) = (Some(size), source.to_owned());
                references.push(Reference { cell, lower, upper: None, source, date: Date::PAPER });
            }
        }
    }
    references
}
