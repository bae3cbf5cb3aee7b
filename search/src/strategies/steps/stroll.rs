//! Fills a code and strolls from it, at a cost for each step that does not grow with the code.

use cwc_codes::Word;

use crate::base::Step;
use crate::engines::links::Linked;
use crate::strategies::frame::Search;

/// A report copies the code, so reports are at least this many ticks apart for each word.
const REPORT_TICKS: u64 = 200;

/// Goes on until `patience` ticks bring no gain, or the job's ticks reach `deadline`. Returns
/// false, having done nothing, if the cell's table of subsets would be too large.
///
/// It reports only at set ticks and never as the job ends, so that every report replays.
pub(crate) fn stroll(
    search: &mut Search,
    code: &mut Vec<Word>,
    patience: u64,
    deadline: u64,
) -> Step<bool> {
    let Some(mut linked) = Linked::new(search, code)? else { return Ok(false) };
    linked.fill(search, deadline)?;
    let mut gained = search.ticks();
    loop {
        if linked.size() > code.len() {
            (*code, gained) = (linked.words(), search.ticks());
            search.charge(4 * code.len() as u64);
            search.hold(code)?;
        }
        let end = deadline.min(gained.saturating_add(patience));
        if search.ticks() >= end || code.is_empty() {
            return Ok(true);
        }
        let report_at = end.min(search.ticks() + REPORT_TICKS * code.len() as u64);
        if linked.stroll(search, end)? {
            while linked.size() < search.most_words() && linked.stroll(search, report_at)? {}
        }
    }
}
