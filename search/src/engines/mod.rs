//! The engines take words and some [`Work`], and return words. They know nothing of jobs or finds.

pub mod anneal;
pub mod classes;
pub mod colour;
pub mod cores;
pub mod cover;
pub mod cross;
pub mod links;
pub mod list;
pub mod orbits;
pub mod pack;
pub mod room;
pub mod stabilised;
pub mod tabu;
mod work;

pub(crate) use work::Work;
