//! Brouwer's files that open with `$BASE`, `$N` or `$EXEC` directives.

use crate::read::claims::Claims;
use crate::read::rows::{self, Row, tokens};
use crate::read::settle::settle;
use crate::read::words::{self, Words};
use crate::read::{ReadError, Reading, generators};
use crate::text::quote;
use crate::{Cell, Code, Format, Group, Invalid};

#[derive(Default)]
struct Directives<'a> {
    base: Option<Format>,
    n: Option<u32>,
    exec: Option<Row<'a>>,
}

pub(super) fn read(rows: &[Row<'_>], claims: &Claims) -> Result<Reading, ReadError> {
    let (head, body) = rows.split_at(rows.iter().take_while(|r| r.text.starts_with('$')).count());
    let directives = Directives::read(head)?;
    let Some(exec) = directives.exec else {
        return settle(directives.words(body)?, claims, directives.format());
    };

    let mut arguments = tokens(exec.text);
    let kind = arguments.next().unwrap_or_default().to_lowercase();
    let parts: Vec<&[Row<'_>]> = body.split(|row| row.text == "..").collect();
    let (listed, representatives, extra) = match (kind.as_str(), &parts[..]) {
        ("cycle", &[words]) => (&[][..], words, &[][..]),
        ("orbit" | "orbitx", &[listed, words] | &[listed, words, []]) => (listed, words, &[][..]),
        ("orbitx", &[listed, words, extra] | &[listed, words, extra, []]) => (listed, words, extra),
        ("cycle" | "orbit" | "orbitx", _) => {
            let cause = format!("the \"..\" lines below do not fit $EXEC {kind}");
            return Err(ReadError::at(exec.line, cause));
        }
        _ => return Err(ReadError::at(exec.line, format!("unknown $EXEC {}", quote(&kind)))),
    };
    let (representatives, extra) = (directives.words(representatives)?, directives.words(extra)?);
    let n = representatives.n.or(claims.first(|claim| claim.n));
    let n = n.filter(|n| (1..=Cell::MAX_N).contains(n));
    let n = n.ok_or_else(|| ReadError::at(exec.line, "no word or $N gives a length up to 128"))?;
    if extra.n.is_some_and(|length| length != n) {
        return Err(ReadError::at(exec.line, format!("the extra words are not of length {n}")));
    }
    let generators = if kind == "cycle" {
        vec![generators::rotation(arguments, n).map_err(|cause| ReadError::at(exec.line, cause))?]
    } else {
        generators::read(listed, n, 0)?
    };
    let group = Group::new(n, generators).map_err(|cause| ReadError::at(exec.line, cause))?;

    let mut all = generators::expand(&group, &representatives, n)?;
    all.words.extend(extra.words);
    all.lines.extend(extra.lines);
    let mut reading = settle(all, claims, Format::Orbit)?;
    reading.group = Some(group).filter(|group| kind != "orbitx" || group.preserves(&reading.code));
    Ok(reading)
}

impl<'a> Directives<'a> {
    fn read(rows: &[Row<'a>]) -> Result<Self, ReadError> {
        let mut directives = Self::default();
        for row in rows {
            let end = row.text.find(|c: char| c == '=' || c.is_whitespace());
            let (name, value) = row.text.split_at(end.unwrap_or(row.text.len()));
            let value = value.trim_start().trim_start_matches('=');
            match (name.to_uppercase().as_str(), value.trim().parse()) {
                ("$BASE", Ok(2)) => directives.base = Some(Format::Bits),
                ("$BASE", Ok(10)) => directives.base = Some(Format::Decimal),
                ("$BASE", Ok(16)) => directives.base = Some(Format::Hex),
                ("$N", Ok(n)) => {
                    Cell::new(n, 2, 0).map_err(|cause| ReadError::at(row.line, cause))?;
                    directives.n = Some(n);
                }
                ("$EXEC", _) => directives.exec = Some(Row { text: value, ..*row }),
                _ => {
                    let cause = format!("unknown directive {}", quote(row.text));
                    return Err(ReadError::at(row.line, cause));
                }
            }
        }
        Ok(directives)
    }

    fn format(&self) -> Format {
        self.base.unwrap_or(Format::Bits)
    }

    fn words(&self, rows: &[Row<'_>]) -> Result<Words, ReadError> {
        let numbers = || rows.iter().flat_map(|&row| rows::spread(row));
        let mut read = match (self.format(), self.n) {
            (Format::Bits, _) => words::read(rows, Format::Bits)?,
            (Format::Hex, Some(n)) => unpack(numbers(), n.div_ceil(4) as usize)?,
            (format, _) => words::read(&rows::collect(numbers())?, format)?,
        };
        if let (Some(shown), Some(n)) = (read.n, self.n)
            && shown != n
        {
            return Err(ReadError::invalid(format!("$N is {n}, but the words have {shown} bits")));
        }
        read.n = read.n.or(self.n);
        Ok(read)
    }
}

/// Hex words of `width` digits, written with no separator and wrapped anywhere.
fn unpack<'a>(rows: impl Iterator<Item = Row<'a>>, width: usize) -> Result<Words, ReadError> {
    let mut read = Words::default();
    let (mut word, mut digits, mut line) = (0, 0, 0);
    for row in rows {
        line = row.line;
        for c in row.text.chars() {
            let digit = c.to_digit(16);
            let digit =
                digit.ok_or_else(|| ReadError::at(line, format!("{c:?} is no hex digit")))?;
            (word, digits) = (word << 4 | u128::from(digit), digits + 1);
            if digits == width {
                read.words.push(word);
                read.lines.push(line);
                (word, digits) = (0, 0);
            }
            if read.words.len() > Code::MAX_SIZE {
                return Err(ReadError::at(line, Invalid::TooMany));
            }
        }
    }
    if digits > 0 {
        return Err(ReadError::at(line, format!("the last word has {digits} of {width} digits")));
    }
    Ok(read)
}
