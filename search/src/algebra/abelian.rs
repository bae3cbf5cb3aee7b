//! Finite abelian groups, as products of cyclic ones.

use std::fmt;

/// An element is a number whose digits, lowest first, are taken modulo `moduli`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Abelian {
    moduli: Vec<usize>,
}

/// Adding one fixed element, as a small table for the low digits and one for the high.
pub(crate) struct Shift {
    low: Vec<u32>,
    high: Vec<u32>,
}

impl Abelian {
    pub fn new(moduli: Vec<usize>) -> Self {
        Self { moduli }
    }

    /// Every group of this order, once each: every modulus divides the one before it.
    pub fn all(order: usize) -> Vec<Self> {
        fn chains(order: usize, before: usize) -> Vec<Vec<usize>> {
            if order <= 1 {
                return vec![Vec::new()];
            }
            let firsts =
                (2..=order).filter(|&m| order.is_multiple_of(m) && before.is_multiple_of(m));
            let longer =
                |m| chains(order / m, m).into_iter().map(move |rest| [vec![m], rest].concat());
            firsts.flat_map(longer).collect()
        }
        chains(order, order).into_iter().map(Self::new).collect()
    }

    pub fn order(&self) -> usize {
        self.moduli.iter().product()
    }

    pub fn element(&self, digits: impl IntoIterator<Item = usize>) -> usize {
        let (mut element, mut place) = (0, 1);
        for (digit, modulus) in digits.into_iter().zip(&self.moduli) {
            (element, place) = (element + digit % modulus * place, place * modulus);
        }
        element
    }

    fn digits(&self, mut element: usize) -> impl Iterator<Item = usize> {
        self.moduli.iter().map(move |modulus| {
            let digit = element % modulus;
            element /= modulus;
            digit
        })
    }

    pub fn add(&self, a: usize, b: usize) -> usize {
        self.element(self.digits(a).zip(self.digits(b)).map(|(a, b)| a + b))
    }

    pub fn negative(&self, a: usize) -> usize {
        self.element(self.digits(a).zip(&self.moduli).map(|(digit, modulus)| modulus - digit))
    }

    pub fn shift(&self, by: usize) -> Shift {
        let order = self.order();
        let lows =
            self.moduli.iter().fold(1, |lows, m| if lows * lows < order { lows * m } else { lows });
        Shift {
            low: (0..lows).map(|a| self.add(a, by % lows) as u32).collect(),
            high: (0..order).step_by(lows).map(|a| self.add(a, by - by % lows) as u32).collect(),
        }
    }
}

impl Shift {
    #[inline(always)]
    pub fn of(&self, element: u32) -> u32 {
        let lows = self.low.len() as u32;
        self.high[(element / lows) as usize] + self.low[(element % lows) as usize]
    }

    /// The image of each element in turn.
    #[inline(always)]
    pub fn each(&self, mut visit: impl FnMut(usize, usize)) {
        for (row, &high) in self.high.iter().enumerate() {
            for (column, &low) in self.low.iter().enumerate() {
                visit(row * self.low.len() + column, (high + low) as usize);
            }
        }
    }

    /// The entries of its tables.
    pub fn entries(&self) -> usize {
        self.low.len() + self.high.len()
    }
}

impl fmt::Display for Abelian {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let factor = |run: &[usize]| match run.len() {
            1 => format!("Z{}", run[0]),
            power => format!("Z{}^{power}", run[0]),
        };
        f.write_str(
            &self.moduli.chunk_by(|a, b| a == b).map(factor).collect::<Vec<_>>().join(" x "),
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_order_has_the_known_number_of_groups_and_their_shifts_add() {
        assert_eq!(
            [1, 7, 12, 16, 36, 64].map(|order| Abelian::all(order).len()),
            [1, 1, 2, 5, 4, 11]
        );
        for group in Abelian::all(72) {
            for a in 0..72 {
                let shift = group.shift(a);
                assert_eq!(shift.of(group.negative(a) as u32), 0);
                shift.each(|b, sum| assert_eq!(sum, group.add(a, b)));
            }
        }
    }
}
