//! The steps that several strategies take. Unlike an engine, a step reports what it finds.

pub mod begin;
pub mod climb;
pub mod cores;
pub mod filling;
pub mod finish;
pub mod hints;
pub mod leaders;
mod near;
pub mod pad;
pub mod paper;
pub mod plateau;
pub mod race;
pub mod repack;
pub mod rooted;
pub mod squeeze;
pub mod stroll;
pub mod symmetric;
pub mod unlisted;
