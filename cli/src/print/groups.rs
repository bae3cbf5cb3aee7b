//! The groups that have been tried in a cell.

use std::io::{self, Write};

use cwc_proto::view::Ledger;

use super::columns;

pub fn groups(out: &mut impl Write, ledger: &Ledger) -> io::Result<()> {
    writeln!(out, "\nGroups, with sizes as workers report them\n  {}", ledger.headline())?;
    let mut rows = vec![["", "size", "order", "orbits", "search"].map(str::to_owned).to_vec()];
    rows.extend(ledger.best.iter().map(|group| {
        let [size, order] = [group.size, group.order].map(|figure| figure.to_string());
        vec![String::new(), size, order, group.orbits.clone(), group.search()]
    }));
    columns(out, "<>><<", &rows)
}
