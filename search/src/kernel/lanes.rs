//! Words in the narrowest integer that holds them, and vectors of such words.

use std::ops::{Add, BitAnd, BitOr, BitXor, Not};

use cwc_codes::Word;
use fearless_simd::prelude::*;

pub(crate) trait Bits:
    Copy
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
    + BitXor<Output = Self>
    + Not<Output = Self>
    + Add<Output = Self>
{
}

impl<T> Bits for T where
    T: Copy
        + BitAnd<Output = T>
        + BitOr<Output = T>
        + BitXor<Output = T>
        + Not<Output = T>
        + Add<Output = T>
{
}

pub(crate) trait Row: Bits + Ord + 'static {
    type Lanes<S: Simd>: Lanes<S, Self>;
    const ZERO: Self;
    const ONE: Self;

    fn narrow(word: Word) -> Self;
    fn widen(self) -> Word;
    fn weight(self) -> u32;
    fn first(self) -> usize;
    /// The lowest set bit alone, or zero.
    fn lowest(self) -> Self;
    /// The highest set bit's place. The row must not be zero.
    fn last(self) -> usize;
    /// The bits below the lowest set one.
    fn below(self) -> Self;
    fn shifted(self, places: usize) -> Self;
}

pub(crate) trait Lanes<S: Simd, R>: Bits {
    const LEN: usize;

    fn splat(simd: S, row: R) -> Self;
    fn load(simd: S, rows: &[R]) -> Self;
    fn store(self, rows: &mut [R]);
    /// `value` in the lanes where `self` is zero, and zero in the others.
    fn if_zero(self, value: Self) -> Self;
    /// `value` in the lanes where `self` is the greater, and zero in the others.
    fn if_above(self, other: Self, value: Self) -> Self;
    fn weights(self) -> Self;
    /// The bits that any lane has.
    fn union(self) -> R;
}

macro_rules! row {
    ($row:ty, $lanes:ty) => {
        impl Row for $row {
            type Lanes<S: Simd> = $lanes;
            const ZERO: Self = 0;
            const ONE: Self = 1;

            #[inline(always)]
            fn narrow(word: Word) -> Self {
                word as Self
            }
            #[inline(always)]
            fn widen(self) -> Word {
                self as Word
            }
            #[inline(always)]
            fn weight(self) -> u32 {
                self.count_ones()
            }
            #[inline(always)]
            fn first(self) -> usize {
                self.trailing_zeros() as usize
            }
            #[inline(always)]
            fn lowest(self) -> Self {
                self & self.wrapping_neg()
            }
            #[inline(always)]
            fn last(self) -> usize {
                (self | 1).ilog2() as usize
            }
            #[inline(always)]
            fn below(self) -> Self {
                !self & self.wrapping_sub(1)
            }
            #[inline(always)]
            fn shifted(self, places: usize) -> Self {
                self << places
            }
        }
    };
}

row!(u32, Vector<S::u32s>);
row!(u64, Vector<S::u64s>);
row!(u128, u128);

/// A native vector. The wrapper keeps its operators apart from those of a lone `u128`.
#[derive(Clone, Copy)]
pub(crate) struct Vector<V>(V);

macro_rules! operator {
    ($name:ident, $method:ident) => {
        impl<V: $name<Output = V>> $name for Vector<V> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(self.0.$method(other.0))
            }
        }
    };
}

operator!(BitAnd, bitand);
operator!(BitOr, bitor);
operator!(BitXor, bitxor);
operator!(Add, add);

impl<V: Not<Output = V>> Not for Vector<V> {
    type Output = Self;

    #[inline(always)]
    fn not(self) -> Self {
        Self(!self.0)
    }
}

impl<S: Simd, V: SimdInt<S, Element: Row>> Lanes<S, V::Element> for Vector<V> {
    const LEN: usize = V::LEN;

    #[inline(always)]
    fn splat(simd: S, row: V::Element) -> Self {
        Self(V::from_fn(
            simd,
            #[inline(always)]
            |_| row,
        ))
    }
    #[inline(always)]
    fn load(simd: S, rows: &[V::Element]) -> Self {
        Self(V::from_slice(simd, &rows[..V::LEN]))
    }
    #[inline(always)]
    fn store(self, rows: &mut [V::Element]) {
        self.0.store_slice(&mut rows[..V::LEN]);
    }
    #[inline(always)]
    fn if_zero(self, value: Self) -> Self {
        let zero = V::simd_from(self.0.token(), V::Element::default());
        Self(self.0.simd_eq(zero).select(value.0, zero))
    }
    #[inline(always)]
    fn if_above(self, other: Self, value: Self) -> Self {
        let zero = V::simd_from(self.0.token(), V::Element::default());
        Self(self.0.simd_gt(other.0).select(value.0, zero))
    }
    #[inline(always)]
    fn weights(self) -> Self {
        Self(self.0.count_ones())
    }
    #[inline(always)]
    fn union(self) -> V::Element {
        self.0.as_slice().iter().fold(Row::ZERO, |all, &lane| all | lane)
    }
}

/// No instruction set has 128-bit lanes, so long words go one at a time.
impl<S: Simd> Lanes<S, u128> for u128 {
    const LEN: usize = 1;

    #[inline(always)]
    fn splat(_: S, row: u128) -> Self {
        row
    }
    #[inline(always)]
    fn load(_: S, rows: &[u128]) -> Self {
        rows[0]
    }
    #[inline(always)]
    fn store(self, rows: &mut [u128]) {
        rows[0] = self;
    }
    #[inline(always)]
    fn if_zero(self, value: Self) -> Self {
        if self == 0 { value } else { 0 }
    }
    #[inline(always)]
    fn if_above(self, other: Self, value: Self) -> Self {
        if self > other { value } else { 0 }
    }
    #[inline(always)]
    fn weights(self) -> Self {
        self.count_ones().into()
    }
    #[inline(always)]
    fn union(self) -> u128 {
        self
    }
}
