//! What offers codes and groups to the pipeline.

pub mod codes;
pub mod cores;
pub mod groups;
pub mod large;
pub mod partition;
