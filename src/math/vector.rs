//! Vectors of three and four components.

use core::ops::{Add, Div, Mul, Neg, Rem, Sub};

use super::operators::{operators, scalars_on_the_left, sums};
use super::{Fixed, divider};

/// A point or a direction. Its operators treat overflow as [`Fixed`]'s do.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[repr(C)]
pub struct Vec3 {
    /// To the right.
    pub x: Fixed,
    /// Up.
    pub y: Fixed,
    /// Towards the viewer.
    pub z: Fixed,
}

/// A point in clip space, or a row of a [`Mat4`](super::Mat4).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[repr(C)]
pub struct Vec4 {
    /// To the right.
    pub x: Fixed,
    /// Up.
    pub y: Fixed,
    /// Depth.
    pub z: Fixed,
    /// The divisor. A point is in view when no other component is larger in size.
    pub w: Fixed,
}

impl Vec3 {
    /// The origin.
    pub const ZERO: Self = Self::splat(Fixed::ZERO);
    /// One on every axis.
    pub const ONE: Self = Self::splat(Fixed::ONE);
    /// The x axis.
    pub const X: Self = Self {
        x: Fixed::ONE,
        ..Self::ZERO
    };
    /// The y axis.
    pub const Y: Self = Self {
        y: Fixed::ONE,
        ..Self::ZERO
    };
    /// The z axis.
    pub const Z: Self = Self {
        z: Fixed::ONE,
        ..Self::ZERO
    };

    /// A vector from its components. For constants, see [`vec3!`](crate::vec3).
    #[inline]
    pub const fn new(x: Fixed, y: Fixed, z: Fixed) -> Self {
        Self { x, y, z }
    }

    /// The same value on every axis.
    #[inline]
    pub const fn splat(value: Fixed) -> Self {
        Self::new(value, value, value)
    }

    /// A vector from whole numbers, such as a place on a grid.
    ///
    /// # Panics
    ///
    /// As [`Fixed::from_int`] does.
    #[inline]
    #[track_caller]
    pub const fn from_ints(x: i32, y: i32, z: i32) -> Self {
        Self::new(Fixed::from_int(x), Fixed::from_int(y), Fixed::from_int(z))
    }

    /// This vector with another x.
    #[inline]
    pub const fn with_x(self, x: Fixed) -> Self {
        Self { x, ..self }
    }

    /// This vector with another y.
    #[inline]
    pub const fn with_y(self, y: Fixed) -> Self {
        Self { y, ..self }
    }

    /// This vector with another z.
    #[inline]
    pub const fn with_z(self, z: Fixed) -> Self {
        Self { z, ..self }
    }

    /// A vector from components in 4096ths.
    #[inline]
    pub const fn from_bits([x, y, z]: [i32; 3]) -> Self {
        Self::new(
            Fixed::from_bits(x),
            Fixed::from_bits(y),
            Fixed::from_bits(z),
        )
    }

    /// The components in 4096ths.
    #[inline]
    pub const fn to_bits(self) -> [i32; 3] {
        [self.x.to_bits(), self.y.to_bits(), self.z.to_bits()]
    }

    /// The components, x first.
    #[inline]
    pub const fn to_array(self) -> [Fixed; 3] {
        [self.x, self.y, self.z]
    }

    /// This vector with a fourth component.
    #[inline]
    pub const fn extend(self, w: Fixed) -> Vec4 {
        Vec4::new(self.x, self.y, self.z, w)
    }

    /// The dot product, rounded down once.
    ///
    /// It overflows for vectors of 725 units and more. Those need
    /// [`widening_dot`](Self::widening_dot) or [`length_squared`](Self::length_squared).
    #[inline]
    #[doc(alias = "dotf32")]
    pub const fn dot(self, other: Self) -> Fixed {
        Fixed::narrow(self.wide_dot(other) >> 12)
    }

    /// The cross product, each component rounded down once.
    #[inline]
    #[doc(alias = "crossf32")]
    pub const fn cross(self, other: Self) -> Self {
        let [x, y, z] = wide_cross(self.to_bits(), other.to_bits());
        Self::new(
            Fixed::narrow(x >> 12),
            Fixed::narrow(y >> 12),
            Fixed::narrow(z >> 12),
        )
    }

    /// The length, rounded down, and limited to [`Fixed::MAX`].
    #[inline]
    pub fn length(self) -> Fixed {
        Fixed::saturating_from_wide(divider::sqrt64(squared_length(self.to_bits())).into())
    }

    /// The vector of length one with this direction, or `None` for the zero vector.
    #[inline]
    #[doc(alias = "normalizef32")]
    pub fn checked_normalize(self) -> Option<Self> {
        FineUnit::new(self.to_bits()).map(FineUnit::rounded)
    }

    /// The vector of length one with this direction. The zero vector stays zero.
    #[inline]
    pub fn normalize(self) -> Self {
        self.checked_normalize().unwrap_or(Self::ZERO)
    }

    /// The point that lies `amount` of the way from `self` to `end`.
    #[inline]
    pub const fn lerp(self, end: Self, amount: Fixed) -> Self {
        Self::new(
            self.x.lerp(end.x, amount),
            self.y.lerp(end.y, amount),
            self.z.lerp(end.z, amount),
        )
    }

    /// The lower of the two components on each axis.
    #[inline]
    pub fn min(self, other: Self) -> Self {
        self.zip(other, Fixed::min)
    }

    /// The higher of the two components on each axis.
    #[inline]
    pub fn max(self, other: Self) -> Self {
        self.zip(other, Fixed::max)
    }

    /// Each component without its sign.
    #[inline]
    pub const fn abs(self) -> Self {
        Self::new(self.x.abs(), self.y.abs(), self.z.abs())
    }

    /// Each component's [`signum`](Fixed::signum).
    #[inline]
    pub const fn signum(self) -> Self {
        Self::new(self.x.signum(), self.y.signum(), self.z.signum())
    }

    /// The nearest point in the box from `min` to `max`.
    #[inline]
    pub fn clamp(self, min: Self, max: Self) -> Self {
        self.max(min).min(max)
    }

    /// The lowest component.
    #[inline]
    pub fn min_element(self) -> Fixed {
        self.x.min(self.y).min(self.z)
    }

    /// The highest component.
    #[inline]
    pub fn max_element(self) -> Fixed {
        self.x.max(self.y).max(self.z)
    }

    /// The dot product with 24 fraction bits, wrapping at 64 as the hardware's sums do.
    #[inline(always)]
    pub(crate) const fn wide_dot(self, other: Self) -> i64 {
        (self.x.wide() * other.x.wide())
            .wrapping_add(self.y.wide() * other.y.wide())
            .wrapping_add(self.z.wide() * other.z.wide())
    }

    #[inline(always)]
    fn zip(self, other: Self, combine: impl Fn(Fixed, Fixed) -> Fixed) -> Self {
        Self::new(
            combine(self.x, other.x),
            combine(self.y, other.y),
            combine(self.z, other.z),
        )
    }
}

impl Vec4 {
    /// A vector from its components.
    #[inline]
    pub const fn new(x: Fixed, y: Fixed, z: Fixed, w: Fixed) -> Self {
        Self { x, y, z, w }
    }

    /// A vector from components in 4096ths.
    #[inline]
    pub const fn from_bits([x, y, z, w]: [i32; 4]) -> Self {
        Vec3::from_bits([x, y, z]).extend(Fixed::from_bits(w))
    }

    /// The components in 4096ths.
    #[inline]
    pub const fn to_bits(self) -> [i32; 4] {
        [
            self.x.to_bits(),
            self.y.to_bits(),
            self.z.to_bits(),
            self.w.to_bits(),
        ]
    }

    /// This vector without its fourth component.
    #[inline]
    pub const fn truncate(self) -> Vec3 {
        Vec3::new(self.x, self.y, self.z)
    }
}

impl From<[Fixed; 3]> for Vec3 {
    #[inline]
    fn from([x, y, z]: [Fixed; 3]) -> Self {
        Self::new(x, y, z)
    }
}

impl Neg for Vec3 {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self::new(-self.x, -self.y, -self.z)
    }
}

operators! {
    Add: |a: Vec3, b: Vec3| a.zip(b, Add::add);
    Sub: |a: Vec3, b: Vec3| a.zip(b, Sub::sub);
    /// Component by component.
    Mul: |a: Vec3, b: Vec3| a.zip(b, Mul::mul);
    /// Component by component.
    Div: |a: Vec3, b: Vec3| a.zip(b, Div::div);
    /// Component by component.
    Rem: |a: Vec3, b: Vec3| a.zip(b, Rem::rem);
    Mul: |a: Vec3, b: Fixed| a * Vec3::splat(b);
    Div: |a: Vec3, b: Fixed| a / Vec3::splat(b);
    Rem: |a: Vec3, b: Fixed| a % Vec3::splat(b);
    Mul: |a: Vec3, b: i32| Vec3::new(a.x * b, a.y * b, a.z * b);
    Div: |a: Vec3, b: i32| Vec3::new(a.x / b, a.y / b, a.z / b);
}

scalars_on_the_left!(Fixed, i32 => Vec3);
sums!(Vec3);

/// A vector of length one with 27 fraction bits, so that steps built on it round only once.
#[derive(Clone, Copy)]
pub(crate) struct FineUnit(pub [i32; 3]);

impl FineUnit {
    pub const FRACTION_BITS: u32 = 27;

    /// The direction of a vector of any length but zero.
    #[inline]
    pub fn new(vector: [i32; 3]) -> Option<Self> {
        let vector = Self::lengthened(vector)?;
        let length = divider::sqrt64(squared_length(vector)) as i32;
        Some(Self::divided(
            vector,
            length,
            divider::div32(1 << 30, length >> 15),
        ))
    }

    /// The direction of a wider vector.
    pub fn from_wide(vector: [i64; 3]) -> Option<Self> {
        let magnitudes = vector.iter().fold(0, |all, part| all | part.unsigned_abs());
        let shift = 33u32.saturating_sub(magnitudes.leading_zeros());
        Self::new(vector.map(|part| (part >> shift) as i32))
    }

    /// [`Self::new`] without the hardware's units, which constants cannot reach.
    pub const fn new_const(vector: [i32; 3]) -> Option<Self> {
        let Some(vector) = Self::lengthened(vector) else {
            return None;
        };
        let length = squared_length(vector).isqrt() as i32;
        Some(Self::divided(vector, length, (1 << 30) / (length >> 15)))
    }

    /// With the largest component in 2²⁹..=2³⁰, short vectors are as precise as long ones.
    #[inline(always)]
    const fn lengthened([x, y, z]: [i32; 3]) -> Option<[i32; 3]> {
        match (x.unsigned_abs() | y.unsigned_abs() | z.unsigned_abs()).leading_zeros() {
            zeros @ 0..2 => Some([x >> (2 - zeros), y >> (2 - zeros), z >> (2 - zeros)]),
            zeros @ 2..32 => Some([x << (zeros - 2), y << (zeros - 2), z << (zeros - 2)]),
            _ => None,
        }
    }

    /// `estimate` is 2⁴⁵ / `length` to 14 bits. One Newton step doubles that, in less time than
    /// the divider's 64-bit mode takes.
    #[inline(always)]
    const fn divided([x, y, z]: [i32; 3], length: i32, estimate: i32) -> Self {
        let shortfall = (((1 << 45) - length as i64 * estimate as i64) >> 3) as i32;
        let factor =
            ((estimate << 14) + ((estimate as i64 * shortfall as i64) >> 28) as i32) as i64;
        let [x, y, z] = [x as i64 * factor, y as i64 * factor, z as i64 * factor];
        Self([(x >> 32) as i32, (y >> 32) as i32, (z >> 32) as i32])
    }

    /// The vector of this direction and `length`, to the nearest step.
    pub fn times(self, length: Fixed) -> Vec3 {
        const HALF: i64 = 1 << (FineUnit::FRACTION_BITS - 1);
        let scaled = |part| (i64::from(part) * length.wide() + HALF) >> Self::FRACTION_BITS;
        self.0.map(scaled).map(Fixed::saturating_from_wide).into()
    }

    #[inline]
    pub const fn rounded(self) -> Vec3 {
        const DROPPED: u32 = FineUnit::FRACTION_BITS - Fixed::FRACTION_BITS;
        const HALF: i32 = 1 << (DROPPED - 1);
        let [x, y, z] = self.0;
        Vec3::from_bits([
            (x + HALF) >> DROPPED,
            (y + HALF) >> DROPPED,
            (z + HALF) >> DROPPED,
        ])
    }
}

#[inline(always)]
const fn squared_length(vector: [i32; 3]) -> u64 {
    // At most 3·2⁶², so only the sign bit can wrap.
    Vec3::from_bits(vector).wide_dot(Vec3::from_bits(vector)) as u64
}

/// The exact cross product.
#[inline(always)]
pub(crate) const fn wide_cross([ax, ay, az]: [i32; 3], [bx, by, bz]: [i32; 3]) -> [i64; 3] {
    [
        ay as i64 * bz as i64 - az as i64 * by as i64,
        az as i64 * bx as i64 - ax as i64 * bz as i64,
        ax as i64 * by as i64 - ay as i64 * bx as i64,
    ]
}
