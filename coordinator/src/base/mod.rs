//! What every other module may use.

pub mod error;
pub mod fresh;
