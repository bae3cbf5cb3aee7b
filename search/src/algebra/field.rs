//! Finite fields, by tables of logarithms.

use super::permutation::Permutation;

/// The elements are 0..q, read as polynomials with their digits in base p as coefficients.
#[derive(Clone, Debug)]
pub(crate) struct Field {
    pub p: usize,
    pub q: usize,
    /// The powers of a primitive element, twice over.
    powers: Vec<usize>,
    logs: Vec<usize>,
}

/// The prime of which `q` is a power.
pub(crate) fn prime_of(q: usize) -> Option<usize> {
    let p = (2..=q).find(|&p| q.is_multiple_of(p))?;
    (p.pow(q.ilog(p)) == q).then_some(p)
}

/// The sum of two vectors over the field of `p` elements, with `b` taken `times` times.
pub(crate) fn add_digits(p: usize, mut a: usize, mut b: usize, times: usize) -> usize {
    if p == 2 {
        return a ^ (b * (times % 2));
    }
    let (mut sum, mut place) = (0, 1);
    while a > 0 || b > 0 {
        sum += (a % p + b % p * times) % p * place;
        (a, b, place) = (a / p, b / p, place * p);
    }
    sum
}

impl Field {
    /// `None` unless `q` is a prime power.
    pub fn new(q: usize) -> Option<Self> {
        let p = prime_of(q)?;
        // Tries each value for x^k until the powers of x run through the whole field.
        let powers = (1..q).filter(|rule| rule % p != 0).find_map(|rule| {
            let times_x = |&a: &usize| Some(add_digits(p, a * p % q, rule, a * p / q));
            let rest = std::iter::successors(times_x(&1), times_x).take_while(|&a| a != 1);
            let powers: Vec<usize> = [1].into_iter().chain(rest).collect();
            (powers.len() == q - 1).then_some(powers)
        })?;
        let mut logs = vec![0; q];
        powers.iter().enumerate().for_each(|(log, &a)| logs[a] = log);
        Some(Self { p, q, powers: powers.repeat(2), logs })
    }

    pub fn add(&self, a: usize, b: usize) -> usize {
        add_digits(self.p, a, b, 1)
    }

    /// The permutation that adds `by`.
    pub fn shift(&self, by: usize) -> Permutation {
        (0..self.q).map(|x| self.add(x, by) as u8).collect()
    }

    pub fn mul(&self, a: usize, b: usize) -> usize {
        if a == 0 || b == 0 { 0 } else { self.powers[self.logs[a] + self.logs[b]] }
    }

    /// A power of the primitive element.
    pub fn exp(&self, exponent: usize) -> usize {
        self.powers[exponent % (self.q - 1)]
    }

    /// The exponent that gives `a`, which must not be 0.
    pub fn log(&self, a: usize) -> usize {
        self.logs[a]
    }

    pub fn pow(&self, a: usize, exponent: usize) -> usize {
        if a == 0 { usize::from(exponent == 0) } else { self.exp(self.logs[a] * exponent) }
    }

    /// The inverse, or 0 for 0.
    pub fn inv(&self, a: usize) -> usize {
        if a == 0 { 0 } else { self.exp(self.q - 1 - self.logs[a]) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn prime_powers_give_fields_and_other_numbers_do_not() {
        let fields: Vec<Field> = (0..=27).filter_map(Field::new).collect();
        let orders: Vec<usize> = fields.iter().map(|field| field.q).collect();
        assert_eq!(orders, [2, 3, 4, 5, 7, 8, 9, 11, 13, 16, 17, 19, 23, 25, 27]);
        for f in fields {
            for (a, b) in (1..f.q).flat_map(|a| (0..f.q).map(move |b| (a, b))) {
                assert_eq!(f.mul(f.mul(a, b), f.inv(a)), b);
                assert_eq!(f.mul(a, f.add(b, 1)), f.add(f.mul(a, b), a));
            }
        }
    }
}
