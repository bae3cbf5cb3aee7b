//! What both forms of a campaign file say of its cells.

pub const MAX_CELLS: usize = 10_000;
/// The target that stands for one word more than the reference.
pub const BEAT: &str = "beat the reference";
