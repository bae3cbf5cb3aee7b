//! Connections to other machines, and the secrets that they need.

pub mod http;
pub mod remote;
pub mod secrets;
