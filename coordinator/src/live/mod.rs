//! What a running coordinator holds in memory, and how that keeps in step with the database.

pub mod dispatch;
pub mod metrics;
mod pages;
mod published;
pub mod state;
pub mod upkeep;
