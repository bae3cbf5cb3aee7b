//! `refill`: remove the words through a few points, or near one word, and pack all that then fit.

use cwc_codes::Word;

use super::repack::{LIST, Patience, repack};
use super::{effort, starting};
use crate::list::{Query, list};
use crate::role::{Role, Start};
use crate::search::{Search, Step};
use crate::strategy::Method;
use crate::symmetry::{Set, Symmetry};

pub(super) const METHOD: Method = Method { name: "refill", role: Role::Polish, settings: &[], run };

fn run(search: &mut Search, start: Start) -> Step {
    let (mut code, none) = (starting(search, start)?, Symmetry::trivial(search.space.n));
    loop {
        round(search, &none, &mut code)?;
    }
}

pub(super) fn round(search: &mut Search, group: &Symmetry, code: &mut Vec<Word>) -> Step {
    let (space, began) = (search.space, search.ticks());
    let dice = &mut search.dice;
    let mut centre =
        dice.pick(code).filter(|_| dice.below(2) == 0).unwrap_or_else(|| dice.word(space));
    let mode = match crate::knob("RMODE", 9) {
        9 => dice.below(3),
        mode => mode,
    };
    let (mut shared, mut through) = (space.lambda, 0);
    if mode < 2 {
        shared = dice.between(1, space.lambda as usize).min(match crate::knob("RPTS", 0) {
            0 => 99,
            k => k,
        }) as u32;
        while centre.count_ones() > shared {
            centre ^= dice.point(centre);
        }
        through = if mode == 0 { centre } else { 0 };
    }
    let holes: Set<Word> = group.images(centre).collect();
    let stays = |word: &Word| holes.iter().all(|hole| (hole & word).count_ones() < shared);
    let (mut kept, removed): (Vec<Word>, Vec<Word>) = code.iter().partition(|word| stays(word));
    search.spend(1000 + (code.len() * (8 + 2 * holes.len())) as u64)?;
    let query = Query { through, ..Query::free(LIST, effort(search).min(100_000_000)) };
    let mut free = list(search, &kept, query)?.words;
    let own: Set<Word> = removed.iter().copied().collect();
    free.retain(|word| !own.contains(word));
    let (stay, before, listing) = (kept.len(), code.len(), search.ticks() - began);
    kept.extend(removed);
    *code = kept;
    let patience = Patience { steps: usize::MAX, ticks: (2 * listing).max(500_000) };
    repack(search, group, code, stay, &free, patience)?;
    crate::trace(|| {
        format!(
            "refill mode {mode} shared {shared} removed {} free {} gain {} {}us",
            before - stay,
            free.len(),
            code.len() - before,
            listing / 1000
        )
    });
    Ok(())
}
