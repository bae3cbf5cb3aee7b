//! Bounds as a list, a cell a line.

use std::io::{self, Write};

use cwc_proto::view::Bound;

use super::{columns, or_dash};

pub fn table(out: &mut impl Write, bounds: &[Bound]) -> io::Result<()> {
    let header = ["cell", "prior", "ours", "gain", "upper", "standing", "reference"];
    let mut rows = vec![header.map(str::to_owned).to_vec()];
    rows.extend(bounds.iter().map(|bound| {
        vec![
            bound.cell(),
            or_dash(bound.reference),
            or_dash(bound.size),
            or_dash(
                bound.gain.map(|gain| if gain == 0 { "0".into() } else { format!("{gain:+}") }),
            ),
            or_dash(bound.upper),
            bound.standing.name().to_owned(),
            bound.citation().unwrap_or_default(),
        ]
    }));
    columns(out, "<>>>><<", &rows)
}
