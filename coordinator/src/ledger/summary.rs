//! A cell's pages, summed up for people.

use std::cmp::Reverse;
use std::collections::HashMap;

use cwc_proto::v1;
use cwc_search::{Coverage, MOST_DEPTH, Standing};

/// The best groups that it lists.
const SHOWN: usize = 10;

/// `None` if no group has been raced.
pub fn summary(pages: Vec<v1::LedgerPage>) -> Option<v1::LedgerSummary> {
    let (mut standings, mut groups) = (HashMap::<u64, Standing>::new(), HashMap::new());
    let mut summary =
        v1::LedgerSummary { tried: vec![0; 1 + MOST_DEPTH as usize], ..Default::default() };
    for page in pages {
        for raced in page.races.iter().flat_map(v1::Races::raced) {
            let known = standings.entry(raced.name).or_insert(raced.standing);
            *known = known.with(raced.standing);
        }
        groups.extend(page.leaders.into_iter().map(|group| (group.name, group)));
        summary.ticks = summary.ticks.saturating_add(page.ticks);
        summary.repeated_ticks = summary.repeated_ticks.saturating_add(page.repeated_ticks);
    }
    for standing in standings.values() {
        summary.tried[standing.depth as usize] += 1;
        summary.proved += u64::from(standing.coverage == Coverage::Proved);
    }
    let with_standing = |group: v1::NamedGroup| Some((*standings.get(&group.name)?, group));
    let mut leaders = Vec::from_iter(groups.into_values().filter_map(with_standing));
    leaders.sort_by_key(|(standing, group)| (Reverse(standing.size), group.name));
    for (standing, group) in leaders.into_iter().take(SHOWN) {
        summary.races.get_or_insert_default().push(group.name, standing);
        summary.leaders.push(group);
    }
    (!standings.is_empty()).then_some(summary)
}
