//! Binary constant-weight codes: cells, verification, file formats and bounds.

mod cell;
mod code;
mod group;
mod verify;

pub use cell::{Cell, CellError};
pub use code::Code;
pub use group::{Group, GroupError};
pub use verify::Invalid;

/// A binary word. Coordinate `i` is bit `i`.
pub type Word = u128;
