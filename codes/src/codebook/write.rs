//! Writes a codebook for MERlin or for starfish.

use std::io::{self, Write};

use serde_json::json;

use super::{Book, points};

impl Book {
    /// A field that a spreadsheet would run. Guarding it would change a name, so it is refused.
    pub fn formula(&self) -> Option<&str> {
        let rows =
            self.rows.iter().flat_map(|row| [&row.name, &row.id].into_iter().chain(&row.extras));
        let is_formula = |text: &&String| {
            text.len() > 1 && text.starts_with(['=', '+', '-', '@']) && text.parse::<f64>().is_err()
        };
        self.bits.iter().chain(&self.extras).chain(rows).find(is_formula).map(String::as_str)
    }

    pub fn write_merlin(&self, out: impl Write) -> io::Result<()> {
        let mut out = csv::Writer::from_writer(out);
        let named = self.extras.iter().chain(&self.bits).map(String::as_str);
        out.write_record(["name", "id"].into_iter().chain(named))?;
        for row in &self.rows {
            let extras =
                (0..self.extras.len()).map(|at| row.extras.get(at).map_or("", String::as_str));
            let bits =
                (0..self.bits.len()).map(|bit| if row.word >> bit & 1 == 1 { "1" } else { "0" });
            out.write_record([&*row.name, &*row.id].into_iter().chain(extras).chain(bits))?;
        }
        out.flush()
    }

    /// Each round takes the next `channels` bits.
    pub fn write_starfish(&self, out: impl Write) -> io::Result<()> {
        let (mut out, channels) =
            (io::BufWriter::new(out), self.channels.unwrap_or(1).max(1) as usize);
        write!(out, r#"{{"version": "0.0.0", "mappings": ["#)?;
        for (at, row) in self.rows.iter().enumerate() {
            let spots = points(row.word)
                .map(|bit| json!({"r": bit / channels, "c": bit % channels, "v": 1}));
            let mapping = json!({"codeword": Vec::from_iter(spots), "target": row.name});
            write!(out, "{}\n  {mapping}", if at == 0 { "" } else { "," })?;
        }
        writeln!(out, "\n]}}")?;
        out.flush()
    }
}
