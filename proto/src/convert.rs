//! Between messages and the types that carry the rules.

use cwc_codes::reference::DateError;
use cwc_codes::{Cell, Code, Group, Reference};
use tonic::Status;

use crate::v1;

/// Checks a message's cell. It may have w > n/2.
pub fn cell(message: Option<v1::Cell>) -> Result<Cell, Status> {
    let v1::Cell { n, d, w } = message.ok_or_else(|| invalid("the cell is missing"))?;
    Cell::new(n, d, w).map_err(invalid)
}

/// Checks that a message's generators permute the coordinates of `cell`.
pub fn group(message: Option<v1::Group>, cell: Cell) -> Result<Option<Group>, Status> {
    let generators = message.map(|group| group.generators).filter(|list| !list.is_empty());
    generators.map(|generators| Group::new(cell.n(), generators).map_err(invalid)).transpose()
}

/// A code's hash as messages carry it.
pub fn hash(code: &Code) -> String {
    code.hash().iter().map(|byte| format!("{byte:02x}")).collect()
}

fn invalid(error: impl ToString) -> Status {
    Status::invalid_argument(error.to_string())
}

impl From<Cell> for v1::Cell {
    fn from(cell: Cell) -> Self {
        Self { n: cell.n(), d: cell.d(), w: cell.w() }
    }
}

impl From<&Group> for v1::Group {
    fn from(group: &Group) -> Self {
        Self { generators: group.generators().to_vec() }
    }
}

impl From<&Reference> for v1::Reference {
    fn from(reference: &Reference) -> Self {
        Self {
            cell: Some(reference.cell.into()),
            lower: reference.lower,
            upper: reference.upper,
            source: reference.source.clone(),
            date: reference.date.to_string(),
        }
    }
}

impl TryFrom<v1::Reference> for Reference {
    type Error = Status;

    fn try_from(message: v1::Reference) -> Result<Self, Status> {
        Ok(Self {
            cell: cell(message.cell)?.canonical(),
            lower: message.lower,
            upper: message.upper,
            source: message.source,
            date: message.date.parse().map_err(|error: DateError| invalid(error))?,
        })
    }
}
