//! Says at once which cells have a construction too large to build.

use cwc_proto::v1;
use cwc_search::Oversize;

use super::overrides::MEGABYTE;
use crate::console::exit::note;

/// What a job may use if the plan does not say.
const DEFAULT_MEMORY: u64 = 1024 * MEGABYTE;
/// The cells that are named. The rest are not looked at.
const MOST_NOTES: usize = 5;
/// Below this, a float holds a size exactly.
const EXACT: f64 = 1e13;

pub fn warn(plan: &v1::Plan) {
    let memory = if plan.memory == 0 { DEFAULT_MEMORY } else { plan.memory };
    let cells = plan.goals.iter().filter_map(|goal| cwc_proto::cell(goal.cell).ok());
    let past = cells
        .filter(|cell| !cell.is_trivial())
        .filter_map(|cell| Some((cell, Oversize::of(cell, memory)?)));
    for (cell, Oversize { construction, size, limit, .. }) in past.take(MOST_NOTES) {
        let size = if size < EXACT { format!("{size}") } else { format!("about {size:.3e}") };
        note(format_args!(
            "note: {cell} would have {size} words or more from {construction}. That is not built, \
             since a job with {} MB holds {limit} words at most",
            memory / MEGABYTE
        ));
    }
}
