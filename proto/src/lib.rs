//! The gRPC interface of the coordinator, and a client for it.

mod chunks;
mod client;
mod convert;
mod groups;
mod token;
pub mod view;

pub use chunks::{Chunk, gather, scatter};
pub use client::Client;
pub use convert::{cell, group, hash};
pub use token::{Bearer, Token};

/// The version of the `Work` service, which a worker and its coordinator must share.
pub const PROTOCOL: u32 = 3;
/// The protos as an encoded `FileDescriptorSet`, for reflection.
pub const DESCRIPTORS: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/descriptors.bin"));

/// The messages and services of the package `cwc.v1`.
#[allow(clippy::large_enum_variant)]
pub mod v1 {
    tonic::include_proto!("cwc.v1");
}
