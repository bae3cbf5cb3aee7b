//! Which words to prefer while a filling is hot.
//!
//! Words through the points that the core leaves empty are by far the commonest, so chance alone
//! would fill the room with them. But they are also easy to add last.

use cwc_codes::Word;

use crate::base::bits::{loads, points};
use crate::base::dice::Dice;
use crate::base::space::Space;
use crate::engines::Work;
use crate::engines::anneal::WORD;
use crate::kernel::{Backend, Columns, dispatch};

/// The ranges of a taste. Each casting draws its own, since they lead to different families.
const BULK: (f64, f64) = (0.3, 0.6);
const SNUGNESS: (f64, f64) = (-0.45, 0.05);
const GRAIN: usize = 100;
/// No word loses more than this part of its worth, or gains more.
const MOST: f64 = 0.9;

/// Measures a word against the core.
pub(super) struct Traits {
    space: Space,
    backend: Backend,
    core: Columns,
    /// How busy each point is in the core, where its usual point counts 1.
    busy: Vec<f64>,
    /// The means over a filling.
    bulk: f64,
    snugness: f64,
}

/// What a unit of each trait is worth, in words.
#[derive(Clone, Copy, Debug)]
pub(super) struct Taste {
    bulk: f64,
    snugness: f64,
}

impl Taste {
    pub fn draw(dice: &mut Dice) -> Self {
        let mut between = |(low, high): (f64, f64)| {
            low + (high - low) * dice.between(0, GRAIN) as f64 / GRAIN as f64
        };
        Self { bulk: between(BULK), snugness: between(SNUGNESS) }
    }
}

impl Traits {
    pub fn new(work: &Work, core: &[Word], filling: &[Word]) -> Self {
        let Work { space, backend, .. } = *work;
        let loads = loads(space.n, core);
        let squares: usize = loads.iter().map(|load| load * load).sum();
        let usual = squares as f64 / (core.len() * space.w as usize) as f64;
        let busy = loads.iter().map(|&load| load as f64 / usual).collect();
        let core = Columns::new(space.n, core);
        let traits = Self { space, backend, core, busy, bulk: 0.0, snugness: 0.0 };
        let mean = |of: fn(&Self, Word) -> f64| {
            filling.iter().map(|&word| of(&traits, word)).sum::<f64>() / filling.len().max(1) as f64
        };
        Self { bulk: mean(Self::bulk), snugness: mean(Self::snugness).max(1.0), ..traits }
    }

    pub fn leaning(&self, taste: Taste, word: Word) -> i32 {
        let leaning = taste.bulk * (self.bulk(word) - self.bulk)
            + taste.snugness * (self.snugness(word) / self.snugness - 1.0);
        (leaning.clamp(-MOST, MOST) * f64::from(WORD)) as i32
    }

    /// About how many of its points the core uses.
    fn bulk(&self, word: Word) -> f64 {
        points(word).map(|point| self.busy[point]).sum()
    }

    /// How many words of the core it meets in all the points that it may.
    fn snugness(&self, word: Word) -> f64 {
        dispatch!(self.backend, simd => self.core.touches(simd, word as u64, self.space.lambda))
            as f64
    }
}
