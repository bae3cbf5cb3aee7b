//! Weight slices of cosets of extended cyclic codes: Golay, Reed–Muller, BCH and their kin.

use super::{Design, MOST};
use crate::dice::Dice;
use crate::search::{Search, Step};

/// The greatest dimension whose words are gone through.
const DIMENSION: usize = 21;

pub(super) fn draw(search: &mut Search) -> Step<Option<Design>> {
    let (space, dice) = (search.space, &mut search.dice);
    let length = dice.between((space.n as usize).saturating_sub(5), space.n as usize + 10) | 1;
    // The lengths with the best codes are those where doubling has a short period.
    let period = (1..=12).any(|k| (1usize << k) % length == 1);
    if !(7..64).contains(&length) || !period {
        return Ok(None);
    }
    let basis = basis(length, dice);
    let spare = (length as u32 + 1).saturating_sub(space.n).min(4) as usize;
    let lambda = space.lambda + dice.below(spare + 1) as u32;
    let half = space.w - space.lambda + (dice.below(4) / 3) as u32;
    let flips = (0..dice.below(12)).map(|_| 1u64 << dice.below(length + 1));
    let mut word = flips.fold(0, |word, flip| word ^ flip);
    word ^= u64::from((word.count_ones() + lambda + half) % 2);
    search.spend(10_000)?;
    if basis.len() > DIMENSION {
        return Ok(None);
    }
    let (leader, mut blocks) = (word, Vec::new());
    for step in 1..=1usize << basis.len() {
        if word.count_ones() == lambda + half && blocks.len() < MOST {
            blocks.push(word.into());
        }
        word ^= basis.get(step.trailing_zeros() as usize).unwrap_or(&0);
        if (1..2 * half).contains(&(word ^ leader).count_ones()) {
            return Ok(None);
        }
        if step % 1024 == 0 {
            search.spend(4096)?;
        }
    }
    Ok(Some(Design { points: length as u32 + 1, lambda, blocks }))
}

/// A basis of the code of a random idempotent, with a parity bit.
fn basis(length: usize, dice: &mut Dice) -> Vec<u64> {
    let (mut idempotent, mut decided) = (0u64, 0u64);
    for start in 0..length {
        let class = (0..length).scan(start, |x, _| Some(std::mem::replace(x, *x * 2 % length)));
        let class = class.fold(0, |class, x| class | 1 << x) & !decided;
        decided |= class;
        idempotent |= class * dice.below(2) as u64;
    }
    let mut basis: Vec<u64> = Vec::new();
    for shift in 0..length {
        let row = (idempotent << shift | idempotent >> (length - shift)) & decided;
        let row = row | u64::from(row.count_ones() % 2) << length;
        let reduced = basis.iter().fold(row, |row, &other| row.min(row ^ other));
        basis.extend((reduced != 0).then_some(reduced));
    }
    basis
}
