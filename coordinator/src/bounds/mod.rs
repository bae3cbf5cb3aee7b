//! What is known of cells without the database: their neighbours and their published figures.

pub mod nearby;
pub mod references;
