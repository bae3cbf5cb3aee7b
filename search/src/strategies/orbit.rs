//! `orbit`: draw a permutation group, and pack its orbits.

use cwc_codes::Word;

use super::effort;
use super::finish::finish;
use crate::knob;
use crate::list::greedy;
use crate::orbits::{self, Limits, Orbit};
use crate::pack::Packer;
use crate::role::{Role, Start};
use crate::search::{Search, Step};
use crate::strategy::Method;
use crate::symmetry::{self, MOST, Orders, Set, Symmetry};

pub(super) const METHOD: Method = Method { name: "orbit", role: Role::Fresh, settings: &[], run };

const ELITES: usize = 6;

struct Elite {
    group: Symmetry,
    code: Vec<Word>,
    polished: bool,
}

struct Race {
    elites: Vec<Elite>,
    hints: Vec<Symmetry>,
    tried: Set<u64>,
    /// The sizes reached at each stage.
    results: [Vec<usize>; 4],
}

fn run(search: &mut Search, _: Start) -> Step {
    let mut race =
        Race { elites: vec![], hints: vec![], tried: Set::default(), results: Default::default() };
    let mut ticks = 0;
    for seed in &search.job.seeds {
        let group = seed.group.as_ref().filter(|group| group.preserves(&seed.code));
        let Some(group) = group.and_then(|g| Symmetry::within(g, &mut search.dice, &mut ticks))
        else {
            continue;
        };
        if seed.code.cell() == search.job.cell {
            race.admit(Elite { group, code: seed.code.words().to_vec(), polished: true });
        } else {
            race.hints.push(group);
        }
    }
    search.spend(ticks)?;
    if search.job.best == 0 {
        greedy(search, &mut Vec::new(), effort(search) / 8)?;
    }
    let mut polishing = 0;
    loop {
        let began = search.ticks();
        if polishing * knob("POLISH", 5) as u64 <= began
            && began > search.job.budget / 8
            && race.polish(search)?
        {
            polishing += search.ticks() - began;
        } else {
            race.draw(search)?;
        }
    }
}

impl Race {
    fn draw(&mut self, search: &mut Search) -> Step {
        let (n, size) = (search.space.n as usize, search.job.best.max(search.size()));
        let (dice, mut ticks) = (&mut search.dice, 1000);
        let (low, high) = (
            (size / knob("OLOW", 100)).clamp(3, 200),
            (size * knob("OHIGH", 10) / 10).clamp(24, MOST / 4),
        );
        let mut least = low;
        for _ in 0..dice.below(5 * (high / low).ilog2() as usize + 3) {
            least += least.div_ceil(7);
        }
        let rank = dice.below(self.elites.len()).min(dice.below(self.elites.len()));
        let kind = dice.below(100);
        let elite = self.elites.get(rank);
        let hint = self.hints.get(dice.below(self.hints.len()));
        let (group, seed, kind) = match (elite, hint) {
            (_, Some(hint)) if kind < 15 => {
                (symmetry::variant(hint, n, dice, &mut ticks), None, "hint")
            }
            (Some(elite), _) if kind < 15 + knob("VAR", 10) => {
                (symmetry::variant(&elite.group, n, dice, &mut ticks), None, "variant")
            }
            (Some(elite), _) if kind >= 100 - knob("SUB", 5) => {
                let least = elite.group.order() / dice.between(2, 12);
                (
                    symmetry::subgroup(&elite.group, least, dice, &mut ticks),
                    Some(elite.code.clone()),
                    "sub",
                )
            }
            _ => (
                symmetry::fresh(n, Orders { least, most: MOST.min(3 * least) }, dice, &mut ticks),
                None,
                "fresh",
            ),
        };
        search.spend(ticks)?;
        crate::count(0, ticks);
        let Some(group) = group.filter(|group| group.order() > 1) else { return Ok(()) };
        search.spend((group.order() * (20 + 6 * n)) as u64)?;
        let new = self
            .tried
            .insert(group.fingerprint() ^ seed.as_ref().map_or(0, |code| code.len() as u64));
        if !new && search.dice.below(knob("AGAIN", 8)) > 0 {
            return Ok(());
        }
        let code = self.trial(search, &group, seed.unwrap_or_default(), kind)?;
        self.admit(Elite { group, code, polished: false });
        Ok(())
    }

    fn trial(
        &mut self,
        search: &mut Search,
        group: &Symmetry,
        mut code: Vec<Word>,
        kind: &str,
    ) -> Step<Vec<Word>> {
        let (seeded, began) = (code.len(), search.ticks());
        let mut chosen: Vec<Orbit> = Vec::new();
        let mut log = String::new();
        let mut list: Vec<Orbit> = Vec::new();
        let mut exact = false;
        let mut size = 0;
        for stage in 0..4 {
            let effort = (knob("E0", 1000) as u64 * 1000) << (2 * stage);
            let t0 = search.ticks();
            if !exact {
                let sample = orbits::all(
                    search,
                    group,
                    Limits {
                        orbits: (knob("N0", 2000) << (2 * stage))
                            .min(60_000)
                            .min(search.most_words()),
                        effort,
                    },
                )?;
                (list, exact) = (sample.orbits, sample.exact);
            }
            let t1 = search.ticks();
            if stage == 0 && seeded > 0 {
                chosen = orbits::of(search, group, &code)?;
            }
            let candidates: Set<Orbit> = chosen.iter().chain(&list).copied().collect();
            let candidates: Vec<Orbit> = candidates.into_iter().collect();
            let mut packer = Packer::new(search, group, &candidates, chosen.len())?;
            let ended =
                packer.run(search, candidates.len() << stage, effort * knob("PK", 3) as u64 / 10);
            chosen = packer.best();
            size = packer.size();
            if size > search.size() {
                search.hold_with(&orbits::words(group, &chosen), group)?;
            }
            ended?;
            crate::count(1, t1 - t0);
            crate::count(2, search.ticks() - t1);
            log += &format!(" [{}{} {}]", candidates.len(), if exact { "" } else { "+" }, size);
            if size <= seeded && stage >= 1 {
                break;
            }
            let results = &mut self.results[stage];
            let above = results.iter().filter(|&&other| other > size).count();
            if seeded == 0 && !exact {
                results.push(size);
            }
            let bar = self.elites.first().map_or(0, |e| e.code.len()).max(search.job.best * 9 / 10);
            let near = size * 100 >= bar * [85, 92, 96, 100][stage];
            if !near && (exact || (above + 1) * knob("PROM", 4) > results.len()) {
                break;
            }
        }
        if size > seeded {
            code = orbits::words(group, &chosen);
        } else {
            code.clear();
        }
        crate::count(3, 1000000);
        crate::trace(|| {
            format!(
                "{size} {kind} order {} parts {:?} {}us{log}",
                group.order(),
                group.parts().iter().map(|p| p.count_ones()).collect::<Vec<_>>(),
                (search.ticks() - began) / 1000
            )
        });
        Ok(code)
    }

    fn admit(&mut self, elite: Elite) {
        if !elite.code.is_empty()
            && self.elites.iter().all(|other| other.code.len() != elite.code.len())
        {
            self.elites.push(elite);
            self.elites.sort_by_key(|elite| std::cmp::Reverse(elite.code.len()));
            self.elites.truncate(ELITES);
        }
    }

    fn polish(&mut self, search: &mut Search) -> Step<bool> {
        let Some(elite) = self.elites.iter_mut().find(|elite| !elite.polished) else {
            return Ok(false);
        };
        let bar = search.job.best.max(search.size());
        if elite.code.len() * 100 < bar * 75 {
            return Ok(false);
        }
        elite.polished = true;
        finish(search, elite.code.clone())?;
        Ok(true)
    }
}
