//! `ruled`: packs only words that a user's rules allow, beside the words that must be kept.

use cwc_codes::Word;
use cwc_codes::rules::shifts;

use super::frame::Search;
use super::race::Packing;
use crate::algebra::permutation::{identity, image, inverse};
use crate::algebra::symmetry::Symmetry;
use crate::base::bits::points;
use crate::base::{Set, Step};
use crate::engines::list::{Measure, Query, cheapest, list};
use crate::engines::orbits::{self, Limits, Orbit};
use crate::engines::pack::Squeezer;
use crate::kernel::{Columns, dispatch};

/// The most orbits that are packed at once, if they are all that there are, and otherwise.
const WHOLE: usize = 50_000;
const SAMPLE: usize = 10_000;
/// The ticks without a gain that end the first round, and the most for a later one.
const PATIENCE: (u64, u64) = (2_000_000, 100_000_000);
/// The swaps of points that are tried on a start, for each pair of points.
const SWAPS: usize = 20;
/// The ticks for a word, for each of its points, and for comparing it with a run of words.
const WORD_TICKS: u64 = 40;
const POINT_TICKS: u64 = 10;
const RUN_TICKS: u64 = 40;

struct Filter {
    group: Symmetry,
    kept: Columns,
    /// For each point, those that no word may have beside it.
    barred: Vec<Word>,
}

pub(super) fn run(search: &mut Search) -> Step {
    let (rules, n, seed) = (search.brief.rules, search.space.n, search.brief.seeds.first());
    let kept = seed.map_or(Vec::new(), |seed| rules.kept_words(&seed.code));
    let suits =
        |word: &Word| word & !search.space.mask() == 0 && word.count_ones() == search.space.w;
    if !kept.iter().all(suits) {
        return Ok(());
    }
    search.hold(&kept)?;
    let Some(filter) = Filter::new(search, &kept) else { return Ok(()) };
    let start = seed.filter(|seed| {
        seed.code.cell() == search.brief.cell && rules.kept.is_none() && !rules.cyclic
    });
    let start = start.map_or(Ok(Vec::new()), |seed| relabelled(search, seed.code.words()))?;
    let mut chosen = filter.pass(search, start.into_iter().map(Orbit::single).collect())?;
    let (group, all) = (&filter.group, filter.all(search, &kept)?);
    let (mut patience, mut is_stuck, mut others) = (PATIENCE.0, false, Vec::new());
    debug_assert!(group.order() == if rules.cyclic { n as usize } else { 1 });
    loop {
        let code = [&kept[..], &orbits::words(group, &chosen)].concat();
        search.hold_with(&code, group)?;
        others = match &all {
            Some(all) if all.len() <= chosen.len() => return Ok(()),
            Some(all) => all.clone(),
            None => filter.sample(search, &code, others, is_stuck)?,
        };
        let mut packing = Packing { chosen, ..Packing::new(group, &kept, Some(others.clone())) };
        packing.pack(search, usize::MAX, patience, 0)?;
        let listed = Vec::from_iter(Set::from_iter(packing.chosen.iter().chain(&others).copied()));
        let mut squeezer = Squeezer::new(search, group, &listed, packing.chosen.len())?;
        let ended = squeezer.run(search, usize::MAX, patience);
        chosen = squeezer.best();
        is_stuck = kept.len() + squeezer.best_size <= code.len() + code.len() / 100;
        patience = PATIENCE.1.min(patience + patience / 2);
        if ended.is_err() {
            return search.hold_with(&[&kept[..], &orbits::words(group, &chosen)].concat(), group);
        }
    }
}

impl Filter {
    fn new(search: &mut Search, kept: &[Word]) -> Option<Self> {
        let (rules, n) = (search.brief.rules, search.space.n);
        let group = match rules.cyclic {
            true => Symmetry::generate(
                search,
                n as usize,
                shifts(n)?.generators().to_vec(),
                n as usize,
            )?,
            false => Symmetry::trivial(n),
        };
        let mut barred = vec![0; n as usize];
        for &(low, high) in rules.avoided.iter().filter(|pair| u32::from(pair.1) < n) {
            barred[usize::from(low)] |= 1 << high;
            barred[usize::from(high)] |= 1 << low;
        }
        Some(Self { group, kept: Columns::new(n, kept), barred })
    }

    /// The full orbits that have no barred pair, and conflict with no kept word.
    fn pass(&self, search: &mut Search, mut orbits: Vec<Orbit>) -> Step<Vec<Orbit>> {
        let (space, order) = (search.space, self.group.order());
        let images = if search.brief.rules.avoided.is_empty() { 0 } else { order };
        let each = WORD_TICKS
            + POINT_TICKS * u64::from(space.w) * images as u64
            + RUN_TICKS * self.kept.runs() as u64;
        search.spend(each * orbits.len() as u64)?;
        let avoids = |word: Word| points(word).all(|point| self.barred[point] & word == 0);
        orbits.retain(|orbit| {
            orbit.size as usize == order
                && self.group.images(orbit.word).take(images).all(avoids)
                && dispatch!(search.backend, simd => self.kept.conflicts(simd, orbit.word, space.lambda)) == 0
        });
        Ok(orbits)
    }

    /// Every orbit that may be added, if they are few enough.
    fn all(&self, search: &mut Search, kept: &[Word]) -> Step<Option<Vec<Orbit>>> {
        let (most, effort) = (WHOLE.min(search.most_words()), search.effort() / 2);
        let (orbits, exact) = if self.group.order() > 1 {
            let sample = orbits::all(search, &self.group, Limits { orbits: most, effort })?;
            (sample.orbits, sample.exact)
        } else {
            let free = list(search, kept, Query::free(most, effort))?;
            (free.words.into_iter().map(Orbit::single).collect(), free.exact)
        };
        exact.then(|| self.pass(search, orbits)).transpose()
    }

    /// The orbits that conflict least with the code, of the `old` ones and some new ones. Random
    /// words keep the points evenly used, so others are listed only once those stop gaining.
    fn sample(
        &self,
        search: &mut Search,
        code: &[Word],
        old: Vec<Orbit>,
        is_stuck: bool,
    ) -> Step<Vec<Orbit>> {
        let wanted = search.brief.target.unwrap_or(usize::MAX).saturating_sub(code.len());
        let most = if is_stuck { SAMPLE } else { wanted.saturating_mul(2).clamp(100, SAMPLE) };
        let mut words = Vec::from_iter((0..most).filter_map(|_| self.draw(search)));
        let each = POINT_TICKS * u64::from(search.space.w);
        search.spend(each * most as u64)?;
        if is_stuck {
            let (measure, limit) = (Measure::Conflicts, if self.group.order() > 1 { 4 } else { 2 });
            let query = Query { measure, limit, ..Query::free(2 * most, search.effort() / 8) };
            words.extend(list(search, code, query)?.words);
        }
        let new = orbits::of(search, &self.group, &words)?;
        let all = Set::from_iter(self.pass(search, new)?.into_iter().chain(old));
        cheapest(search, code, all.into_iter().collect(), most)
    }

    fn draw(&self, search: &mut Search) -> Option<Word> {
        let (mut word, mut open) = (0, search.space.mask());
        for _ in 0..search.space.w {
            let point = (open != 0).then(|| search.dice.point(open))?;
            word |= point;
            open &= !point & !self.barred[point.trailing_zeros() as usize];
        }
        Some(word)
    }
}

/// The code, with its points renumbered so that few words have an avoided pair.
fn relabelled(search: &mut Search, code: &[Word]) -> Step<Vec<Word>> {
    let (n, w) = (search.space.n as usize, u64::from(search.space.w));
    let avoided =
        Vec::from_iter(search.brief.rules.avoided.iter().filter(|pair| usize::from(pair.1) < n));
    let mut together = vec![0usize; n * n];
    for &word in code {
        points(word).for_each(|one| points(word).for_each(|other| together[one * n + other] += 1));
    }
    search.spend((WORD_TICKS + w * w) * code.len() as u64)?;
    let cost = |old: &[u8]| {
        let of = |point: u8| usize::from(old[usize::from(point)]);
        avoided.iter().map(|&&(low, high)| together[of(low) * n + of(high)]).sum::<usize>()
    };
    let (mut old, each) = (identity(n), WORD_TICKS + 2 * avoided.len() as u64);
    search.dice.shuffle(&mut old);
    let mut least = cost(&old);
    for _ in 0..(SWAPS * n * n).min((search.effort() / 4 / each) as usize) {
        let (one, other) = (search.dice.below(n), search.dice.below(n));
        old.swap(one, other);
        match cost(&old) {
            now if now <= least => least = now,
            _ => old.swap(one, other),
        }
        search.spend(each)?;
    }
    let new = inverse(&old);
    Ok(code.iter().map(|&word| image(&new, word)).collect())
}
