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
const OFFSET_LIMIT: i128 = 1 << 62;

impl Plane {
    /// The half-space that holds every point.
    pub const EVERYWHERE: Self = Self::from_parts([0; 3], 0);

    /// The given half-space. If the normal is too long to keep, one that holds all its points.
    pub fn new(normal: [i64; 3], offset: i128) -> Self {
        Self::fitted(normal, offset, 0).0
    }

    /// As [`new`](Self::new) for `normal · point + constant + margin ≥ 0`, where the point has 12
    /// fraction bits that the other terms lack. Also gives how much of the offset is margin.
    #[inline(always)]
    pub fn widened([x, y, z]: [i64; 3], constant: i64, margin: i64) -> (Self, i64) {
        let fits = |value: i64, bits: u32| (value + (1 << bits)) as u64 >> (bits + 1) == 0;
        let sum = constant + margin;
        if fits(x, NORMAL_BITS) & fits(y, NORMAL_BITS) & fits(z, NORMAL_BITS) & fits(sum, 50) {
            (
                Self::from_parts([x as i32, y as i32, z as i32], sum << 12),
                margin << 12,
            )
        } else {
            Self::fitted([x, y, z], i128::from(constant) << 12, margin << 12)
        }
    }

    #[inline(never)]
    fn fitted(mut normal: [i64; 3], offset: i128, mut margin: i64) -> (Self, i64) {
        // Each shortened component is off by at most a half, and a coordinate is at most 2³¹.
        const WORST_LOSS: i64 = 3 << 30;
        let [x, y, z] = normal.map(i64::unsigned_abs);
        let shift = (64 - NORMAL_BITS).saturating_sub((x | y | z).leading_zeros());
        if shift > 0 {
            normal = normal.map(|component| ((component >> (shift - 1)) + 1) >> 1);
            margin = (margin >> shift) + 2 + WORST_LOSS;
        }
        // An offset past the limit already puts every point on one side.
        let offset = ((offset >> shift) + i128::from(margin)).clamp(-OFFSET_LIMIT, OFFSET_LIMIT);
        (
            Self::from_parts(normal.map(|component| component as i32), offset as i64),
            margin,
        )
    }

    #[inline(always)]
    const fn from_parts(normal: [i32; 3], offset: i64) -> Self {
        let [x, y, z] = normal;
        let octant = (x < 0) as u32 | ((y < 0) as u32) << 1 | ((z < 0) as u32) << 2;
        Self {
            offset,
            normal,
            octant,
        }
    }

    /// `|x| + |y| + |z|` of the normal, which is at least its length.
    #[inline(always)]
    pub fn normal_sum(&self) -> u32 {
        let [x, y, z] = self.normal;
        x.unsigned_abs() + y.unsigned_abs() + z.unsigned_abs()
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
