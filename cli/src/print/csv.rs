//! Bounds as CSV.

use std::io::{self, Write};

use csv::WriterBuilder;
use cwc_proto::view::Bound;

const HEADER: &str = "n,d,w,size,reference,gain,upper,standing,reference_source,reference_date,\
    upper_source,method,credit,source,hash,optimal,descent,provenance,construction,lower,\
    lower_source,gap,cpu_seconds,last_gain";
/// A spreadsheet runs a field that starts with one of these, or drops the apostrophe.
const ACTIVE: [char; 5] = ['=', '+', '-', '@', '\''];

pub fn bounds(out: &mut impl Write, bounds: &[Bound]) -> io::Result<()> {
    write(out, HEADER, bounds.iter().map(row))
}

/// As [`bounds`], with each code's file in a first column.
pub fn index(out: &mut impl Write, files: &[(String, &Bound)]) -> io::Result<()> {
    let rows = files.iter().map(|(file, bound)| [vec![file.clone()], row(bound)].concat());
    write(out, &format!("file,{HEADER}"), rows)
}

fn write(
    out: &mut impl Write,
    header: &str,
    mut rows: impl Iterator<Item = Vec<String>>,
) -> io::Result<()> {
    // Some spreadsheets split at semicolons, and the writer quotes a field with its comment mark.
    let mut table = WriterBuilder::new().comment(Some(b';')).from_writer(Vec::new());
    table.write_record(header.split(','))?;
    rows.try_for_each(|row| table.write_record(row))?;
    // The writer's own errors would hide that a pipe was closed.
    out.write_all(&table.into_inner().map_err(|error| error.into_error())?)
}

fn row(bound: &Bound) -> Vec<String> {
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
    let mut fields = Vec::from([bound.n, bound.d, bound.w].map(|figure| figure.to_string()));
    fields.extend([number(bound.size), number(bound.reference), number(bound.gain)]);
    fields.extend([number(bound.upper), bound.standing.name().to_owned()]);
    fields.extend(texts.map(|text| field(text.unwrap_or_default())));
    fields.extend([number(bound.lower), field(bound.lower_source.as_deref().unwrap_or_default())]);
    fields.extend([
        number(bound.gap),
        bound.cpu_seconds.to_string(),
        number(bound.last_gain.as_ref()),
    ]);
    fields
}

fn field(text: &str) -> String {
    let guard = if text.trim_start().starts_with(ACTIVE) { "'" } else { "" };
    format!("{guard}{}", super::plain(text))
}

/// The text of a field, without the apostrophe that kept it from being a formula.
pub fn unguard(field: &str) -> &str {
    field.strip_prefix('\'').filter(|text| text.trim_start().starts_with(ACTIVE)).unwrap_or(field)
}
