//! Who may call, and how much each caller may ask for.

pub mod gate;
pub mod host;
pub mod lanes;
mod pump;
pub mod room;
