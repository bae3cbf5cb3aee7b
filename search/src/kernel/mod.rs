//! The vector kernel: each routine is written once, generic over the instruction set.
//!
//! Generic routines are `#[inline(always)]`, so that they compile inside [`dispatch`] with the
//! back end's CPU features enabled.

mod backend;
mod columns;
mod counts;
mod lanes;
mod survey;
mod swap;
mod tally;

pub use backend::{Backend, UnknownBackend};
pub(crate) use backend::{Token, dispatch};
pub(crate) use columns::{Columns, Tile};
pub(crate) use counts::{Counts, Mask, Masks, tight};
pub(crate) use lanes::{Lanes, Row};
pub(crate) use survey::{Board, Survey};
pub(crate) use swap::{Choices, Swap};
