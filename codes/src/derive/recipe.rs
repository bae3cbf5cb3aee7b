//! A code in few bytes: by itself, or by how it follows from another code, its *base*.
//!
//! Databases hold recipes, so what one means never changes. The first byte is its kind.

use super::{Derivation, Plan, gaps};
use crate::code::{decode, encode};
use crate::{Cell, Code, Word};

/// The words as [`Code::to_bytes`] writes them.
const PLAIN: u8 = 0;
/// The words as gaps.
const WHOLE: u8 = 1;
/// As gaps, the words that leave the base and those that join it.
const DIFFERENCE: u8 = 2;
/// The number of a derivation, and its coordinate.
const DERIVED: u8 = 3;

/// A recipe with no base, for what [`Code::to_bytes`] wrote.
pub fn plain(bytes: &[u8]) -> Vec<u8> {
    [&[PLAIN], bytes].concat()
}

/// A recipe with no base.
pub fn whole(code: &Code) -> Vec<u8> {
    let mut recipe = vec![WHOLE];
    gaps::write(code.cell(), code.words(), &mut recipe);
    recipe
}

/// `None` unless the codes have one cell, and differ in fewer words than half of `code`.
pub fn difference(base: &Code, code: &Code) -> Option<Vec<u8>> {
    let [leaving, joining] =
        [(base, code), (code, base)].map(|(all, others)| without(all.words(), others.words()));
    (base.cell() == code.cell() && leaving.len() + joining.len() < code.size() / 2).then(|| {
        let mut recipe = vec![DIFFERENCE];
        gaps::write(code.cell(), &leaving, &mut recipe);
        gaps::write(code.cell(), &joining, &mut recipe);
        recipe
    })
}

/// A recipe for what `plan` builds, whose base is the plan's parent.
pub fn derived(plan: &Plan) -> Vec<u8> {
    let number = Derivation::ALL.iter().take_while(|&&other| other != plan.derivation).count();
    vec![DERIVED, number as u8, plan.coordinate as u8]
}

/// Follows recipes, each the base of the next and given with its code's cell.
///
/// The words are unverified, as for [`Code::from_bytes`]. `None` if a recipe makes no sense.
pub fn follow(chain: &[(Cell, impl AsRef<[u8]>)]) -> Option<Vec<u8>> {
    let mut base = None;
    for (cell, recipe) in chain {
        base = Some((*cell, step(base, *cell, recipe.as_ref())?));
    }
    base.map(|(cell, words)| encode(cell, &words))
}

/// The unverified words of a recipe with no base.
pub fn words(cell: Cell, recipe: &[u8]) -> Option<Vec<Word>> {
    step(None, cell, recipe)
}

/// Whether a recipe has all its parts and no more. This is far quicker than following it.
pub fn is_complete(mut recipe: &[u8]) -> bool {
    let lists = match recipe.split_off_first() {
        Some(&PLAIN) => return true,
        Some(&WHOLE) => 1,
        Some(&DIFFERENCE) => 2,
        Some(&DERIVED) => return recipe.len() == 2,
        _ => return false,
    };
    (0..lists).all(|_| gaps::skip(&mut recipe).is_some()) && recipe.is_empty()
}

fn step(base: Option<(Cell, Vec<Word>)>, cell: Cell, mut recipe: &[u8]) -> Option<Vec<Word>> {
    match (*recipe.split_off_first()?, base) {
        (PLAIN, _) => decode(cell, recipe).ok(),
        (WHOLE, _) => gaps::read(cell, &mut recipe),
        (DIFFERENCE, Some((from, words))) if from == cell => {
            let mut words = without(&words, &gaps::read(cell, &mut recipe)?);
            words.extend(gaps::read(cell, &mut recipe)?);
            // This sort merges two runs in one pass.
            words.sort();
            Some(words)
        }
        (DERIVED, Some((from, words))) => {
            let &[number, coordinate @ 0..128] = recipe else { return None };
            let derivation = Derivation::ALL.get(usize::from(number))?;
            let reached = derivation.cell(from).filter(|reached| reached.canonical() == cell)?;
            let mut words = derivation.apply(words, coordinate.into());
            if reached != cell {
                words.reverse();
                words.iter_mut().for_each(|word| *word ^= cell.mask());
            }
            Some(words)
        }
        _ => None,
    }
}

/// Both lists are ascending.
fn without(all: &[Word], others: &[Word]) -> Vec<Word> {
    let mut others = others.iter().peekable();
    let stays = |word: &&Word| {
        while others.next_if(|other| other < word).is_some() {}
        others.peek() != Some(word)
    };
    all.iter().filter(stays).copied().collect()
}
