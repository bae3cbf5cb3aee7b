//! A matrix of bits whose words may be its columns.

use super::list;
use crate::read::Attempt;
use crate::read::claims::{Claims, Context};
use crate::read::prose::Prose;
use crate::read::rows::{Row, tokens};
use crate::read::settle::settle;
use crate::read::words::{self, Words};
use crate::{Cell, Code, Format, Word};

const LAYOUT: &str = "a column of bits a word";
/// The columns of a smaller matrix have one weight by chance.
const SMALLEST_SIDE: usize = 4;

/// What the file or its name says of the way round.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Lean {
    Columns,
    Incidence,
    Neither,
}

impl Lean {
    pub fn of(prose: &Prose, context: &Context) -> Self {
        match (prose.columns, prose.incidence || context.incidence) {
            (true, _) => Self::Columns,
            (false, true) => Self::Incidence,
            (false, false) => Self::Neither,
        }
    }
}

/// `None` if the words can only be the rows.
pub(super) fn read(
    rows: &[Row<'_>],
    claims: &Claims,
    format: Option<Format>,
    lean: Lean,
) -> Option<Attempt> {
    let columns = transpose(rows).filter(|_| format.is_none_or(|format| format == Format::Bits))?;
    let (height, width) = (rows.len(), columns.len());
    let is_even = |weights: Vec<u32>| weights.windows(2).all(|pair| pair[0] == pair[1]);
    let row_weight = |row| columns.iter().filter(|&&column| column >> row & 1 == 1).count() as u32;
    let rows_even = is_even((0..height).map(row_weight).collect());
    let columns_even = is_even(columns.iter().map(|column| column.count_ones()).collect());
    let by_columns = |why: &str| {
        let read = Words {
            words: columns.clone(),
            lines: vec![rows[0].line; width],
            n: Some(height as u32),
        };
        let why = format!("the words are the columns, as {why}");
        Some(match settle(read, claims, Format::Bits) {
            Ok(reading) => Ok(reading.laid_out(LAYOUT).noting(why)),
            Err(error) => Err(error.under(&why)),
        })
    };
    let claimed = |figure| claims.first(figure).map(|figure| figure as usize);

    if lean == Lean::Columns {
        return by_columns("the file says");
    } else if height == width || height.min(width) < SMALLEST_SIDE {
        return None;
    } else if let Some(n) = claimed(|claim| claim.n) {
        return if n == height { by_columns("n is the number of rows") } else { None };
    } else if let Some(size) = claimed(|claim| claim.size) {
        return if size == width { by_columns("the size is their number") } else { None };
    }
    if !columns_even {
        None
    } else if !rows_even || width > Cell::MAX_N as usize {
        by_columns("the rows are no code")
    } else if let Some(w) = claims.first(|claim| claim.w) {
        if w == row_weight(0) { None } else { by_columns("the rows have another weight") }
    } else if height > width {
        None
    } else if lean == Lean::Incidence {
        by_columns("a design has no more points than blocks; --cell settles it")
    } else {
        let w = columns[0].count_ones();
        let note = format!(
            "the columns are words too, of length {height} and weight {w}; --cell reads those"
        );
        Some(list::read(rows, claims, format).map(|reading| reading.noting(note)))
    }
}

/// The first row is point 0.
fn transpose(rows: &[Row<'_>]) -> Option<Vec<Word>> {
    if rows.is_empty() || rows.len() > Cell::MAX_N as usize {
        return None;
    }
    let mut columns: Vec<Word> = Vec::new();
    for (point, row) in rows.iter().enumerate() {
        let bits: String = tokens(row.text).map(words::digits).collect::<Option<_>>()?;
        if point == 0 && bits.len() <= Code::MAX_SIZE {
            columns.resize(bits.len(), 0);
        }
        if bits.len() != columns.len() {
            return None;
        }
        for (column, bit) in columns.iter_mut().zip(bits.bytes()) {
            *column |= Word::from(bit - b'0') << point;
        }
    }
    Some(columns)
}
