//! What a finished codebook is like.

use std::io::{self, Write};

use cwc_codes::Cell;
use cwc_codes::codebook::{Book, loads};
use serde::Serialize;

use crate::print::{columns, count, plain};

#[derive(Serialize)]
pub struct Report<'a> {
    n: u32,
    d: u32,
    w: u32,
    size: usize,
    /// No shorter codebook exists.
    least_length: u32,
    bits: &'a [String],
    /// For each bit, the words that have it, and the sum of their abundances.
    counts: Vec<u64>,
    loads: Option<Vec<f64>>,
    rows: Vec<Row<'a>>,
}

#[derive(Serialize)]
struct Row<'a> {
    name: &'a str,
    id: &'a str,
    /// In the order of `bits`.
    word: String,
}

impl<'a> Report<'a> {
    pub fn new(book: &'a Book, cell: Cell, least_length: u32, weights: Option<&[f64]>) -> Self {
        let (n, words) = (book.bits.len(), book.words());
        let counts = loads(n, words.iter().map(|&word| (word, 1.0)))
            .into_iter()
            .map(|count| count as u64)
            .collect();
        let loads =
            weights.map(|weights| loads(n, words.iter().copied().zip(weights.iter().copied())));
        let rows = book.rows.iter().map(|row| Row {
            name: &row.name,
            id: &row.id,
            word: format!("{:0n$b}", row.word).chars().rev().collect(),
        });
        let (size, bits, rows) = (words.len(), &book.bits, rows.collect());
        Self {
            n: cell.n(),
            d: cell.d(),
            w: cell.w(),
            size,
            least_length,
            bits,
            counts,
            loads,
            rows,
        }
    }

    pub fn describe(&self, out: &mut impl Write) -> io::Result<()> {
        let Self { n, d, w, least_length, .. } = self;
        let proof = match least_length == n {
            true => ", which is the fewest".to_owned(),
            false => format!("; a proof allows no fewer than {least_length}"),
        };
        writeln!(
            out,
            "{} of weight {w} and distance {d} on {n} bits{proof}",
            count(self.size, "word")
        )?;
        let [least, most] = [self.counts.iter().min(), self.counts.iter().max()]
            .map(|own| own.copied().unwrap_or(0));
        let range = if least == most { most.to_string() } else { format!("{least} to {most}") };
        writeln!(out, "each bit is in {range} of them")?;
        let Some(loads) = &self.loads else { return Ok(()) };
        let mut rows = vec![["bit", "words", "load"].map(str::to_owned).to_vec()];
        let mean = (loads.iter().sum::<f64>() / loads.len() as f64).max(f64::MIN_POSITIVE);
        let decimals = (3.0 - mean.log10().floor()).clamp(0.0, 12.0) as usize;
        for ((bit, count), load) in self.bits.iter().zip(&self.counts).zip(loads) {
            rows.push(vec![plain(bit), count.to_string(), format!("{load:.decimals$}")]);
        }
        columns(out, "<>>", &rows)?;
        let heaviest = loads.iter().copied().fold(mean, f64::max);
        writeln!(out, "the heaviest bit is {:.2}% above the mean", 100.0 * (heaviest / mean - 1.0))
    }
}
