//! Symmetric cores. One may be far smaller than the best code, and still lead to a larger one.

use cwc_codes::Word;

use super::groups::Draws;
use crate::algebra::symmetry::Symmetry;
use crate::base::space::Space;
use crate::base::{Set, Step};
use crate::engines::cores::{LEAST_SHARE, MOST_WORDS, find, group_of};
use crate::engines::families::Family;
use crate::engines::orbits::{self, Limits};
use crate::roots::planner::{fit, plan};
use crate::strategies::elites::Elite;
use crate::strategies::frame::Search;
use crate::strategies::pipeline::{Pipeline, Task};
use crate::strategies::polish::finish;
use crate::strategies::race::Packing;

const LISTING: Limits = Limits { orbits: 3000, effort: 2_000_000 };
/// The idle steps and ticks that end a core's packing: the first, and that of an enlarged family.
const PACKINGS: [(usize, u64); 2] = [(30, 150_000), (300, 600_000)];
/// The ticks for enlarging a family, if it has reached that share of the size to beat.
const ENLARGING: (u64, f64) = (1_000_000, 0.25);
/// The ticks for an image of a word, when an orbit is listed.
const IMAGE_TICKS: usize = 30;

/// The cell's best roots, in turn.
pub fn roots<'a>(search: &mut Search<'a>, _: &mut Pipeline) -> Step<Task<'a>> {
    let (bar, near) = (search.bar(), search.options.cut_near);
    let offers = plan(search, bar, near)?.into_iter();
    let mut offers = offers.filter(|offer| offer.promise() <= MOST_WORDS as f64);
    Ok(Box::new(move |search, pipeline| {
        let Some(mut offer) = offers.next() else { return Ok(false) };
        let words = offer.recipe.list(search)?;
        let root = Elite::fit(search, offer.space, words, &offer.recipe.describe())?;
        adopt(search, pipeline, root, &[]).map(|_| true)
    }))
}

/// The seed, fitted to the cell, with what is left of its group, or else the core hidden in it.
pub fn neighbour<'a>(search: &mut Search<'a>, pipeline: &mut Pipeline) -> Step<Task<'a>> {
    if let Some(from) = Space::of(search.brief.start.cell) {
        let words = search.brief.start.words.clone();
        let code = fit(search, from, words)?;
        search.hold(&code)?;
        if !adopt(search, pipeline, Elite::plain(search.space, code.clone()), &[])?
            && !uncover(search, pipeline, &code)?
        {
            finish(search, code)?;
        }
    }
    Ok(Box::new(|_, _| Ok(false)))
}

/// The core that is hidden in the seed, and the seed itself.
pub fn hidden<'a>(search: &mut Search<'a>, pipeline: &mut Pipeline) -> Step<Task<'a>> {
    let (code, space) = (search.seed()?, search.space);
    uncover(search, pipeline, &code)?;
    adopt(search, pipeline, Elite::plain(space, code.clone()), &code)?;
    Ok(Box::new(|_, _| Ok(false)))
}

/// Takes up the core that is hidden in the code. Returns whether there is one.
fn uncover(search: &mut Search, pipeline: &mut Pipeline, code: &[Word]) -> Step<bool> {
    let Some(core) = find(search, code)? else { return Ok(false) };
    let Some(group) = Symmetry::within(search, &core.group) else { return Ok(false) };
    pipeline.adopt(search, Elite::new(search.space, group, core.words), code).map(|()| true)
}

/// Makes a core of the code under its automorphism group. Returns whether it has one.
fn adopt(search: &mut Search, pipeline: &mut Pipeline, core: Elite, whole: &[Word]) -> Step<bool> {
    let group = group_of(search, &core.code, u64::MAX)?;
    let Some(group) = group.and_then(|all| Symmetry::within(search, &all)) else {
        return Ok(false);
    };
    pipeline.adopt(search, Elite { group, ..core }, whole).map(|()| true)
}

/// Packings of a large group's orbits, within each of a few linear codes that it preserves.
pub fn grown<'a>(search: &mut Search<'a>, _: &mut Pipeline) -> Step<Task<'a>> {
    let mut draws = Draws::new(search)?;
    Ok(Box::new(move |search, pipeline| {
        for group in draws.next(search) {
            let promise = grow(search, pipeline, &group)?;
            if promise > 0.0 {
                draws.good.admit(promise, group);
            }
        }
        Ok(true)
    }))
}

/// Returns the most that one of its cores promises, or 0 if none is kept.
fn grow(search: &mut Search, pipeline: &mut Pipeline, group: &Symmetry) -> Step<f64> {
    let limits = Limits { orbits: LISTING.orbits.min(search.most_words()), ..LISTING };
    let (sample, mut sizes) = (orbits::all(search, group, limits)?, Set::default());
    let mut promise = 0.0;
    for mut family in Family::all(search, group, sample.orbits)? {
        let mut packing = Packing::new(group, &[], Some(family.orbits.clone()));
        packing.pack(search, PACKINGS[0].0, PACKINGS[0].1, 0)?;
        let promising = !sample.exact && packing.added() as f64 >= search.near(ENLARGING.1);
        if promising && family.enlarge(search, group, ENLARGING.0)? {
            packing.sample.orbits = family.orbits;
            packing.pack(search, PACKINGS[1].0, PACKINGS[1].1, 0)?;
        }
        if packing.added() as f64 >= search.near(LEAST_SHARE) && sizes.insert(packing.added()) {
            search.charge((packing.chosen.len() * group.order() * IMAGE_TICKS) as u64);
            let core = Elite::new(search.space, group.clone(), packing.code());
            promise = pipeline.weigh(search, core)?.max(promise);
        }
    }
    Ok(promise)
}
