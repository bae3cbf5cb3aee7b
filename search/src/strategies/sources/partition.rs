//! The partitioning construction, with a search for its colourings.

use crate::algebra::symmetry::for_cores;
use crate::base::bits::choose;
use crate::base::space::Space;
use crate::base::{Set, Step, part};
use crate::roots::partition::{self, Tuner};
use crate::strategies::elites::Elite;
use crate::strategies::frame::Search;
use crate::strategies::polish;
use crate::strategies::race::Race;

/// The words in one part alone get this many times their share of the code, up to that share of the job.
const LONE_SHARE: (f64, f64) = (10.0, 0.6);
/// The ticks for a draw of groups, besides its own work.
const DRAW_TICKS: u64 = 1000;

/// Whether the construction suits the cell, with a code of at most `most` words.
pub fn suits(space: Space, most: usize) -> bool {
    partition::suits(space) && choose(space.n, space.w) / f64::from(space.n) <= most as f64
}

/// For quintuples, where the words in one part alone are a twentieth of the code: that part's cell.
/// The other part is best even, so that its pairs fall into perfect matchings.
pub fn lone_space(space: Space) -> Option<Space> {
    let other = (space.n + 2) / 4 * 2;
    (space.w == 5 && partition::suits(space)).then(|| Space { n: space.n - other, ..space })
}

/// A seed of the lone part's cell stands in for the search for that part.
pub fn run(search: &mut Search) -> Step {
    let (space, most) = (search.space, search.most_words());
    if !suits(space, most) {
        return Ok(());
    }
    let (mut tuner, mut last, start) = (Tuner::new(search)?, None, search.brief.start);
    let lone = Space::of(start.cell).filter(|&lone| Some(lone) == lone_space(space));
    if let Some(lone) = lone {
        tuner.add_code(search, lone, start.words.clone())?;
    }
    for reported in [0.3, 0.9] {
        if last.is_some() && lone.is_none() {
            pack_lone_part(search, &mut tuner)?;
        }
        while search.ticks() < part(search.budget(), reported) {
            tuner.step(search)?;
        }
        if tuner.size(search)? > most as f64 {
            break;
        }
        let (code, name) = tuner.code(search)?;
        last = Some(Elite::fit(search, space, code, &name)?);
    }
    let rest = search.budget().saturating_sub(search.ticks());
    last.map_or(Ok(()), |root| polish::fully(search, root, rest - rest / 8))
}

/// Races groups for the words that lie in one part alone.
fn pack_lone_part(search: &mut Search, tuner: &mut Tuner) -> Step {
    let Some((space, size)) = tuner.lone_part(search)? else { return Ok(()) };
    let share = (LONE_SHARE.0 * size / tuner.size(search)?).min(LONE_SHARE.1);
    let (mut race, mut tried, mut best) = (Race::default(), Set::default(), Vec::new());
    let mut draw = |search: &mut Search| {
        search.spend(DRAW_TICKS)?;
        for group in for_cores(search, size as usize) {
            if tried.insert(group.name(search)) {
                let code = race.code(search, &group, best.len().max(size as usize), 1.0)?;
                if code.len() > best.len() {
                    best = code;
                }
            }
        }
        Ok(())
    };
    let effort = part(search.budget(), share);
    search.visit(space, |search| {
        search.for_ticks(effort, |search| {
            loop {
                draw(search)?
            }
        })
    })?;
    tuner.add_code(search, space, best)
}
