//! Fields, permutations, and groups with their actions.

pub mod abelian;
pub mod field;
pub mod ideals;
pub mod permutation;
pub mod span;
pub mod symmetry;
