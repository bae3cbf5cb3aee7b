//! The strategies: rows of a table, each of which picks stages of one pipeline.
//!
//! A *source* offers codes or groups. A code of another cell is *fitted* to the job's. A *fill*
//! races groups on the words that fit beside a frozen core, which may be empty. A *polish* goes
//! down the subgroups to none, by local search. The paper's tabu search stands beside all that.

mod elites;
mod fill;
pub mod frame;
mod paper;
mod pipeline;
mod polish;
mod race;
mod recast;
mod ruled;
mod sources;
mod survey;
mod table;

pub(crate) use table::{ALL, Method};
