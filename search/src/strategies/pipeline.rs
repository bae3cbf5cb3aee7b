//! The loop that shares a job's time between a source and the stages that work on its elites.

use cwc_codes::Word;

use super::elites::{Elite, Elites};
use super::fill::Filling;
use super::frame::Search;
use super::polish::{self, settle};
use super::race::Packing;
use crate::algebra::symmetry::{Symmetry, any_subgroup};
use crate::base::options::Options;
use crate::base::space::Space;
use crate::base::{Set, Step, part};
use crate::engines::orbits::{self, Limits};
use crate::roots::kept;

const LOOP_TICKS: u64 = 300;
/// A group up to this order may yet gain as it is, so a descent keeps it with that chance.
const SMALL_GROUP: (usize, f64) = (24, 1.0 / 3.0);

/// Does a little work, and returns whether there was any to do.
pub(super) type Task<'a> = Box<dyn FnMut(&mut Search, &mut Pipeline) -> Step<bool> + 'a>;
type Source = for<'a> fn(&mut Search<'a>, &mut Pipeline) -> Step<Task<'a>>;

pub(super) struct Stage {
    /// The share of the job after which it starts, and the share of the time that it then gets.
    shares: fn(&Options) -> (f64, f64),
    step: fn(&mut Pipeline, &mut Search) -> Step<bool>,
}

pub(super) const FILL: Stage =
    Stage { shares: |o| (o.fill_share, o.fill_share), step: Pipeline::fill };
pub(super) const DEEPEN: Stage = Stage { step: Pipeline::deepen, ..FILL };
pub(super) const DESCEND: Stage =
    Stage { shares: |o| (o.opening_share, o.descent_share), step: Pipeline::descend };
pub(super) const POLISH: Stage = Stage {
    shares: |o| (o.opening_share, o.polish_share),
    step: |pipeline, search| pipeline.polish(search, search.options.polish_near),
};
pub(super) const POLISH_CUTS: Stage = Stage {
    shares: |o| (o.opening_share, o.cut_polish_share),
    step: |pipeline, search| pipeline.polish(search, search.options.cut_near),
};

/// What waits for each stage.
pub(super) struct Pipeline {
    /// Codes with groups, to deepen or descend from.
    pub packed: Elites<Elite>,
    cores: Elites<Filling>,
    pub unpolished: Elites<Elite>,
    /// The cell, size and group order of what has been fitted, opened as a core, or filled. Codes
    /// that agree in those are nearly always one.
    seen: Set<(&'static str, Space, usize, u128)>,
}

pub(super) fn run(search: &mut Search, source: Source, stages: &[Stage]) -> Step {
    let mut pipeline = Pipeline::new(search);
    let source = source(search, &mut pipeline)?;
    pipeline.run(search, source, stages)
}

impl Pipeline {
    pub fn new(search: &Search) -> Self {
        let (most, seen) = (search.options.elites, Set::default());
        let (packed, unpolished) = (Elites::new(most), Elites::new(most));
        Self { packed, cores: Elites::new(2 * most), unpolished, seen }
    }

    /// Runs the stage that is furthest behind its share, or else the source, until none has work.
    pub fn run(&mut self, search: &mut Search, mut source: Task, stages: &[Stage]) -> Step {
        let mut spent = vec![0; stages.len()];
        'job: loop {
            search.spend(LOOP_TICKS)?;
            search.construct("");
            let (began, mut turns) = (search.ticks(), vec![(1.0, None)]);
            for (at, stage) in stages.iter().enumerate() {
                let (opening, share) = (stage.shares)(search.options);
                let early = f64::from(began <= part(search.budget(), opening));
                let used = spent[at] as f64 / (share * began as f64);
                turns.extend((share > 0.0).then_some((used + early, Some(at))));
            }
            turns.sort_by(|a, b| a.0.total_cmp(&b.0));
            for (_, turn) in turns {
                match turn {
                    None if source(search, self)? => continue 'job,
                    Some(at) if (stages[at].step)(self, search)? => {
                        spent[at] += search.ticks() - began;
                        continue 'job;
                    }
                    _ => {}
                }
            }
            return Ok(());
        }
    }

    /// Keeps a code of the job's cell to descend from, and to polish with no group.
    pub fn keep(&mut self, elite: Elite) {
        let plain = elite.child(Symmetry::trivial(elite.space.n), elite.code.clone());
        if self.packed.admit(elite.code.len() as f64, elite) {
            self.unpolished.admit(plain.code.len() as f64, plain);
        }
    }

    /// Keeps a large group's code to deepen, ranked as if it would gain one more orbit.
    pub fn keep_to_deepen(&mut self, search: &Search, elite: Elite) {
        let size = elite.code.len() + elite.group.order().min(elite.code.len() / 4);
        let decay = (0..elite.failures).fold(1.0, |left, _| left * search.options.deepen_decay);
        self.packed.admit(size as f64 * kept(elite.space, search.space) * decay, elite);
    }

    /// Fits a code of `space` under a group of this order, if it would be the next to be polished.
    pub fn fit(&mut self, search: &mut Search, space: Space, code: &[Word], order: u128) -> Step {
        let promise = code.len() as f64 * kept(space, search.space);
        let least = self.unpolished.best_promise().max(search.near(search.options.polish_near));
        if promise > least && self.seen.insert(("fitted", space, code.len(), 0)) {
            let name = format!("a union of orbits of a permutation group of order {order}");
            let elite = Elite::fit(search, space, code.to_vec(), &name)?;
            self.unpolished.admit(elite.code.len() as f64, elite);
        }
        Ok(())
    }

    /// Keeps a core to fill, if the room beside it promises enough. Returns that promise, or else 0.
    pub fn weigh(&mut self, search: &mut Search, core: Elite) -> Step<f64> {
        let Some(new) = Filling::weigh(search, core)? else { return Ok(0.0) };
        let (size, promise) = (new.core.code.len(), new.promise());
        let is_twin = |old: &Filling| !old.is_open() && old.core.code.len() == size;
        self.cores.retain(|own, old| !is_twin(old) || own > promise);
        self.cores.admit(promise, new);
        Ok(promise)
    }

    /// Gives a core that has its whole group a first try, whatever it promises. Its fillings are
    /// crossed with `whole`, the code that it was found in.
    pub fn adopt(&mut self, search: &mut Search, core: Elite, whole: &[Word]) -> Step {
        self.packed.admit(core.code.len() as f64, core.clone());
        let (order, mut filling) = (core.group.order(), Filling::within(search, core, whole)?);
        if self.open(search, &mut filling, order as u128)? {
            filling.cross(search, whole)?;
            self.attempt(search, filling)?;
        }
        Ok(())
    }

    /// Fills the core that promises most, under one more subgroup.
    fn fill(&mut self, search: &mut Search) -> Step<bool> {
        let least = search.near(search.options.polish_near);
        let Some(mut filling) = self.cores.take(least) else { return Ok(false) };
        if !filling.is_open() {
            let order = filling.find_group(search)?;
            if !self.open(search, &mut filling, order)? {
                return Ok(true);
            }
        }
        self.attempt(search, filling).map(|()| true)
    }

    /// Lists the words that fit beside a core, unless it has been opened before.
    fn open(&mut self, search: &mut Search, filling: &mut Filling, order: u128) -> Step<bool> {
        let is_new = self.seen.insert(("opened", search.space, filling.core.code.len(), order));
        if is_new {
            for smaller in filling.smaller_cores(search)? {
                self.weigh(search, smaller)?;
            }
            filling.open(search)?;
        }
        Ok(is_new)
    }

    fn attempt(&mut self, search: &mut Search, mut filling: Filling) -> Step {
        let filled = filling.attempt(search)?;
        let (size, order) = (filled.code.len(), filled.group.order() as u128);
        if self.seen.insert(("filled", search.space, size, order)) {
            // Of two fillings of one size, that under the smaller group has more moves.
            self.unpolished.admit(size as f64 + 1.0 / (1 + order) as f64, filled);
        }
        if !filling.is_spent() {
            self.cores.admit(filling.promise(), filling);
        }
        Ok(())
    }

    /// Packs the best group again from where it stood, twice as long after each failure.
    fn deepen(&mut self, search: &mut Search) -> Step<bool> {
        let least = search.options.deepen_near * search.leader(search.size()) as f64;
        let Some(mut elite) = self.packed.take(least) else { return Ok(false) };
        let effort = search.options.deepen_ticks << elite.failures.min(20);
        let (code, exhausted) = search.visit(elite.space, |search| {
            let chosen = orbits::within(search, &elite.group, &elite.code)?;
            let mut packing = Packing { chosen, ..Packing::new(&elite.group, &[], None) };
            packing.list(search, Limits { orbits: usize::MAX, effort })?;
            // About one step for each pair of orbits exhausts a list.
            let (began, steps) = (search.ticks(), packing.sample.orbits.len().pow(2));
            packing.pack(search, steps, effort, 0)?;
            Ok((packing.code(), packing.sample.exact && search.ticks() - began < effort))
        })?;
        if code.len() > elite.code.len() {
            self.fit(search, elite.space, &code, elite.group.order() as u128)?;
        } else {
            elite.failures += 1;
        }
        if !exhausted {
            self.keep_to_deepen(search, Elite { code, ..elite });
        }
        Ok(true)
    }

    /// Polishes an elite under a subgroup, where one move is a whole orbit of moves.
    fn descend(&mut self, search: &mut Search) -> Step<bool> {
        let least = search.near(search.options.polish_near);
        let elite = self.packed.draw(&mut search.dice);
        let Some(elite) = elite.filter(|elite| elite.code.len() as f64 >= least) else {
            return Ok(self.packed.best_promise() >= least);
        };
        let stays = elite.group.order() <= SMALL_GROUP.0 && search.dice.chance(SMALL_GROUP.1);
        let group = stays.then(|| elite.group.clone());
        if let Some(group) = group.or_else(|| any_subgroup(search, &elite.group)) {
            let mut child = elite.child(group, elite.code.clone());
            child.announce(search);
            if settle(search, &child.group, &mut child.code)? {
                self.keep(child);
            }
        }
        Ok(true)
    }

    /// Polishes the best code that waits, if it promises the share `near` of the size to beat.
    fn polish(&mut self, search: &mut Search, near: f64) -> Step<bool> {
        let Some(elite) = self.unpolished.take(search.near(near)) else { return Ok(false) };
        let effort = part(search.budget(), search.options.polish_share / 2.0);
        polish::fully(search, elite, effort).map(|()| true)
    }
}
