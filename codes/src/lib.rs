//! Binary constant-weight codes: cells, verification, file formats and bounds.

mod cell;
mod code;
pub mod codebook;
pub mod credit;
pub mod derive;
mod format;
mod group;
pub mod inspect;
pub mod kissing;
pub mod lower;
mod read;
pub mod reference;
pub mod rules;
pub mod standing;
pub mod table;
pub mod text;
mod trivial;
pub mod upper;
mod verify;
mod write;

pub use cell::{Cell, CellError};
pub use code::Code;
pub use format::{Format, UnknownFormat};
pub use group::{Group, GroupError, point_orbits};
pub use read::{
    Hints, MOST_GROUPS, ReadError, Reading, may_hold_code, read, read_each, read_group, read_groups,
};
pub use reference::Reference;
pub use trivial::{trivial, trivial_words};
pub use verify::Invalid;
pub use write::{write, write_base_blocks};

/// A binary word. Coordinate `i` is bit `i`.
pub type Word = u128;
