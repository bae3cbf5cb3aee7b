//! The words that a subgroup fixes: unions of its *atoms*, which are its orbits on the points.
//! An atom's greatest point stands for it, and a union grows by ever lower ones.

use cwc_codes::Word;
use fearless_simd::Simd;

use super::Orbit;
use super::images::{BLOCK, Block, Images};
use super::level::{CHILD_TICKS, MOST_WAYS, Node, PARENT_TICKS, affordable, thin};
use crate::algebra::permutation::{MOST_POINTS, Permutation, orbits, some_power};
use crate::algebra::symmetry::Symmetry;
use crate::base::Set;
use crate::base::Step;
use crate::base::bits::points;
use crate::base::dice::Dice;
use crate::base::space::Space;
use crate::kernel::{Lanes, Row};
use crate::work::Work;

/// The effort left is split evenly over the levels that seem to remain, counting at most this many.
const MOST_LEVELS: u32 = 4;
/// A level is this wide even with no effort left, so that some words may be finished.
const LEAST_WIDTH: usize = 32;
/// The ticks for each block of images that a child is tested against.
const TEST_TICKS: usize = 5;
/// The ticks for recording an orbit, besides one a coset.
const ORBIT_TICKS: usize = 40;
/// The ticks for setting up, for each element and generator, and for each point of each coset.
const SETUP_TICKS: usize = 3000;
const ELEMENT_TICKS: usize = 15;
const POINT_TICKS: usize = 5;

pub(super) struct Subgroup<R> {
    generators: Vec<Permutation>,
    /// By point: the atom that it stands for.
    atoms: Vec<R>,
    /// An element of each coset that permutes the atoms.
    permuting: Vec<usize>,
}

/// The images of a subgroup's atoms under one element of each of its cosets.
pub(super) struct Fixed<R> {
    pub subgroup: Subgroup<R>,
    /// The cosets that permute the atoms come first.
    images: Images<R>,
    cosets: usize,
    /// All the points at the places of those cosets, and none at the others.
    ordering: Vec<Block<R>>,
    /// For each weight, the atoms that make it up together with lower ones.
    fitting: Vec<R>,
    /// By atom, then weight: in how many ways it does so.
    ways: Vec<f32>,
}

impl<R: Row> Subgroup<R> {
    /// Generators of a slightly larger subgroup, or of this one again.
    pub fn enlarged(&self, group: &Symmetry, dice: &mut Dice) -> Vec<Permutation> {
        let element = &group.elements()[dice.pick(&self.permuting).unwrap_or(0)];
        self.generators.iter().cloned().chain([some_power(element, dice)]).collect()
    }

    pub fn is_like(&self, other: &Self) -> bool {
        self.atoms == other.atoms
    }
}

impl<R: Row> Fixed<R> {
    #[inline(never)]
    pub fn new(work: &mut Work, group: &Symmetry, generators: Vec<Permutation>) -> Step<Self> {
        let (Space { n, w, .. }, parts) = (work.space, orbits(&generators));
        let (mut atoms, mut fitting) = (vec![R::ZERO; n as usize], vec![R::ZERO; w as usize + 1]);
        // For each point, the greatest of its atom. The sums are the weights of the unions so far.
        let (mut tops, mut sums): (_, Word) = ([0; MOST_POINTS], 1);
        let (mut ways, mut unions) =
            (vec![0.0; n as usize * fitting.len()], vec![0f32; fitting.len()]);
        unions[0] = 1.0;
        for &atom in parts.iter().rev() {
            let (top, size) = (atom.ilog2() as usize, atom.count_ones() as usize);
            for weight in (size..unions.len()).rev() {
                ways[top * unions.len() + weight] = unions[weight - size].min(MOST_WAYS as f32);
                unions[weight] += unions[weight - size];
            }
            points(atom).for_each(|point| tops[point] = top);
            atoms[top] = R::narrow(atom);
            let more = sums.checked_shl(atom.count_ones()).unwrap_or(0);
            for weight in points(more).take_while(|&weight| weight <= w as usize) {
                fitting[weight] = fitting[weight] | R::ONE.shifted(top);
            }
            sums |= more;
        }
        let permutes = |&element: &usize| {
            let top = |point: usize| tops[usize::from(group.elements()[element][point])];
            (0..n as usize).all(|point| top(point) == top(tops[point]))
        };
        let (permuting, others): (Vec<_>, Vec<_>) =
            group.coset_leaders(&generators).into_iter().partition(permutes);
        let cosets = permuting.len() + others.len();
        let mut ordering = vec![Block::EMPTY; cosets.div_ceil(BLOCK)];
        (0..permuting.len()).for_each(|at| ordering[at / BLOCK].0[at % BLOCK] = !R::ZERO);
        let mut images = Images::new(n, w, ordering.len());
        for (place, &element) in permuting.iter().chain(&others).enumerate() {
            for (&top, &to) in tops.iter().zip(&group.elements()[element]) {
                images.give(top, place, R::ONE.shifted(to.into()));
            }
        }
        let ticks =
            ELEMENT_TICKS * group.order() * generators.len() + POINT_TICKS * cosets * n as usize;
        work.spend((SETUP_TICKS + ticks) as u64)?;
        let subgroup = Subgroup { generators, atoms, permuting };
        Ok(Self { subgroup, images, cosets, ordering, fitting, ways })
    }

    /// Adds atoms level by level, sampling a level that is too wide. Returns whether none was.
    #[inline(always)]
    pub fn list<S: Simd>(
        &mut self,
        simd: S,
        work: &mut Work,
        effort: u64,
        orbits: &mut Set<Orbit>,
    ) -> Step<bool> {
        let (space, deadline) = (work.space, work.ticks() + effort);
        let test_ticks = Block::<R>::COST * TEST_TICKS;
        let tops = self.fitting.iter().fold(R::ZERO, |all, &tops| all | tops);
        let (mut level, mut exact) = (vec![self.node(R::ZERO, tops)], true);
        while !level.is_empty() {
            let room = space.w - level[level.len() / 2].word.weight();
            let levels = (room * tops.weight()).div_ceil(space.n).min(MOST_LEVELS);
            let share = deadline.saturating_sub(work.ticks()) / u64::from(levels.max(1));
            let width = affordable(share, test_ticks * self.ordering.len())
                .max(LEAST_WIDTH)
                .min(work.most_words());
            let ways = |node: &Node<R>, top: R| {
                self.ways[(top.first() + 1) * self.fitting.len() - 1 - node.word.weight() as usize]
            };
            exact &= thin(work, &mut level, width, ways);
            let mut children = Vec::new();
            for Node { word, mut next, open, stands_for } in level {
                let mut ticks = PARENT_TICKS + self.images.follow(simd, word & tops);
                while next != R::ZERO {
                    let top = next.lowest();
                    next = next ^ top;
                    let child = word | self.subgroup.atoms[top.first()];
                    let fails = self.failure(simd, space, child, top);
                    ticks += CHILD_TICKS + test_ticks * fails.unwrap_or(self.ordering.len());
                    if fails.is_none() && child.weight() < space.w {
                        children.push(Node { stands_for, ..self.node(child, open & top.below()) });
                    } else if fails.is_none() {
                        orbits.insert(self.orbit(child, top));
                        ticks += ORBIT_TICKS + self.cosets / 4;
                    }
                }
                work.spend(ticks as u64)?;
            }
            level = children;
        }
        Ok(exact)
    }

    #[inline(always)]
    fn node(&self, word: R, open: R) -> Node<R> {
        let room = self.fitting.len() - 1 - word.weight() as usize;
        Node { word, next: open & self.fitting[room], open, stands_for: 1.0 }
    }

    /// If the union followed, with the atom of `top` added, has no future: the blocks that it took to tell.
    #[inline(always)]
    fn failure<S: Simd>(&self, simd: S, space: Space, child: R, top: R) -> Option<usize> {
        let splat = |row: R| <R::Lanes<S>>::splat(simd, row);
        let number = |number: u32| splat(R::narrow(number.into()));
        // An image that shares too much must in the end be the word itself. It cannot be if it has
        // a point that was passed over, or if the two have more points than a word.
        let (own, closed) = (splat(child), splat(!child & !top.below()));
        let (most, least) =
            (number(space.lambda), number((2 * child.weight()).saturating_sub(space.w)));
        let [old, new] = self.images.beside(top);
        for (block, ((old, new), ordering)) in old.iter().zip(new).zip(&self.ordering).enumerate() {
            let mut doomed = splat(R::ZERO);
            for at in Block::<R>::starts(simd) {
                let image = old.load(simd, at) | new.load(simd, at);
                let shared = (image & own).weights();
                let apart = least.if_above(shared, own) | (image & closed);
                let greater = image.if_above(own, ordering.load(simd, at));
                doomed = doomed | shared.if_above(most, apart) | greater;
            }
            if doomed.union() != R::ZERO {
                return Some(block + 1);
            }
        }
        None
    }

    /// That of the union followed, with the atom of `top` added.
    #[inline(always)]
    fn orbit(&self, child: R, top: R) -> Orbit {
        let ([old, new], mut greatest, mut fixing) = (self.images.beside(top), child, 0);
        for (old, new) in old.iter().zip(new) {
            for (&old, &new) in old.0.iter().zip(&new.0) {
                greatest = greatest.max(old | new);
                fixing += usize::from(old | new == child);
            }
        }
        Orbit { word: greatest.widen(), size: (self.cosets / fixing.max(1)) as u32 }
    }
}
