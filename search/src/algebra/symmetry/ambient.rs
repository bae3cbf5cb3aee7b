//! Large, well-known groups, from which small ones are drawn.

use crate::algebra::field::{Field, add_digits};
use crate::algebra::permutation::{self, Permutation, beside, gcd, identity};
use crate::base::dice::Dice;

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
        match dice.below(20) {
            0..=5 => {
                let first = small(n / 2, dice);
                let room = if dice.below(2) == 0 { n / first.degree() } else { n / 2 };
                Self::Product(Box::new([first, small(room, dice)]))
            }
            6..=7 => {
                let inner = small(n.min(18) / 2, dice);
                let outer = small((n / inner.degree()).min(7), dice);
                Self::Wreath(Box::new([inner, outer]))
            }
            8 if n >= 11 => Self::Generated(mathieu()),
            _ => small(n, dice),
        }
    }

    /// A group on at most `n` points, where `n` is 2 or more.
    fn plain(n: usize, dice: &mut Dice) -> Self {
        loop {
            // Degrees that nearly divide n leave few points fixed.
            let m = match dice.below(3) {
                0 => dice.between(2, n),
                _ => (n - dice.below(4).min(n - 2)) / dice.between(1, 8),
            };
            let ambient = match dice.below(10) {
                _ if m < 2 => None,
                0..=2 => Some(Self::Ring(m)),
                3..=4 => Field::new(m).map(Self::Line),
                5 => Field::new(m - 1).map(Self::Circle),
                6 => Some(Self::Symmetric(dice.between(2, n.min(8)))),
                _ => Self::space(n, dice),
            };
            if let Some(ambient) = ambient {
                return ambient;
            }
        }
    }

    fn space(n: usize, dice: &mut Dice) -> Option<Self> {
        let q: usize = dice.pick(&[2, 2, 2, 2, 3, 3, 4, 4, 5, 7, 8])?;
        let dimension = dice.between(2, n.ilog(q) as usize) as u32;
        let (field, triangular) = (Field::new(q)?, dice.below(2) == 0);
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

    /// A random element. Translations come often, as they make up the normal subgroups.
    pub fn element(&self, dice: &mut Dice) -> Permutation {
        let m = self.degree();
        let map = |image: &dyn Fn(usize) -> usize| (0..m).map(|x| image(x) as u8).collect();
        let (shift, translates) = (dice.below(m), dice.below(3) == 0);
        match self {
            Self::Ring(_) => {
                let units: Vec<usize> = (1..m).filter(|&a| gcd(a, m) == 1).collect();
                let a = dice.pick(&units).filter(|_| !translates).unwrap_or(1);
                map(&|x| (a * x + shift) % m)
            }
            Self::Line(f) | Self::Space { field: f, .. } if translates => {
                map(&|x| add_digits(f.p, x, shift, 1))
            }
            Self::Line(f) => {
                let (a, twist) = (dice.between(1, m - 1), frobenius(f, dice));
                map(&|x| f.add(f.mul(a, f.pow(x, twist)), shift))
            }
            Self::Space { field, triangular, .. } => {
                let linear = linear(field, m, *triangular, dice);
                map(&|x| add_digits(field.p, linear[x], shift, 1))
            }
            Self::Circle(f) => {
                let (a, b, c) = (dice.between(1, f.q - 1), dice.below(f.q), dice.below(f.q));
                let twist = frobenius(f, dice);
                map(&|x| match (x == f.q, f.add(f.pow(x % f.q, twist), c)) {
                    (true, _) => b,
                    (false, 0) => f.q,
                    (false, y) => f.add(f.mul(a, f.inv(y)), b),
                })
            }
            Self::Symmetric(_) => permutation::random(m, dice),
            Self::Wreath(pair) => {
                let size = pair[0].degree();
                let outer = if translates { identity(m / size) } else { pair[1].element(dice) };
                let inner: Vec<_> = outer.iter().map(|_| pair[0].element(dice)).collect();
                map(&|x| {
                    usize::from(outer[x / size]) * size + usize::from(inner[x / size][x % size])
                })
            }
            Self::Product(pair) => {
                let idle = dice.below(4);
                let [first, second] = [0, 1].map(|side| match side == idle {
                    true => identity(pair[side].degree()),
                    false => pair[side].element(dice),
                });
                beside(&first, &second)
            }
            Self::Generated(generators) => permutation::product(generators, dice),
        }
    }
}

/// The exponent of a field automorphism: the identity at least half the time.
fn frobenius(field: &Field, dice: &mut Dice) -> usize {
    let degree = field.q.ilog(field.p);
    field.p.pow((dice.below(2) * dice.below(degree as usize)) as u32)
}

/// The images of the `m` vectors under a random invertible semilinear map.
fn linear(field: &Field, m: usize, triangular: bool, dice: &mut Dice) -> Vec<usize> {
    let (q, twist) = (field.q, frobenius(field, dice));
    let scale = |mut vector: usize, by: usize| {
        let (mut scaled, mut place) = (0, 1);
        while vector > 0 {
            scaled += field.mul(vector % q, by) * place;
            (vector, place) = (vector / q, place * q);
        }
        scaled
    };
    let mut span = vec![0];
    while span.len() < m {
        let column = dice.below(if triangular { span.len() * q } else { m });
        if !span.contains(&column) {
            let multiples = (0..q).map(|by| scale(column, field.pow(by, twist)));
            let sums = |multiple| span.iter().map(move |&x| add_digits(field.p, x, multiple, 1));
            span = multiples.flat_map(sums).collect();
        }
    }
    span
}

/// M24 on the projective line over the field of 23 elements, as Conway generates it.
pub(super) fn mathieu() -> Vec<Permutation> {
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
