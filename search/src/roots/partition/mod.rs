//! Partitioning, for d = 4 (Brouwer, Shearer, Sloane and Smith 1990; Brouwer and Etzion 2011).
//!
//! Split the points in two, and fix the parity of a word's weight in the first part. For each such
//! weight, colour the words of both parts so that every colour has distance 4, and join every two
//! words of the same colour. Uneven colourings win, since the size is a sum of products.

mod colouring;
mod copies;
mod frame;
mod large_sets;
mod palette;
mod tries;
mod tuner;

use cwc_codes::Word;

use super::offer::{Offer, Recipe};
use crate::base::Step;
use crate::base::bits::choose;
use crate::base::space::Space;
use crate::work::Work;
pub(super) use large_sets::factors;
use palette::{Palette, Split};
pub(crate) use tuner::Tuner;

/// With colourings by formula, a product has at most this many times a mean checksum class.
const CEILING: f64 = 1.4;

pub(crate) fn suits(space: Space) -> bool {
    space.half() == 2 && space.w >= 4 && space.n >= 2 * space.w
}

pub(super) fn offers(wanted: Space) -> Vec<Offer> {
    let mean = choose(wanted.n, wanted.w) / f64::from(wanted.n);
    let offer = || {
        Offer::new(
            wanted,
            wanted,
            (mean, CEILING * mean),
            Plain { palette: Palette::default(), split: None },
        )
    };
    Vec::from_iter(suits(wanted).then(offer))
}

/// The best split, with no search for colourings.
struct Plain {
    palette: Palette,
    split: Option<Split>,
}

impl Recipe for Plain {
    fn count(&mut self, work: &mut Work) -> Step<f64> {
        self.split = self.palette.best_split(work, (work.space.n, work.space.w))?;
        Ok(self.split.as_ref().map_or(0.0, Split::size))
    }

    fn list(&mut self, work: &mut Work) -> Step<Vec<Word>> {
        self.split.as_ref().map_or(Ok(Vec::new()), |split| split.list(work))
    }

    fn describe(&self) -> String {
        self.split.as_ref().map(Split::describe).unwrap_or_default()
    }
}
