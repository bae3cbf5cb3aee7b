//! Large, well-known groups, from which small ones are drawn.

use std::ops::Range;

use crate::algebra::field::Field;
use crate::algebra::permutation::Permutation;
use crate::base::dice::Dice;

/// Of this many draws,
const SHAPE_LOTS: usize = 20;
/// these give a direct product, these a wreath product, and this one M24. The rest give a
/// plain group.
const PRODUCTS: Range<usize> = 0..6;
const WREATHS: Range<usize> = 6..8;
const MATHIEU: usize = 8;
/// The degree of M11, the least of the Mathieu groups, which M24 contains.
const MATHIEU_LEAST_DEGREE: usize = 11;
/// The most points in a block of a wreath product, and the most blocks: its order soars with both.
const MOST_BLOCK: usize = 9;
const MOST_BLOCKS: usize = 7;

/// Of this many plain groups,
const FAMILY_LOTS: usize = 10;
/// these are of each family. The rest act on a vector space.
const RINGS: Range<usize> = 0..3;
const LINES: Range<usize> = 3..5;
const CIRCLE: usize = 5;
const SYMMETRIC: usize = 6;
/// The chance that a plain group has any degree.
const ANY_DEGREE: f64 = 1.0 / 3.0;
/// The others fit up to `MOST_COPIES` times into all the points but a few.
const MOST_COPIES: usize = 8;
const MOST_LEFT_OVER: usize = 3;
/// Random elements of a larger symmetric group seldom generate a group small enough to list.
const MOST_SYMMETRIC: usize = 8;
/// Small fields come more often, since more of their spaces fit.
const SPACE_FIELDS: [usize; 11] = [2, 2, 2, 2, 3, 3, 4, 4, 5, 7, 8];

pub(super) enum Ambient {
    /// x ↦ ax + b modulo m.
    Ring(usize),
    /// AΓL(1, q).
    Line(Field),
    /// AΓL(k, q), or its upper triangular part.
    Space {
        field: Field,
        dimension: u32,
        triangular: bool,
    },
    /// PΓL(2, q).
    Circle(Field),
    Symmetric(usize),
    /// Copies of the first, permuted by the second.
    Wreath(Box<[Ambient; 2]>),
    Product(Box<[Ambient; 2]>),
    Generated(Vec<Permutation>),
}

impl Ambient {
    /// A group that has some action on about `n` points or fewer.
    pub fn draw(n: usize, dice: &mut Dice) -> Self {
        let small = |most: usize, dice: &mut Dice| Self::plain(most.max(2), dice);
        match dice.below(SHAPE_LOTS) {
            lot if PRODUCTS.contains(&lot) => {
                let first = small(n / 2, dice);
                let room = if dice.one_in(2) { n / first.degree() } else { n / 2 };
                Self::Product(Box::new([first, small(room, dice)]))
            }
            lot if WREATHS.contains(&lot) => {
                let inner = small((n / 2).min(MOST_BLOCK), dice);
                let outer = small((n / inner.degree()).min(MOST_BLOCKS), dice);
                Self::Wreath(Box::new([inner, outer]))
            }
            MATHIEU if n >= MATHIEU_LEAST_DEGREE => Self::Generated(m24()),
            _ => small(n, dice),
        }
    }

    /// A group on at most `n` points, where `n` is 2 or more.
    fn plain(n: usize, dice: &mut Dice) -> Self {
        loop {
            // Degrees that nearly divide n leave few points fixed.
            let m = match dice.chance(ANY_DEGREE) {
                true => dice.between(2, n),
                false => {
                    (n - dice.between(0, MOST_LEFT_OVER).min(n - 2)) / dice.between(1, MOST_COPIES)
                }
            };
            let ambient = match dice.below(FAMILY_LOTS) {
                _ if m < 2 => None,
                lot if RINGS.contains(&lot) => Some(Self::Ring(m)),
                lot if LINES.contains(&lot) => Field::new(m).map(Self::Line),
                CIRCLE => Field::new(m - 1).map(Self::Circle),
                SYMMETRIC => Some(Self::Symmetric(dice.between(2, n.min(MOST_SYMMETRIC)))),
                _ => Self::space(n, dice),
            };
            if let Some(ambient) = ambient {
                return ambient;
            }
        }
    }

    fn space(n: usize, dice: &mut Dice) -> Option<Self> {
        let q: usize = dice.pick(&SPACE_FIELDS)?;
        let dimension = dice.between(2, n.ilog(q) as usize) as u32;
        let (field, triangular) = (Field::new(q)?, dice.one_in(2));
        (q.pow(dimension) <= n).then_some(Self::Space { field, dimension, triangular })
    }

    pub fn degree(&self) -> usize {
        match self {
            Self::Ring(m) | Self::Symmetric(m) => *m,
            Self::Line(field) => field.q,
            Self::Space { field, dimension, .. } => field.q.pow(*dimension),
            Self::Circle(field) => field.q + 1,
            Self::Wreath(pair) => pair[0].degree() * pair[1].degree(),
            Self::Product(pair) => pair[0].degree() + pair[1].degree(),
            Self::Generated(generators) => generators[0].len(),
        }
    }
}

/// M24 on the projective line over the field of 23 elements, as Conway generates it: x + 1, −1/x,
/// and x³/9 or 9x³ as x is a square or not. The point 23 is ∞, and x²¹ is 1/x.
pub(super) fn m24() -> Vec<Permutation> {
    let pow = |x: usize, exponent| (0..exponent).fold(1, |power, _| power * x % 23);
    let map = |image: &dyn Fn(usize) -> usize| (0..24).map(|x| image(x) as u8).collect();
    vec![
        map(&|x| if x == 23 { x } else { (x + 1) % 23 }),
        map(&|x| if x % 23 == 0 { 23 - x } else { 23 - pow(x, 21) }),
        map(&|x| match pow(x, 11) {
            0 => x,
            1 => pow(x, 3) * pow(9, 21) % 23,
            _ => pow(x, 3) * 9 % 23,
        }),
    ]
}
