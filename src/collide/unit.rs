//! Directions and fractions with more bits than a [`Fixed`] has, so that long lines stay straight.

use core::ops::Neg;

use crate::math::vector::{FineUnit, wide_cross};
use crate::math::{Fixed, Vec3, divider};

/// A vector of length one, with [`Unit::BITS`] fraction bits.
#[derive(Clone, Copy, Debug, Eq, PartialOrd, Ord)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct Unit(pub [i32; 3]);

impl Unit {
    pub const BITS: u32 = FineUnit::FRACTION_BITS;
    pub const ONE: i32 = 1 << Self::BITS;
    pub const X: Self = Self([Self::ONE, 0, 0]);
    pub const Y: Self = Self([0, Self::ONE, 0]);
    pub const Z: Self = Self([0, 0, Self::ONE]);

    /// The direction of any vector but zero.
    #[inline]
    pub fn new(vector: [i64; 3]) -> Option<Self> {
        Self::of(Vec3::from_bits(narrowed(vector)))
    }

    #[inline(never)]
    pub fn of(vector: Vec3) -> Option<Self> {
        // Most of a level faces along an axis. That takes no root, and comes out exact.
        let [x, y, z] = vector.to_bits();
        if (x | y == 0 || y | z == 0 || z | x == 0) && x | y | z != 0 {
            let sign = |part: i32| part.signum() << Self::BITS;
            return Some(Self([sign(x), sign(y), sign(z)]));
        }
        FineUnit::new([x, y, z]).map(|unit| Self(unit.0))
    }

    /// At right angles to both, unless they are parallel.
    #[inline]
    pub fn across(a: [i32; 3], b: [i32; 3]) -> Option<Self> {
        Self::new(wide_cross(a, b))
    }

    /// Out of the front of a triangle, unless its corners are in line.
    #[inline]
    pub fn normal_of(&[a, b, c]: &[Vec3; 3]) -> Option<Self> {
        Self::across((b - a).to_bits(), (c - a).to_bits())
    }

    #[inline(always)]
    pub const fn y(self) -> i32 {
        self.0[1]
    }

    /// How far `vector` goes this way, with [`Self::BITS`] more fraction bits than it has.
    #[inline(always)]
    pub const fn wide_along(self, vector: Vec3) -> i64 {
        Vec3::from_bits(self.0).wide_dot(vector)
    }

    /// How far `vector` goes this way, rounded.
    #[inline(always)]
    pub const fn along(self, vector: Vec3) -> Fixed {
        Fixed::narrow((self.wide_along(vector) + (1 << (Self::BITS - 1))) >> Self::BITS)
    }

    /// The vector of that length, rounded.
    #[inline]
    pub fn times(self, length: Fixed) -> Vec3 {
        scaled(Vec3::from_bits(self.0), length.to_bits(), Self::BITS)
    }

    pub const fn rounded(self) -> Vec3 {
        FineUnit(self.0).rounded()
    }
}

/// An array's own comparison is a call of `memcmp`.
impl PartialEq for Unit {
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        Vec3::from_bits(self.0) == Vec3::from_bits(other.0)
    }
}

impl Neg for Unit {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        let [x, y, z] = self.0;
        Self([-x, -y, -z])
    }
}

/// A share of a line, from 0 to 1, with [`Share::BITS`] fraction bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Share(pub i32);

impl Share {
    pub const BITS: u32 = 30;
    pub const NONE: Self = Self(0);
    pub const ALL: Self = Self(1 << Self::BITS);

    /// `part / whole`, limited to 0..=1. `whole` is not negative.
    #[inline]
    pub fn new(part: i64, whole: i64) -> Self {
        if part <= 0 {
            Self::NONE
        } else if part >= whole {
            Self::ALL
        } else {
            let shift = 32 - ((whole >> 31) as u32).leading_zeros();
            let (part, whole) = ((part >> shift) as i32, (whole >> shift) as i32);
            Self(divider::div64_32_low(i64::from(part) << Self::BITS, whole))
        }
    }

    /// This share of `vector`, rounded.
    #[inline]
    pub fn of(self, vector: Vec3) -> Vec3 {
        scaled(vector, self.0, Self::BITS)
    }
}

#[inline(always)]
fn scaled(vector: Vec3, factor: i32, bits: u32) -> Vec3 {
    let part =
        |part: Fixed| Fixed::narrow((part.wide() * i64::from(factor) + (1 << (bits - 1))) >> bits);
    Vec3::new(part(vector.x), part(vector.y), part(vector.z))
}

/// The same proportions in 29 bits and a sign. No part may exceed 2⁶⁰.
#[inline(always)]
pub(super) fn narrowed([x, y, z]: [i64; 3]) -> [i32; 3] {
    let size = |part: i64| (part >> 29) as u32 ^ (part >> 63) as u32;
    let shift = (32 - (size(x) | size(y) | size(z)).leading_zeros()) & 31;
    [
        (x >> shift) as i32,
        (y >> shift) as i32,
        (z >> shift) as i32,
    ]
}

/// The size of the largest component.
#[inline]
pub(super) fn reach(vector: Vec3) -> Fixed {
    let [x, y, z] = vector.to_bits();
    Fixed::from_bits(
        x.saturating_abs()
            .max(y.saturating_abs())
            .max(z.saturating_abs()),
    )
}

#[inline]
pub(super) fn saturating_add(a: Vec3, b: Vec3) -> Vec3 {
    Vec3::new(
        a.x.saturating_add(b.x),
        a.y.saturating_add(b.y),
        a.z.saturating_add(b.z),
    )
}

#[inline]
pub(super) fn saturating_sub(a: Vec3, b: Vec3) -> Vec3 {
    Vec3::new(
        a.x.saturating_sub(b.x),
        a.y.saturating_sub(b.y),
        a.z.saturating_sub(b.z),
    )
}

/// A vector straight up.
#[inline(always)]
pub(super) const fn up(height: Fixed) -> Vec3 {
    Vec3::new(Fixed::ZERO, height, Fixed::ZERO)
}

/// A length in the smallest steps that a [`Fixed`] has.
#[inline(always)]
pub(super) const fn steps(count: i32) -> Fixed {
    Fixed::from_bits(count)
}
