//! Products that are too large for a [`Fixed`].

use core::cmp::Ordering;
use core::fmt;
use core::ops::Neg;

use super::formats::write_decimal;
use super::operators::{operators, sums};
use super::{Fixed, divider};

/// An exact product of [`Fixed`] values, or a sum of them: a 40.24 number.
///
/// A `Fixed` cannot hold the square of 725, so squared lengths have this type. It never wraps: it
/// stops at about ±5.5 × 10¹¹, the square of 741,455.
///
/// ```
/// use nds_gx::{fx, vec3};
///
/// let (hero, guard) = (vec3!(0, 0, 0), vec3!(3000, 0, 4000));
/// assert!(hero.distance_squared(guard) > fx!(10).squared());
/// assert_eq!(hero.distance_squared(guard).sqrt(), fx!(5000));
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[repr(transparent)]
pub struct WideFixed(i64);

impl WideFixed {
    /// The number of bits after the binary point.
    pub const FRACTION_BITS: u32 = 24;
    /// Zero.
    pub const ZERO: Self = Self(0);
    /// The lowest value.
    pub const MIN: Self = Self(i64::MIN);
    /// The highest value.
    pub const MAX: Self = Self(i64::MAX);

    /// The value that is `bits` times 2⁻²⁴.
    #[inline]
    pub const fn from_bits(bits: i64) -> Self {
        Self(bits)
    }

    /// The value as a multiple of 2⁻²⁴.
    #[inline]
    pub const fn to_bits(self) -> i64 {
        self.0
    }

    /// The nearest `f64`.
    pub const fn to_f64(self) -> f64 {
        self.0 as f64 / (1 << Self::FRACTION_BITS) as f64
    }

    /// The value rounded down, or `None` if it is out of range.
    #[inline]
    pub const fn checked_to_fixed(self) -> Option<Fixed> {
        Fixed::checked_from_wide(self.0 >> 12)
    }

    /// The value rounded down, and limited to the range.
    #[inline]
    pub const fn saturating_to_fixed(self) -> Fixed {
        Fixed::saturating_from_wide(self.0 >> 12)
    }

    /// The square root, rounded down, and limited to [`Fixed::MAX`].
    ///
    /// # Panics
    ///
    /// If the value is negative.
    #[inline]
    #[track_caller]
    pub fn sqrt(self) -> Fixed {
        assert!(self.0 >= 0, "square root of a negative number");
        Fixed::saturating_from_wide(divider::sqrt64(self.0 as u64).into())
    }
}

impl Fixed {
    /// The exact product.
    #[inline]
    pub const fn widening_mul(self, other: Self) -> WideFixed {
        WideFixed(self.wide() * other.wide())
    }

    /// The exact square, to compare with a squared length.
    #[inline]
    pub const fn squared(self) -> WideFixed {
        self.widening_mul(self)
    }
}

impl From<Fixed> for WideFixed {
    #[inline]
    fn from(value: Fixed) -> Self {
        Self(value.wide() << 12)
    }
}

impl PartialEq<Fixed> for WideFixed {
    #[inline]
    fn eq(&self, other: &Fixed) -> bool {
        *self == Self::from(*other)
    }
}

impl PartialOrd<Fixed> for WideFixed {
    #[inline]
    fn partial_cmp(&self, other: &Fixed) -> Option<Ordering> {
        Some(self.cmp(&Self::from(*other)))
    }
}

impl Neg for WideFixed {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self(self.0.saturating_neg())
    }
}

operators! {
    Add: |a: WideFixed, b: WideFixed| WideFixed(a.0.saturating_add(b.0));
    Sub: |a: WideFixed, b: WideFixed| WideFixed(a.0.saturating_sub(b.0));
}

sums!(WideFixed);

impl fmt::Display for WideFixed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_decimal(f, self.0, Self::FRACTION_BITS)
    }
}

impl fmt::Debug for WideFixed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
