//! Bounds as a list, a cell a line.

use std::io::{self, Write};

use cwc_proto::view::{Bound, Standing, clock};

use super::{columns, or_dash};

pub fn table(out: &mut impl Write, bounds: &[Bound]) -> io::Result<()> {
    let header = ["cell", "prior", "ours", "gain", "upper", "standing", "reference", "origin"];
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
            standing(bound),
            bound.citation().unwrap_or_default(),
            origin(bound),
        ]
    }));
    columns(out, "<>>>><<<", &rows)
}

/// With the columns that say where more CPU time may pay.
pub fn prospects(out: &mut impl Write, bounds: &[Bound]) -> io::Result<()> {
    let header = ["cell", "prior", "ours", "upper", "gap", "CPU", "last gain", "standing"];
    let mut rows = vec![header.map(str::to_owned).to_vec()];
    rows.extend(bounds.iter().map(|bound| {
        let [prior, ours, upper] = [bound.reference, bound.size, bound.upper].map(or_dash);
        let (gap, gained) = (or_dash(bound.gap_text()), or_dash(bound.last_gain.as_ref()));
        vec![
            bound.cell(),
            prior,
            ours,
            upper,
            gap,
            clock(bound.cpu_seconds),
            gained,
            standing(bound),
        ]
    }));
    columns(out, "<>>>>><<", &rows)
}

/// A record may be optimal too.
pub fn standing(bound: &Bound) -> String {
    let both = matches!(bound.standing, Standing::Record | Standing::Atlas) && bound.optimal;
    format!("{}{}", bound.standing.name(), if both { ", optimal" } else { "" })
}

/// Such as "derived: A. Finder".
pub fn origin(bound: &Bound) -> String {
    let parts = [bound.descent.map(|descent| descent.name()), bound.credit.as_deref()];
    parts.into_iter().flatten().collect::<Vec<_>>().join(": ")
}
