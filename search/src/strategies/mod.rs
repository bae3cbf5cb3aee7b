//! The strategies, one to a file: which engines and roots, in what order, and for how long.
//!
//! `direct`, `shorten`, `lengthen` and `random` are the paper's, and are frozen with all that they
//! call: a code that they found in any release replays in every later one.

mod adapt;
mod construct;
mod direct;
pub mod frame;
mod lengthen;
mod orbit;
mod plateau;
mod random;
mod refill;
mod shorten;
mod steps;

pub(crate) const ALL: &[frame::Method] = &[
    direct::METHOD,
    shorten::METHOD,
    lengthen::METHOD,
    random::METHOD,
    plateau::METHOD,
    refill::METHOD,
    orbit::METHOD,
    construct::METHOD,
    adapt::METHOD,
];
