//! The commands that read, compare and publish codes, run as a user runs them.

mod desk;
mod export;
mod import;
mod sync;
mod tables;
mod upkeep;
