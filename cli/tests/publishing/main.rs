//! The commands that read, compare and publish codes, run as a user runs them.

mod atlas;
mod cells;
mod codebook;
mod credit;
mod desk;
mod export;
mod import;
mod names;
mod records;
mod references;
mod sync;
mod tables;
mod upkeep;
