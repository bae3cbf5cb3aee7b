//! What a family of constructions says that it could build, before it lists any word.

use cwc_codes::Word;

use crate::base::Step;
use crate::base::bits::choose;
use crate::base::space::Space;
use crate::work::Work;

/// One member of a family.
pub(crate) trait Recipe {
    /// Makes its choices, such as the best class, and gives the number of words.
    fn count(&mut self, work: &mut Work) -> Step<f64>;
    /// Only after `count`. A recipe that must search may give fewer words than it counted.
    fn list(&mut self, work: &mut Work) -> Step<Vec<Word>>;
    /// In words that a paper could quote, with credit.
    fn describe(&self) -> String;
}

pub(crate) struct Offer {
    /// The root's own cell, from which the wanted one is cut.
    pub space: Space,
    /// The root's size by formula, or on average over the choices that `count` has.
    pub size: f64,
    /// What `count` can hardly pass.
    pub ceiling: f64,
    /// The part of the root that cutting should keep.
    pub kept: f64,
    /// The planner numbers the families.
    pub family: usize,
    pub recipe: Box<dyn Recipe>,
}

impl Offer {
    /// A root of `space`, for the cell `wanted`.
    pub fn new(
        wanted: Space,
        space: Space,
        (size, ceiling): (f64, f64),
        recipe: impl Recipe + 'static,
    ) -> Self {
        Self {
            space,
            size,
            ceiling,
            kept: kept(space, wanted),
            family: 0,
            recipe: Box::new(recipe),
        }
    }

    /// A root whose size a formula gives.
    pub fn formula(
        wanted: Space,
        space: Space,
        size: f64,
        name: String,
        list: impl Fn(&mut Work) -> Step<Vec<Word>> + 'static,
    ) -> Self {
        Self::new(wanted, space, (size, size), Formula { size, name, list })
    }

    /// The words that the wanted cell should get.
    pub fn promise(&self) -> f64 {
        self.size * self.kept
    }
}

struct Formula<F> {
    size: f64,
    name: String,
    list: F,
}

impl<F: Fn(&mut Work) -> Step<Vec<Word>>> Recipe for Formula<F> {
    fn count(&mut self, _: &mut Work) -> Step<f64> {
        Ok(self.size)
    }

    fn list(&mut self, work: &mut Work) -> Step<Vec<Word>> {
        (self.list)(work)
    }

    fn describe(&self) -> String {
        self.name.clone()
    }
}

/// The part of a root that is left, on average, when random points are deleted.
pub(crate) fn kept(mut root: Space, wanted: Space) -> f64 {
    let mut part = 1.0;
    while root.lambda > wanted.lambda {
        part *= f64::from(root.w) / f64::from(root.n);
        root = Space { n: root.n - 1, w: root.w - 1, lambda: root.lambda - 1 };
    }
    // Points that every word has make up for blocks that are too small.
    let shared = wanted.w.saturating_sub(root.w);
    if root.lambda + shared > wanted.lambda {
        return 0.0;
    }
    let (n, w) = ((wanted.n - shared).min(root.n), wanted.w - shared);
    let blocks: f64 =
        (w..=root.w).map(|left| choose(n, left) * choose(root.n - n, root.w - left)).sum();
    part * blocks / choose(root.n, root.w)
}

/// The cells in which a code of this `length` and the wanted distance is worth counting: the wanted
/// cell itself, and longer ones, where the points to delete can be chosen with the words in hand.
pub(super) fn cells(wanted: Space, length: u32) -> Vec<Space> {
    /// A longer root is listed only if at least this part of it is kept.
    const LEAST_KEPT: f64 = 0.02;
    let Some(longer) = length.checked_sub(wanted.n) else {
        return Vec::from_iter((length > wanted.w).then_some(Space { n: length, ..wanted }));
    };
    let parents =
        (0..=longer.min(1)).filter(|_| longer > 1).map(|heavier| wanted.parent(longer, heavier));
    parents.filter(|&parent| kept(parent, wanted) >= LEAST_KEPT).chain([wanted]).collect()
}

/// The cells of this `length` from which a listed code is cut or lengthened to the wanted one.
pub(super) fn parents(wanted: Space, length: u32) -> Vec<Space> {
    /// A longer code is listed only if at least this part of it is kept.
    const LEAST_KEPT: f64 = 0.004;
    let Some(longer) = length.checked_sub(wanted.n) else { return cells(wanted, length) };
    let parents = (0..=longer).map(|heavier| wanted.parent(longer, heavier));
    parents.filter(|&parent| kept(parent, wanted) >= LEAST_KEPT).collect()
}
