//! Colours the points by how they lie among the words.
//!
//! A colour is a hash of nothing but structure, so an isomorphism keeps it. A collision can only
//! leave points alike that could have been told apart, which costs time and no correctness.

use crate::Code;
use crate::group::points;
use crate::inspect::effort::Effort;

/// Adding a colour up, and then back, takes about this many steps.
const STEPS_PER_INCIDENCE: usize = 2;
/// Sorting the colours takes about this many steps a point.
const STEPS_PER_POINT: usize = 20;

/// The words as lists of their points, one after another.
pub(super) struct Incidence {
    points: Vec<u8>,
    n: usize,
    w: usize,
}

#[derive(Clone)]
pub(super) struct Colouring {
    pub colours: Vec<u64>,
    /// A hash of all the colours after each round of refinement.
    pub trace: Vec<u64>,
}

/// The finaliser of SplitMix64.
pub(super) fn mix(value: u64) -> u64 {
    let value = value.wrapping_add(0x9E37_79B9_7F4A_7C15);
    let value = (value ^ value >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let value = (value ^ value >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
    value ^ value >> 31
}

impl Incidence {
    pub fn of(code: &Code) -> Self {
        let points = code.words().iter().flat_map(|&word| points(word)).map(|point| point as u8);
        Self { points: points.collect(), n: code.cell().n() as usize, w: code.cell().w() as usize }
    }

    pub fn root(&self, effort: &mut Effort) -> Option<Colouring> {
        self.refine(vec![0; self.n], None, effort)
    }

    /// Gives `point` a colour of its own, and refines. That stops early once the trace departs
    /// from the one `wanted`.
    pub fn single_out(
        &self,
        parent: &Colouring,
        point: u8,
        wanted: Option<&[u64]>,
        effort: &mut Effort,
    ) -> Option<Colouring> {
        let mut colours = parent.colours.clone();
        colours[usize::from(point)] = mix(!colours[usize::from(point)]);
        self.refine(colours, wanted, effort)
    }

    /// A word takes the colours of its points, and a point those of its words, until no class splits.
    fn refine(
        &self,
        mut colours: Vec<u64>,
        wanted: Option<&[u64]>,
        effort: &mut Effort,
    ) -> Option<Colouring> {
        let (mut trace, mut before) = (Vec::new(), classes(&colours));
        loop {
            effort.spend(STEPS_PER_INCIDENCE * self.points.len() + STEPS_PER_POINT * self.n)?;
            let mut sums = vec![0u64; self.n];
            for word in self.points.chunks(self.w.max(1)) {
                let colour = mix(word
                    .iter()
                    .fold(0, |sum, &point| colours[usize::from(point)].wrapping_add(sum)));
                for &point in word {
                    sums[usize::from(point)] = sums[usize::from(point)].wrapping_add(colour);
                }
            }
            colours
                .iter_mut()
                .zip(sums)
                .for_each(|(colour, sum)| *colour = mix(*colour ^ mix(sum)));
            trace.push(colours.iter().fold(0, |sum, colour| colour.wrapping_add(sum)));
            let after = classes(&colours);
            if after <= before || wanted.is_some_and(|wanted| !wanted.starts_with(&trace)) {
                return Some(Colouring { colours, trace });
            }
            before = after;
        }
    }
}

fn classes(colours: &[u64]) -> usize {
    let mut sorted = colours.to_vec();
    sorted.sort_unstable();
    sorted.dedup();
    sorted.len()
}

impl Colouring {
    pub fn class(&self, colour: u64) -> Vec<u8> {
        (0..)
            .zip(&self.colours)
            .filter(|&(_, &own)| own == colour)
            .map(|(point, _)| point)
            .collect()
    }

    /// The colour of the largest class, unless every point has its own. In a geometry, that class
    /// has the points in general position, which tell the most.
    pub fn target(&self) -> Option<u64> {
        let mut sorted = self.colours.clone();
        sorted.sort_unstable();
        let largest = sorted.chunk_by(|a, b| a == b).max_by_key(|class| class.len())?;
        (largest.len() > 1).then(|| largest[0])
    }

    /// The permutation that takes each point to the one that has its rank in `other`.
    pub fn onto(&self, other: &Self) -> Vec<u8> {
        let ranked = |colouring: &Self| {
            let mut points: Vec<usize> = (0..colouring.colours.len()).collect();
            points.sort_by_key(|&point| colouring.colours[point]);
            points
        };
        let mut images = vec![0; self.colours.len()];
        ranked(self)
            .into_iter()
            .zip(ranked(other))
            .for_each(|(point, image)| images[point] = image as u8);
        images
    }
}
