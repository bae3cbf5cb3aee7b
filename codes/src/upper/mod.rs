//! Upper bounds on the size of a code.

mod delsarte;
mod johnson;

pub use delsarte::{Certificate, delsarte};
pub(crate) use johnson::Recursion;
pub use johnson::johnson;
