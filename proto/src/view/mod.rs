//! Replies as flat records, so that the command line and the web pages say the same.

mod bound;
mod code;
mod kissing;

pub use bound::{Bound, Standing};
pub use code::{CellReport, Code, Reference};
pub use kissing::{Evidence, Kissing, Term};
