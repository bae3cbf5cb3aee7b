//! What the paper's strategies share: the settings of tabu search, and its appetite.

use crate::engines::tabu::Rules;
use crate::strategies::frame::{Appetite, Search, Setting};

/// A brief turn lasts this long, and a second more for each `BRIEF_WORDS` of the code.
const BRIEF_SECONDS: f64 = 0.005;
const BRIEF_WORDS: f64 = 15_000.0;
/// The first moments on a new code are the best spent of any.
const EAGERNESS: f64 = 7.0;

const TENURE_MIN: Setting = Setting {
    name: "tenure-min",
    default: Rules::PUBLISHED.tenure.0 as u64,
    range: (0, 255),
    help: "the fewest steps that a move stays tabu",
};
const TENURE_MAX: Setting = Setting {
    name: "tenure-max",
    default: Rules::PUBLISHED.tenure.1 as u64,
    range: (0, 255),
    help: "the most steps that a move stays tabu",
};
const IDLE: Setting = Setting {
    name: "idle",
    default: Rules::PUBLISHED.idle,
    range: (1, 1_000_000_000_000),
    help: "the steps with no new best after which a run ends",
};
pub(crate) const TABU: &[Setting] = &[TENURE_MIN, TENURE_MAX, IDLE];

pub(crate) fn rules(search: &Search) -> Rules {
    let get = |setting| search.brief.settings.get(setting);
    let tenure = (get(TENURE_MIN) as u8, get(TENURE_MAX).max(get(TENURE_MIN)) as u8);
    Rules { tenure, idle: get(IDLE) }
}

/// Tabu search often succeeds before it has strayed from its seed or not at all, so it wants brief
/// turns too.
pub(crate) fn seeded_tabu(share: f64, size: usize) -> Appetite {
    let brief = Some(BRIEF_SECONDS + size as f64 / BRIEF_WORDS);
    Appetite { brief, eagerness: EAGERNESS, ..Appetite::polishing(share, size) }
}
