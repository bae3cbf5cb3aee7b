//! Bounds as CSV.

use std::io::{self, Write};

use cwc_proto::view::Bound;

const HEADER: &str = "n,d,w,size,reference,gain,upper,standing,reference_source,reference_date,\
    upper_source,method,credit,source,hash,optimal,descent,provenance,construction";
/// A spreadsheet runs a field that starts with one of these, or drops the apostrophe.
const ACTIVE: [char; 5] = ['=', '+', '-', '@', '\''];

pub fn bounds(out: &mut impl Write, bounds: &[Bound]) -> io::Result<()> {
    writeln!(out, "{HEADER}")?;
    bounds.iter().try_for_each(|bound| writeln!(out, "{}", row(bound)))
}

/// As [`bounds`], with each code's file in a first column.
pub fn index(out: &mut impl Write, files: &[(String, &Bound)]) -> io::Result<()> {
    writeln!(out, "file,{HEADER}")?;
    files.iter().try_for_each(|(file, bound)| writeln!(out, "{file},{}", row(bound)))
}

fn row(bound: &Bound) -> String {
    fn number(value: Option<impl ToString>) -> String {
        value.map(|value| value.to_string()).unwrap_or_default()
    }
    let texts = [
        bound.reference_source.as_deref(),
        bound.reference_date.as_deref(),
        Some(&bound.upper_source),
        bound.method.as_deref(),
        bound.credit.as_deref(),
        bound.source.as_deref(),
        bound.hash.as_deref(),
        Some(if bound.optimal { "true" } else { "false" }),
        bound.descent.map(|descent| descent.name()),
        bound.provenance.as_deref(),
        bound.construction.as_deref(),
    ];
    let mut fields = vec![format!("{},{},{}", bound.n, bound.d, bound.w)];
    fields.extend([number(bound.size), number(bound.reference), number(bound.gain)]);
    fields.extend([number(bound.upper), bound.standing.name().to_owned()]);
    fields.extend(texts.map(|text| field(text.unwrap_or_default())));
    fields.join(",")
}

fn field(text: &str) -> String {
    let guard = if text.trim_start().starts_with(ACTIVE) { "'" } else { "" };
    let text = format!("{guard}{}", super::plain(text));
    if text.contains([',', ';', '"']) { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
}

/// The text of a field, without the apostrophe that kept it from being a formula.
pub fn unguard(field: &str) -> &str {
    field.strip_prefix('\'').filter(|text| text.trim_start().starts_with(ACTIVE)).unwrap_or(field)
}
