//! Writes codes in every format.

use std::io::{self, BufWriter, Write};

use crate::rules::shifts;
use crate::{Code, Format, Group, Word};

impl Code {
    /// The name that Brouwer's archive would give the code, such as `a28.8.6.132`.
    pub fn file_name(&self, format: Format) -> String {
        let ending = match format {
            Format::Hex => "H",
            Format::Json => ".json",
            Format::Codebook => ".csv",
            _ => "",
        };
        let cell = self.cell();
        format!("a{}.{}.{}.{}{ending}", cell.n(), cell.d(), cell.w(), self.size())
    }
}

/// Writes `code` so that [`read`](crate::read) gives it back.
///
/// Only [`Format::Orbit`] uses `group`, and fails unless there is one that preserves the code.
pub fn write(
    out: impl Write,
    code: &Code,
    group: Option<&Group>,
    format: Format,
) -> io::Result<()> {
    let mut out = BufWriter::new(out);
    let (cell, size) = (code.cell(), code.size());
    let n = cell.n() as usize;
    let mut words = code.words().iter();
    match format {
        Format::Bits => words.try_for_each(|word| writeln!(out, "{word:0n$b}"))?,
        Format::Hex => {
            writeln!(out, "$BASE=16")?;
            // Only where the words do not show n, since other readers stumble on `$N`.
            if code.words().last().is_none_or(|word| word >> (n - 1) == 0) {
                writeln!(out, "$N={n}")?;
            }
            words.try_for_each(|word| writeln!(out, "{word:00$X}", n.div_ceil(4)))?;
        }
        Format::Decimal => {
            writeln!(out, "# {cell} >= {size}; format=decimal")?;
            words.try_for_each(|word| writeln!(out, "{word}"))?;
        }
        Format::Supports | Format::SupportsFromOne => {
            writeln!(out, "# {cell} >= {size}; format={format}")?;
            let first = u32::from(format == Format::SupportsFromOne);
            words.try_for_each(|&word| writeln!(out, "{{{}}}", support(word, first)))?;
        }
        Format::Json => {
            let (d, w) = (cell.d(), cell.w());
            write!(out, r#"{{"n": {n}, "d": {d}, "w": {w}, "size": {size}, "words": ["#)?;
            for (index, word) in words.enumerate() {
                write!(out, "{}\n  \"{word:0n$b}\"", if index == 0 { "" } else { "," })?;
            }
            writeln!(out, "\n]}}")?;
        }
        Format::Orbit => write_orbits(&mut out, code, group)?,
        Format::Codebook => write_codebook(&mut out, code)?,
    }
    out.flush()
}

/// Writes a word of each orbit, for a code that consists of full orbits under the cyclic shift.
pub fn write_base_blocks(out: impl Write, code: &Code) -> io::Result<()> {
    let (mut out, cell) = (BufWriter::new(out), code.cell());
    let group = shifts(cell.n()).filter(|group| group.preserves(code));
    let group = group
        .ok_or_else(|| io::Error::new(io::ErrorKind::InvalidInput, "the code is not cyclic"))?;
    writeln!(out, "# {cell} >= {}\nBase blocks mod {}", code.size(), cell.n())?;
    group
        .leaders(code.words())
        .into_iter()
        .try_for_each(|word| writeln!(out, "{{{}}}", support(word, 0)))?;
    out.flush()
}

fn support(word: Word, first: u32) -> String {
    let points = (0..Word::BITS).filter(|point| word >> point & 1 == 1);
    points.map(|point| (point + first).to_string()).collect::<Vec<_>>().join(",")
}

/// MERlin takes every column but `name` and `id` for a bit, and allows no comment.
fn write_codebook(out: &mut impl Write, code: &Code) -> io::Result<()> {
    let n = code.cell().n();
    let bits: String = (1..=n).map(|bit| format!(",bit{bit}")).collect();
    writeln!(out, "name,id{bits}")?;
    for (word, number) in code.words().iter().zip(1..) {
        write!(out, "word{number},word{number}")?;
        (0..n).rev().try_for_each(|point| write!(out, ",{}", word >> point & 1))?;
        writeln!(out)?;
    }
    Ok(())
}

fn write_orbits(out: &mut impl Write, code: &Code, group: Option<&Group>) -> io::Result<()> {
    let group = group.filter(|group| group.preserves(code)).ok_or_else(|| {
        io::Error::new(io::ErrorKind::InvalidInput, "no group is known for this code")
    })?;
    writeln!(out, "$EXEC orbit\n{group}\n..")?;
    let n = code.cell().n() as usize;
    group.leaders(code.words()).iter().try_for_each(|word| writeln!(out, "{word:0n$b}"))
}
