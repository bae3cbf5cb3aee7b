//! Whole codes, from constructions and from neighbours. Most are polished as soon as they are fitted.

use crate::base::Step;
use crate::roots::planner::plan;
use crate::roots::{Design, SOURCES, cut, steiner};
use crate::strategies::elites::Elite;
use crate::strategies::frame::Search;
use crate::strategies::pipeline::{Pipeline, Task};
use crate::strategies::polish::{self, finish};

/// The ticks for a try, besides its own work.
const TRY_TICKS: u64 = 1000;
/// Enough to fill the holes that a packing leaves on its fixed points.
const DESIGN_POLISH_TICKS: u64 = 5_000_000;

/// The cell's best constructions, however far off they lie.
pub fn roots(search: &mut Search) -> Step {
    let (bar, options) = (search.bar(), search.options);
    for mut offer in plan(search, bar, options.root_near)? {
        if offer.promise() < search.near(options.root_near) {
            break;
        }
        let words = offer.recipe.list(search)?;
        let root = Elite::fit(search, offer.space, words, &offer.recipe.describe())?;
        if root.code.len() as f64 >= search.near(options.root_near) {
            // This shows what a root is worth, and leaves the rest to other strategies.
            let effort = options.root_polish_ticks * (1000 + root.code.len() as u64).min(10_000);
            polish::fully(search, root, effort)?;
        }
    }
    Ok(())
}

/// Cuts of random designs. Each family gets equal time, or four times as much while it leads.
pub fn cuts<'a>(_: &mut Search<'a>, _: &mut Pipeline) -> Step<Task<'a>> {
    let (mut spent, mut sizes) = ([0; SOURCES.len()], [0; SOURCES.len()]);
    Ok(Box::new(move |search, pipeline| {
        let (began, bar, top) =
            (search.ticks(), search.bar(), sizes.into_iter().max().unwrap_or(0));
        let due =
            |&at: &usize| spent[at] * if sizes[at] as f64 >= 0.95 * top as f64 { 1 } else { 4 };
        let at = (0..SOURCES.len()).min_by_key(due).unwrap_or(0);
        if let Some(design) = SOURCES[at](search, bar)?.filter(|new| new.blocks.len() * 2 > top) {
            // A point left empty makes a smaller code with more room, which may promise more.
            let empty = search.dice.pick(&[0, 0, 0, 0, 1, 2]).unwrap_or(0);
            let points = search.space.n.saturating_sub(empty as u32);
            let code = cut(search, design, points)?;
            search.hold(&code)?;
            sizes[at] = sizes[at].max(code.len());
            let (size, percent) = (code.len() as f64, 100 + search.dice.below(5 + 18 * empty));
            if size >= search.near(search.options.cut_near) {
                let elite = Elite::plain(search.space, code);
                pipeline.unpolished.admit(size * percent as f64 / 100.0, elite);
            }
        }
        spent[at] += TRY_TICKS + search.ticks() - began;
        Ok(true)
    }))
}

/// Cuts of a neighbouring cell's code. Some lose one point too many, which is then filled anew.
pub fn neighbour(search: &mut Search) -> Step {
    let (start, mut extra) = (search.brief.start, 0);
    let Some(lambda) = start.cell.lambda() else { return Ok(()) };
    loop {
        search.spend(TRY_TICKS + start.words.len() as u64)?;
        let design = Design { points: start.cell.n(), lambda, blocks: start.words.clone() };
        let points = search.space.n.min(design.points + 1) - extra;
        let code = cut(search, design, points)?;
        finish(search, code)?;
        extra = search.dice.pick(&[0, 0, 0, 1]).unwrap_or(0);
    }
}

/// Looks for a Steiner system or a packing near the counting bound, by exact cover.
pub fn design(search: &mut Search) -> Step {
    loop {
        let aims = steiner::aims(search.space, search.bar());
        let Some((space, least, most)) = search.dice.pick(&aims) else { return Ok(()) };
        let size = most - search.dice.low(most - least + 1);
        if let Some((code, group)) = search.within(space, |work| steiner::attempt(work, size))? {
            let name = steiner::describe(space, code.len(), group.order());
            if space == search.space {
                search.construct(&name);
                search.hold_with(&code, &group)?;
            }
            let root = Elite::fit(search, space, code, &name)?;
            polish::fully(search, root, DESIGN_POLISH_TICKS)?;
        }
    }
}
