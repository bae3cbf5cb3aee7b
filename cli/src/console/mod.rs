//! The process as its terminal sees it: logs, signals, the version and the exit status.

pub mod exit;
pub mod logs;
pub mod signal;
pub mod version;
