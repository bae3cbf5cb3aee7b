//! Cells, sizes and groups as columns.

use cwc_codes::{Cell, Group};
use sqlx::any::{AnyArguments, AnyRow};
use sqlx::{Any, Row};

use crate::base::error::{Error, Result};

type Query = sqlx::query::Query<'static, Any, AnyArguments>;

/// A query whose first three parameters are the cell's n, d and w.
pub fn cell_query(sql: &'static str, cell: Cell) -> Query {
    let [n, d, w] = [cell.n(), cell.d(), cell.w()].map(i64::from);
    sqlx::query(sql).bind(n).bind(d).bind(w)
}

pub trait Columns {
    fn number<T: TryFrom<i64>>(&self, column: &str) -> Result<T>;
    /// From the columns n, d and w.
    fn cell(&self) -> Result<Cell>;
    /// From the cell and the column `generators`.
    fn group(&self) -> Result<Option<Group>>;
}

impl Columns for AnyRow {
    fn number<T: TryFrom<i64>>(&self, column: &str) -> Result<T> {
        let value: i64 = self.try_get(column)?;
        T::try_from(value).map_err(|_| damaged(format!("{column} is {value}")))
    }

    fn cell(&self) -> Result<Cell> {
        Cell::new(self.number("n")?, self.number("d")?, self.number("w")?).map_err(damaged)
    }

    fn group(&self) -> Result<Option<Group>> {
        let (n, images): (u32, Vec<u8>) = (self.cell()?.n(), self.try_get("generators")?);
        let generators = images.chunks(n as usize).map(<[u8]>::to_vec).collect();
        (!images.is_empty()).then(|| Group::new(n, generators).map_err(damaged)).transpose()
    }
}

pub fn generators(group: Option<&Group>) -> Vec<u8> {
    group.map(|group| group.generators().concat()).unwrap_or_default()
}

pub fn damaged(error: impl std::fmt::Display) -> Error {
    Error::internal(format!("the database is damaged: {error}"))
}
