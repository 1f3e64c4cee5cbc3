//! Half-spaces, with distances that are exact and cannot overflow.

use super::RangeCube;
use crate::math::Vec3;
use crate::math::vector::wide_cross;

/// The points with `normal · point + offset ≥ 0`, coordinates taken in 4096ths.
///
/// `|normal · point|` stays below 2⁶² and `|offset|` at or below it, so the sum fits 64 bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[repr(C)]
pub(super) struct Plane {
    pub offset: i64,
    pub normal: [i32; 3],
    /// Bit `n` is set if `normal[n]` is negative. The ARM code picks its corner by it.
    octant: u32,
}

const NORMAL_BITS: u32 = 29;
const OFFSET_LIMIT: i64 = 1 << 62;

impl Plane {
    /// The given half-space. If the normal is too long to keep, one that holds all its points.
    #[inline(always)]
    pub fn new(normal: [i128; 3], offset: i128) -> Self {
        Self::widened(normal, offset, 0).0
    }

    /// As [`new`](Self::new) with `offset + margin`, and how much of the new offset is margin.
    #[inline(always)]
    pub fn widened([x, y, z]: [i128; 3], offset: i128, margin: i128) -> (Self, i64) {
        let magnitude = (x ^ (x >> 127)) | (y ^ (y >> 127)) | (z ^ (z >> 127));
        if magnitude >> NORMAL_BITS == 0 {
            let normal = [x as i32, y as i32, z as i32];
            (Self::from_parts(normal, offset + margin), margin as i64)
        } else {
            let shift = magnitude.ilog2() + 1 - NORMAL_BITS;
            Self::shortened([x, y, z], offset, margin, shift)
        }
    }

    fn shortened(normal: [i128; 3], offset: i128, margin: i128, shift: u32) -> (Self, i64) {
        // Each component is off by at most a half, and each coordinate is at most 2³¹.
        const WORST_LOSS: i128 = 3 << 30;
        let normal = normal.map(|component| (((component >> (shift - 1)) + 1) >> 1) as i32);
        let margin = (margin >> shift) + 2 + WORST_LOSS;
        let plane = Self::from_parts(normal, (offset >> shift) + margin);
        (plane, margin as i64)
    }

    #[inline(always)]
    fn from_parts(normal: [i32; 3], offset: i128) -> Self {
        let [x, y, z] = normal;
        Self {
            normal,
            octant: u32::from(x < 0) | u32::from(y < 0) << 1 | u32::from(z < 0) << 2,
            // An offset past the limit already puts every point on one side.
            offset: offset.clamp((-OFFSET_LIMIT).into(), OFFSET_LIMIT.into()) as i64,
        }
    }

    /// The component of `vector` along the normal, in the plane's own unit.
    #[inline(always)]
    pub fn along(&self, vector: [i32; 3]) -> i64 {
        Vec3::from_bits(self.normal).wide_dot(Vec3::from_bits(vector))
    }

    /// How far inside `point` is, in the plane's own unit.
    #[inline(always)]
    pub fn distance(&self, point: [i32; 3]) -> i64 {
        self.along(point) + self.offset
    }

    /// Whether some of `cube` is in the half-space.
    #[inline(always)]
    pub fn touches(&self, cube: &RangeCube) -> bool {
        let (min, max) = cube.to_bits();
        self.distance(self.choose(max, min)) >= 0
    }

    /// Whether all of `cube` is in the half-space.
    #[cfg(not(nds))]
    #[inline(always)]
    pub fn holds(&self, cube: &RangeCube) -> bool {
        let (min, max) = cube.to_bits();
        self.distance(self.choose(min, max)) >= 0
    }

    /// The point on all three planes, rounded towards zero, if there is just one and it is in range.
    pub fn meeting_point([a, b, c]: [Self; 3]) -> Option<Vec3> {
        let terms = [(a, b, c), (b, c, a), (c, a, b)]
            .map(|(this, next, last)| (this.offset, wide_cross(next.normal, last.normal)));
        let determinant: i128 = (0..3)
            .map(|axis| i128::from(a.normal[axis]) * i128::from(terms[0].1[axis]))
            .sum();
        let coordinate = |axis: usize| {
            let products = terms.map(|(offset, row)| i128::from(offset) * i128::from(row[axis]));
            let sum: i128 = products.iter().sum();
            i32::try_from((-sum).checked_div(determinant)?).ok()
        };
        Some(Vec3::from_bits([
            coordinate(0)?,
            coordinate(1)?,
            coordinate(2)?,
        ]))
    }

    #[inline(always)]
    fn choose(&self, if_positive: [i32; 3], if_negative: [i32; 3]) -> [i32; 3] {
        let pick = |axis: usize| match self.normal[axis] {
            0.. => if_positive[axis],
            _ => if_negative[axis],
        };
        [pick(0), pick(1), pick(2)]
    }
}
