//! `orbit`: races a batch of groups by successive halving, meets new ones, and polishes the best.
//!
//! A find names the few heats that it rests on. With just those as its batch, the job finds it again.

mod explore;
mod heat;

use std::collections::{BinaryHeap, VecDeque};

use self::explore::Explorer;
use self::heat::Packed;
use super::elites::{Elite, Elites};
use super::frame::Search;
use super::pipeline::{DESCEND, POLISH, Pipeline};
use crate::algebra::symmetry::{Symmetry, mix};
use crate::base::dice::Dice;
use crate::base::{Step, part};
use crate::catalogue::{Entry, Heat, MOST_DEPTH, Raced, Rungs, Standing, heat_ticks};
use crate::engines::orbits;

/// The ticks for checking one word of a seed against its group, and for an image of a word.
const CHECK_TICKS: u64 = 100;
const IMAGE_TICKS: usize = 30;

struct Survey<'a> {
    /// The size to beat as the job began.
    bar: usize,
    handed: VecDeque<Heat>,
    /// Places among the groups met that await a first race, by their likelihood in millionths.
    fresh: BinaryHeap<(u32, usize)>,
    /// The groups of the job's `raced`, whose places number them on the rungs.
    raced: Vec<Entry>,
    rungs: Rungs,
    explorer: Explorer<'a>,
    exploring: u64,
    elites: Elites<(Elite, Heat)>,
}

pub(super) fn run(search: &mut Search) -> Step {
    // Groups are chosen by the size to beat.
    if search.brief.best == 0 {
        search.rest_on(Vec::new());
        search.greedy(search.effort() / 8)?;
    }
    let (budget, share) = (search.budget(), search.options.survey_share);
    let mut survey = Survey::new(search);
    search.for_ticks(part(budget, share).saturating_sub(search.ticks()), |s| survey.run(s))?;
    search.start_over(part(budget, 1.0 - share));
    search.dice = Dice::new(mix(search.brief.seed, 0));
    let (mut pipeline, mut heats) = (Pipeline::new(search), Vec::new());
    while let Some((elite, heat)) = survey.elites.take(0.0) {
        pipeline.keep(elite);
        heats.push(heat);
    }
    search.rest_on(heats);
    adopt_seeds(search, &mut pipeline)?;
    pipeline.run(search, Box::new(|_, _| Ok(false)), &[POLISH, DESCEND])
}

/// The cell's own symmetric codes are descended from too.
fn adopt_seeds(search: &mut Search, pipeline: &mut Pipeline) -> Step {
    let (space, cell) = (search.space, search.brief.cell);
    for seed in search.brief.seeds.iter().filter(|seed| seed.code.cell() == cell) {
        search.spend(CHECK_TICKS * seed.code.size() as u64)?;
        let group = seed.group.as_ref().filter(|group| group.preserves(&seed.code));
        if let Some(group) = group.and_then(|group| Symmetry::within(search, group)) {
            let elite = Elite::new(space, group, seed.code.words().to_vec());
            pipeline.packed.admit(seed.code.size() as f64, elite);
        }
    }
    Ok(())
}

impl<'a> Survey<'a> {
    fn new(search: &Search<'a>) -> Self {
        let (heats, bar) = (&search.brief.batch.heats, search.bar());
        let known = heats.iter().map(|heat| &heat.group).chain(&search.brief.batch.parents);
        let known = known.cloned().collect();
        let hints = search.brief.seeds.iter().filter_map(|seed| seed.group.as_ref()).collect();
        Self {
            bar,
            handed: heats.iter().cloned().collect(),
            fresh: BinaryHeap::new(),
            raced: Vec::new(),
            rungs: Rungs::default(),
            explorer: Explorer::new(bar, known, hints),
            exploring: 0,
            elites: Elites::new(search.options.elites),
        }
    }

    fn run(&mut self, search: &mut Search) -> Step {
        let (batch, options) = (search.brief.batch, search.options);
        loop {
            let left = search.budget().saturating_sub(search.ticks());
            let fits = |&depth: &u32| !batch.replays && 2 * heat_ticks(options, depth) <= left;
            let deepest = (1..=MOST_DEPTH).take_while(fits).last().unwrap_or(0);
            let may_explore = batch.explore > 0.0 && search.findings.met.len() < batch.most_new;
            let explored = self.exploring as f64 / search.ticks().max(1) as f64;
            if may_explore && explored < batch.explore {
                self.explore(search)?;
            } else if let Some(place) = self.rungs.due(options, deepest, false, |_| true) {
                self.deepen(search, place)?;
            } else if let Some(heat) = self.next_heat(search) {
                self.race(search, heat, None)?;
            } else if let Some(place) = self.rungs.due(options, deepest, true, |_| true)
                && (!may_explore || explored > 0.5)
            {
                self.deepen(search, place)?;
            } else if may_explore {
                self.explore(search)?;
            } else {
                return Ok(());
            }
        }
    }

    fn next_heat(&mut self, search: &mut Search) -> Option<Heat> {
        let is_own = !self.fresh.is_empty() && (self.handed.is_empty() || search.dice.one_in(3));
        if !is_own {
            return self.handed.pop_front();
        }
        Some(Heat { group: search.findings.met[self.fresh.pop()?.1].clone(), depth: 0 })
    }

    fn explore(&mut self, search: &mut Search) -> Step {
        let (began, leader) = (search.ticks(), self.elites.draw(&mut search.dice));
        for met in self.explorer.step(search, leader.map(|(elite, _)| &elite.group))? {
            let rank = 1e6 * (met.likelihood + f64::from(met.is_related));
            let place = search.findings.met.len();
            self.fresh.extend(search.brief.batch.races_new.then_some((rank as u32, place)));
            search.findings.related.extend(met.is_related.then_some(met.group.name));
            search.findings.met.push(met.group);
        }
        self.exploring += search.ticks() - began;
        Ok(())
    }

    fn deepen(&mut self, search: &mut Search, place: u32) -> Step {
        let (group, known) = (&self.raced[place as usize], search.findings.raced[place as usize]);
        self.rungs.remove(place, known.standing);
        self.race(
            search,
            Heat { group: group.clone(), depth: known.standing.depth + 1 },
            Some(place),
        )
    }

    fn race(&mut self, search: &mut Search, heat: Heat, place: Option<u32>) -> Step {
        let (began, seed) = (search.ticks(), search.brief.seed);
        let (standing, packed) = match heat::run(search, &heat, seed, self.bar) {
            Ok(raced) => raced,
            // Unless it counts as tried, a race that is too long for a job comes back for ever.
            Err(_) if search.ticks() - began > search.budget() / 2 => {
                (Standing { depth: heat.depth, ..Standing::default() }, Packed::Words(Vec::new()))
            }
            Err(over) => return Err(over),
        };
        let place = place.unwrap_or_else(|| {
            self.raced.push(heat.group.clone());
            search.findings.raced.push(Raced { name: heat.group.name, standing, ticks: 0 });
            self.raced.len() as u32 - 1
        });
        let ticks = search.ticks() - began;
        let raced = &mut search.findings.raced[place as usize];
        (raced.standing, raced.ticks) = (raced.standing.with(standing), raced.ticks + ticks);
        self.rungs.insert(place, raced.standing);
        if !self.elites.wants(standing.size.into()) {
            return search.poll();
        }
        search.rest_on(vec![heat.clone()]);
        let (group, code, held) = match packed {
            Packed::Orbits(group, chosen) => {
                search.charge((IMAGE_TICKS * chosen.len() * group.order()) as u64);
                let code = orbits::words(&group, &chosen);
                let held = search.hold_with(&code, &group);
                (group, code, held)
            }
            Packed::Words(code) => {
                let whole = heat.group.on(search.space.n);
                let held = whole.map_or(Ok(()), |all| search.hold_under(&code, all.generators()));
                (Symmetry::trivial(search.space.n), code, held)
            }
        };
        self.elites.admit(code.len() as f64, (Elite::new(search.space, group, code), heat));
        held
    }
}
