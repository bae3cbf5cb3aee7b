//! The schema, as the steps that build it. A crate, so that a packaged coordinator can reach them.
//!
//! A database keeps the checksum of each step that it has run, so a released file never changes.

/// One step, in both dialects.
pub struct Step {
    pub name: &'static str,
    pub sqlite: &'static str,
    pub postgres: &'static str,
}

macro_rules! step {
    ($number:literal, $name:literal) => {
        Step {
            name: $name,
            sqlite: include_str!(concat!("sqlite/", $number, "_", $name, ".sql")),
            postgres: include_str!(concat!("postgres/", $number, "_", $name, ".sql")),
        }
    };
}

/// Oldest first.
pub const STEPS: &[Step] =
    &[step!("0001", "start"), step!("0002", "recipes"), step!("0003", "ledger")];
