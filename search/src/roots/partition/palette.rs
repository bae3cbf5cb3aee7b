//! The best colourings known for each length and weight, and the splits that they make.

use std::collections::BTreeMap;

use cwc_codes::Word;

use super::colouring::{self, Colour, Colouring, Join, Key};
use super::large_sets::{factors, large_set, triple_systems};
use crate::algebra::abelian::Abelian;
use crate::base::Step;
use crate::base::bits::{binomial, delete};
use crate::work::Work;

/// The greatest ratio of all the points to those of the smaller part.
const MOST_UNEQUAL: u32 = 3;
/// A shorter length is coloured better by search than as a product.
const LEAST_PRODUCT: u32 = 8;
/// The ticks for ranking one pair of colours.
const PAIR_TICKS: usize = 40;
const TRIPLE_TICKS: u64 = 30;

/// Keys have at most half the length as their weight. No colouring of a key dominates another.
#[derive(Default)]
pub(super) struct Palette(BTreeMap<Key, Vec<Colouring>>);

/// The colourings of both parts for one weight in the first.
pub(super) struct Term {
    pub keys: [Key; 2],
    pub colourings: [Colouring; 2],
    pub size: f64,
}

pub(super) struct Split {
    pub terms: Vec<Term>,
}

pub(super) fn light((length, weight): Key) -> Key {
    (length, weight.min(length - weight))
}

impl Palette {
    /// The colourings of a key, which start as those that formulas give.
    pub fn of(&mut self, work: &mut Work, key: Key) -> Step<Vec<Colouring>> {
        let own @ (length, weight) = light(key);
        if !self.0.contains_key(&own) {
            for group in Abelian::all(length as usize) {
                self.add(own, Colouring::by_checksum(work, group, own)?);
            }
            if weight == 2 && length.is_multiple_of(2) {
                self.add(own, Colouring::listed(factors(length)));
            }
            if let Some(colours) = (weight == 3).then(|| triple_systems(length)).flatten() {
                work.spend(TRIPLE_TICKS * binomial(length, weight))?;
                let is_whole = colours.concat().len() as u64 == binomial(length, weight);
                self.add(own, Colouring::listed(colours));
                if !is_whole && let Some(colours) = large_set(work, length)? {
                    self.add(own, Colouring::listed(colours));
                }
            }
            self.add_product(work, own)?;
        }
        let turned = |colouring: &Colouring| {
            if own == key { colouring.clone() } else { colouring.complement(length) }
        };
        Ok(self.0.get(&own).into_iter().flatten().map(turned).collect())
    }

    pub fn add(&mut self, key: Key, colouring: Colouring) {
        let known = self.0.entry(key).or_default();
        if !known.iter().any(|old| old.dominates(&colouring)) {
            known.retain(|old| !colouring.dominates(old));
            known.push(colouring);
        }
    }

    /// The colouring of a light key whose product with `partner` is greatest.
    pub fn best(&self, key: Key, partner: &[f64]) -> Option<&Colouring> {
        self.0.get(&key)?.iter().max_by(|a, b| a.product(partner).total_cmp(&b.product(partner)))
    }

    /// A partial colouring of a light key, from a length up to two longer or shorter. With
    /// fewer colours than points, the new words can often be fitted into those that there are.
    pub fn borrow(&mut self, work: &mut Work, (length, weight): Key) -> Step<Option<Colouring>> {
        const CHANGES: [(i32, u32); 7] = [(-2, 0), (-1, 0), (1, 0), (1, 1), (2, 0), (2, 1), (2, 2)];
        let (longer, heavier) = work.dice.pick(&CHANGES).unwrap_or_default();
        let known = self.of(work, (length.saturating_add_signed(longer), weight + heavier))?;
        // The newest have the most uneven colours.
        let lender = known.iter().rev().nth(work.dice.low(known.len()));
        let Some(lender) = lender else { return Ok(None) };
        let mut colours = lender.list_all(work)?;
        for deleted in 0..longer.max(0) as u32 {
            let point = work.dice.below(length as usize + 1);
            for words in &mut colours {
                words.retain(|word| word >> point & 1 == Word::from(deleted < heavier));
                words.iter_mut().for_each(|word| *word = delete(*word, point));
            }
        }
        Ok(Some(Colouring::listed(colours)))
    }

    /// Colours a light key by splitting it in turn. Both parities together cover all its words.
    pub fn add_product(&mut self, work: &mut Work, key: Key) -> Step {
        if key.0 < LEAST_PRODUCT || key.1 < 3 {
            return Ok(());
        }
        let Some(best) = self.best_split(work, key)? else { return Ok(()) };
        let (low_points, weight) = best.terms[0].keys[0];
        let other = self.split(work, key, low_points, 1 - weight % 2)?;
        let mut colours = best.colours(work)?;
        colours.extend(other.colours(work)?);
        self.add(key, Colouring::new(colours));
        Ok(())
    }

    /// The points in the first part, and the parity there, of each split worth trying.
    pub fn shapes(length: u32) -> impl Iterator<Item = (u32, u32)> {
        (length.div_ceil(MOST_UNEQUAL)..=length / 2).flat_map(|low| [(low, 0), (low, 1)])
    }

    pub fn best_split(&mut self, work: &mut Work, key: Key) -> Step<Option<Split>> {
        let splits = Self::shapes(key.0).map(|(low, parity)| self.split(work, key, low, parity));
        let splits =
            splits.collect::<Step<Vec<_>>>()?.into_iter().filter(|split| !split.terms.is_empty());
        Ok(splits.max_by(|a, b| a.size().total_cmp(&b.size())))
    }

    pub fn split(
        &mut self,
        work: &mut Work,
        (length, weight): Key,
        low: u32,
        parity: u32,
    ) -> Step<Split> {
        let mut terms = Vec::new();
        let weights = weight.saturating_sub(length - low)..=weight.min(low);
        for low_weight in weights.filter(|own| own % 2 == parity) {
            let keys = [(low, low_weight), (length - low, weight - low_weight)];
            let (lows, highs) = (self.of(work, keys[0])?, self.of(work, keys[1])?);
            work.spend((200 + lows.len() * highs.len() * length as usize) as u64)?;
            let pairs =
                lows.iter().flat_map(|a| highs.iter().map(move |b| (a.product(&b.sizes), a, b)));
            let best = pairs.max_by(|a, b| a.0.total_cmp(&b.0));
            terms.extend(best.map(|(size, a, b)| Term {
                keys,
                colourings: [a.clone(), b.clone()],
                size,
            }));
        }
        Ok(Split { terms })
    }
}

impl Term {
    fn join(&self, low: usize, high: usize) -> Join {
        let [a, b] = self.colourings.clone();
        Join { low_points: self.keys[0].0, low: (a, low), high: (b, high) }
    }
}

impl Split {
    pub fn size(&self) -> f64 {
        self.terms.iter().map(|term| term.size).sum()
    }

    pub fn list(&self, work: &mut Work) -> Step<Vec<Word>> {
        let mut joins = Vec::new();
        for term in &self.terms {
            let colours = term.colourings[0].sizes.len().min(term.colourings[1].sizes.len());
            joins.extend((0..colours).map(|colour| term.join(colour, colour)));
        }
        colouring::list(work, &joins)
    }

    /// Disjoint codes like its own: each matches the colours of the parts in another way. The
    /// largest pairs of colours go first, each to the first code that has neither colour yet.
    fn colours(&self, work: &mut Work) -> Step<Vec<(f64, Colour)>> {
        let mut codes: Vec<(f64, Vec<Join>)> = Vec::new();
        for term in &self.terms {
            let [lows, highs] = [0, 1].map(|side| &term.colourings[side].sizes);
            let mut pairs: Vec<_> =
                (0..lows.len()).flat_map(|a| (0..highs.len()).map(move |b| (a, b))).collect();
            work.spend((PAIR_TICKS * pairs.len()) as u64)?;
            pairs.sort_by(|x, y| (lows[y.0] * highs[y.1]).total_cmp(&(lows[x.0] * highs[x.1])));
            // For each colour of each part, the codes that have it.
            let mut used: [Vec<Word>; 2] = [vec![0; lows.len()], vec![0; highs.len()]];
            for (a, b) in pairs {
                let code = (used[0][a] | used[1][b]).trailing_ones() as usize;
                if code < term.keys[1].0 as usize {
                    (used[0][a], used[1][b]) = (used[0][a] | 1 << code, used[1][b] | 1 << code);
                    codes.resize_with(codes.len().max(code + 1), Default::default);
                    codes[code].0 += lows[a] * highs[b];
                    codes[code].1.push(term.join(a, b));
                }
            }
        }
        Ok(codes.into_iter().map(|(size, joins)| (size, Colour::Joined(joins))).collect())
    }

    pub fn describe(&self) -> String {
        let Some(&Term { keys: [(low, weight), (high, _)], .. }) = self.terms.first() else {
            return String::new();
        };
        let parity = if weight % 2 == 0 { "even" } else { "odd" };
        format!(
            "the partitioning construction on {low} + {high} points, with {parity} weight in the first part (Brouwer, Shearer, Sloane and Smith 1990)"
        )
    }
}
