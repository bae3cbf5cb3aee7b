//! What is known of cells without the database: their neighbours, the atlas and their bounds.

pub mod atlas;
pub mod best;
pub mod nearby;
pub mod references;
