//! The gRPC interface of the coordinator, and a client for it.

mod chunks;
mod client;
mod convert;
pub mod view;

pub use chunks::{Chunk, gather, scatter};
pub use client::Client;
pub use convert::{cell, group, hash};

/// The messages and services of the package `cwc.v1`.
#[allow(clippy::large_enum_variant)]
pub mod v1 {
    tonic::include_proto!("cwc.v1");
}
