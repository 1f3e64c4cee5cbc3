//! The 16-bit coordinates in which a level's boxes are kept.

#![allow(missing_docs)]

use super::record::{records, words_of};
use crate::cull::RangeCube;
use crate::math::Vec3;

records! {
    /// The point g of the grid is at `origin` + (g << `shift`), in the bits of world coordinates.
    pub struct Grid {
        pub origin: [i32; 3],
        pub shift: u32,
    }

    #[repr(align(4))]
    pub struct GridBox {
        pub centre: [i16; 3],
        pub half: [i16; 3],
    }
}

impl Grid {
    /// The level lies within this of the origin, which leaves room for what moves round it.
    #[cfg(reference)]
    pub const REACH: i32 = 1 << 14;
    pub const MAX_SHIFT: u32 = 14;

    /// The grid point at or below `point`. It may be past 16 bits.
    #[inline]
    pub(super) fn floor(&self, point: Vec3) -> [i32; 3] {
        let bits = point.to_bits();
        [0, 1, 2].map(|axis| bits[axis].saturating_sub(self.origin[axis]) >> self.shift)
    }

    #[inline(always)]
    pub(super) fn to_world(self, point: [i32; 3]) -> Vec3 {
        let along = |axis: usize| self.origin[axis].wrapping_add(point[axis] << self.shift);
        Vec3::from_bits([along(0), along(1), along(2)])
    }

    #[inline(always)]
    pub(super) fn cube(&self, bounds: &GridBox) -> RangeCube {
        RangeCube::new(self.to_world(bounds.low()), self.to_world(bounds.high()))
    }

    /// The box round as much of `cube` as the grid reaches, and whether that is all of it.
    pub fn enclose(&self, cube: &RangeCube) -> (GridBox, bool) {
        const LIMIT: i32 = i16::MAX as i32 - 2;
        let (low, high) = (self.floor(cube.min()), self.floor(cube.max()));
        let fits = (0..3).all(|axis| low[axis] >= -LIMIT && high[axis] <= LIMIT);
        let within = |value: i32| value.clamp(-LIMIT, LIMIT);
        let high = high.map(|value| within(value) + 1);
        (GridBox::between(low.map(within), high), fits)
    }
}

impl GridBox {
    /// The least box that holds both corners.
    pub fn between(low: [i32; 3], high: [i32; 3]) -> Self {
        let centre = [0, 1, 2].map(|axis| (low[axis] + high[axis]) >> 1);
        Self {
            centre: centre.map(|value| value as i16),
            half: [0, 1, 2].map(|axis| (high[axis] - centre[axis]) as i16),
        }
    }

    #[inline(always)]
    pub fn low(&self) -> [i32; 3] {
        let along = |axis: usize| i32::from(self.centre[axis]) - i32::from(self.half[axis]);
        [along(0), along(1), along(2)]
    }

    #[inline(always)]
    pub fn high(&self) -> [i32; 3] {
        let along = |axis: usize| i32::from(self.centre[axis]) + i32::from(self.half[axis]);
        [along(0), along(1), along(2)]
    }

    /// The centre and the half-sizes, read as whole words, which is faster.
    #[inline(always)]
    pub(super) fn unpack(&self) -> ([i32; 3], [i32; 3]) {
        let words = words_of(self);
        let (low, high) = (
            |index: usize| words[index] as i16 as i32,
            |index: usize| words[index] as i32 >> 16,
        );
        ([low(0), high(0), low(1)], [high(1), low(2), high(2)])
    }

    #[inline(always)]
    pub(super) fn contains(&self, point: [i32; 3]) -> bool {
        let (low, high) = (self.low(), self.high());
        (0..3).all(|axis| (low[axis]..=high[axis]).contains(&point[axis]))
    }

    pub fn union(&self, other: &Self) -> Self {
        let ([a, b], [c, d]) = ([self.low(), other.low()], [self.high(), other.high()]);
        Self::between(
            [0, 1, 2].map(|axis| a[axis].min(b[axis])),
            [0, 1, 2].map(|axis| c[axis].max(d[axis])),
        )
    }

    /// The widest gap between the two along any axis. It is negative if they overlap.
    #[inline(always)]
    pub(super) fn gap(&self, other: &Self) -> i32 {
        let along = |axis: usize| {
            (i32::from(self.centre[axis]) - i32::from(other.centre[axis])).abs()
                - i32::from(self.half[axis])
                - i32::from(other.half[axis])
        };
        along(0).max(along(1)).max(along(2))
    }
}
