//! Bounds as Brouwer lays them out: for each d, a row for each n and a column for each w.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Write};

use cwc_proto::view::{Bound, Standing};

use super::{columns, or_dash};

const LEGEND: &str = "* record   + atlas, above the reference   . optimal   = ties the reference   < below it   \
    (k) a reference with no code here";

pub fn grids(out: &mut impl Write, bounds: &[Bound], with_upper: bool) -> io::Result<()> {
    let mut tables: BTreeMap<u32, BTreeMap<u32, BTreeMap<u32, &Bound>>> = BTreeMap::new();
    for bound in bounds {
        tables.entry(bound.d).or_default().entry(bound.n).or_default().insert(bound.w, bound);
    }
    for (d, table) in tables {
        let weights: BTreeSet<u32> = table.values().flat_map(BTreeMap::keys).copied().collect();
        let header = weights.iter().map(|w| format!("{w} "));
        let mut rows = vec![["n\\w".to_owned()].into_iter().chain(header).collect()];
        for (n, row) in table {
            let entries =
                weights.iter().map(|w| row.get(w).map_or(String::new(), |b| entry(b, with_upper)));
            rows.push([n.to_string()].into_iter().chain(entries).collect());
        }
        writeln!(out, "A(n,{d},w)")?;
        columns(out, &">".repeat(1 + weights.len()), &rows)?;
        writeln!(out)?;
    }
    writeln!(out, "{LEGEND}")?;
    let records = bounds.iter().filter(|bound| bound.standing == Standing::Record);
    let dates: BTreeSet<&str> = records.filter_map(|b| b.reference_date.as_deref()).collect();
    if !dates.is_empty() {
        writeln!(out, "The records pass references dated {}.", Vec::from_iter(dates).join(", "))?;
    }
    Ok(())
}

fn entry(bound: &Bound, with_upper: bool) -> String {
    let upper = bound.upper.filter(|_| with_upper && bound.is_open());
    lower(bound) + &upper.map_or(String::new(), |upper| format!("..{upper}"))
}

fn lower(bound: &Bound) -> String {
    let mark = match bound.standing {
        // A code that nobody asked for does not hide a larger published figure.
        _ if bound.is_by_product() => return format!("({})", or_dash(bound.reference)),
        Standing::Record if bound.optimal => return format!("{}.*", or_dash(bound.size)),
        Standing::Record => '*',
        Standing::Atlas => '+',
        Standing::Optimal => '.',
        Standing::Tie => '=',
        Standing::Below => '<',
        Standing::Unlisted => ' ',
        Standing::Missing => return format!("({})", or_dash(bound.reference)),
    };
    format!("{}{mark}", or_dash(bound.size))
}
