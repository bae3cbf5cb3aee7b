//! Constructions, one family to a file. Each takes a cell and some work, and returns words.
//!
//! Most make *offers* to the `planner`. The [`SOURCES`] instead draw a design at random.

mod checksum;
mod class;
mod classical;
mod concatenation;
mod cosets;
mod cut;
mod cyclic;
mod geometry;
mod hadamard;
mod ideals;
mod juxtaposition;
mod kerdock;
mod linear;
mod nearby;
mod offer;
pub mod partition;
pub mod planner;
mod quadruples;
mod quaternary;
mod shorten;
pub mod steiner;
mod symmetric;
#[cfg(test)]
mod tests;
mod transversal;
mod triples;

use cwc_codes::Word;

use crate::base::Step;
use crate::work::Work;
pub(crate) use cut::cut;
pub(crate) use offer::kept;

/// The most blocks that a design may have.
const MOST: usize = 1 << 17;

/// Blocks of one size on at most 128 points, of which no two share more than `lambda`.
#[derive(Clone, Debug)]
pub(crate) struct Design {
    pub points: u32,
    pub lambda: u32,
    pub blocks: Vec<Word>,
}

/// It is told the size to beat.
type Source = fn(&mut Work, usize) -> Step<Option<Design>>;

/// Each draws a design that may suit the job's cell, or gives `None`.
pub(crate) const SOURCES: [Source; 7] = [
    transversal::draw,
    geometry::circles,
    geometry::lines,
    cyclic::draw,
    hadamard::draw,
    nearby::lexicode,
    nearby::symmetric,
];
