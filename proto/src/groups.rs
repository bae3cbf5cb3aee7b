//! Between the messages on groups and the search's types. Nothing in a message is trusted.

use cwc_codes::Cell;
use cwc_search::{Batch, Coverage, Entry, Findings, Heat, MOST_DEPTH, Raced, Standing, Traits};

use crate::v1;

/// No group needs more, and each costs a pass over its elements.
const MOST_GENERATORS: usize = 128;

impl From<&Entry> for v1::NamedGroup {
    fn from(group: &Entry) -> Self {
        let Traits { degree, order, orbits, most_fixed, is_mathieu } = group.traits;
        let (name, generators) = (group.name, group.generators.to_vec());
        Self { name, degree, generators, order, orbits, most_fixed, is_mathieu }
    }
}

impl v1::NamedGroup {
    /// `None` if its numbers are out of range. [`Entry::on`] checks its generators.
    pub fn entry(&self) -> Option<Entry> {
        let Self { name, degree, order, orbits, most_fixed, is_mathieu, .. } = *self;
        let is_sane = (2..=Cell::MAX_N).contains(&degree)
            && orbits.max(most_fixed) <= degree
            && self.generators.len() <= MOST_GENERATORS * degree as usize;
        let traits = Traits { degree, order, orbits, most_fixed, is_mathieu };
        is_sane.then(|| Entry { name, traits, generators: self.generators[..].into() })
    }
}

impl v1::GroupList {
    pub fn entries(&self) -> impl Iterator<Item = Entry> {
        self.groups.iter().filter_map(v1::NamedGroup::entry)
    }
}

impl From<&Batch> for v1::Batch {
    fn from(batch: &Batch) -> Self {
        let Batch { explore, most_new, races_new, replays, .. } = *batch;
        let (groups, depths) =
            batch.heats.iter().map(|heat| ((&heat.group).into(), heat.depth)).unzip();
        let parents = batch.parents.iter().map(Into::into).collect();
        Self { groups, depths, parents, explore, most_new: most_new as u32, races_new, replays }
    }
}

impl From<&v1::Batch> for Batch {
    fn from(batch: &v1::Batch) -> Self {
        let v1::Batch { explore, most_new, races_new, replays, .. } = *batch;
        let heat = |(group, &depth): (&v1::NamedGroup, &u32)| {
            Some(Heat { group: group.entry()?, depth: depth.min(MOST_DEPTH) })
        };
        let heats = batch.groups.iter().zip(&batch.depths).filter_map(heat).collect();
        let parents = batch.parents.iter().filter_map(v1::NamedGroup::entry).collect();
        Self { heats, parents, explore, most_new: most_new as usize, races_new, replays }
    }
}

impl v1::Races {
    pub fn push(&mut self, name: u64, standing: Standing) {
        self.names.push(name);
        self.depths.push(standing.depth);
        self.sizes.push(standing.size);
        self.push_coverages(match standing.coverage {
            Coverage::Sampled => v1::Coverage::Sampled,
            Coverage::Listed => v1::Coverage::Listed,
            Coverage::Proved => v1::Coverage::Proved,
        });
    }

    pub fn raced(&self) -> impl Iterator<Item = Raced> {
        self.names.iter().enumerate().filter_map(|(at, &name)| {
            let coverage = match v1::Coverage::try_from(*self.coverages.get(at)?).ok()? {
                v1::Coverage::Sampled => Coverage::Sampled,
                v1::Coverage::Listed => Coverage::Listed,
                v1::Coverage::Proved => Coverage::Proved,
            };
            let (depth, size) = (MOST_DEPTH.min(*self.depths.get(at)?), *self.sizes.get(at)?);
            let ticks = self.ticks.get(at).copied().unwrap_or(0);
            Some(Raced { name, standing: Standing { depth, size, coverage }, ticks })
        })
    }
}

impl From<&Findings> for v1::Findings {
    fn from(findings: &Findings) -> Self {
        let mut races = v1::Races::default();
        for raced in &findings.raced {
            races.push(raced.name, raced.standing);
            races.ticks.push(raced.ticks);
        }
        let met = findings.met.iter().map(Into::into).collect();
        Self { met, related: findings.related.clone(), races: Some(races) }
    }
}

impl From<&v1::Findings> for Findings {
    fn from(findings: &v1::Findings) -> Self {
        Self {
            met: findings.met.iter().filter_map(v1::NamedGroup::entry).collect(),
            related: findings.related.clone(),
            raced: findings.races.iter().flat_map(v1::Races::raced).collect(),
        }
    }
}
