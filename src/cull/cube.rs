//! Axis-aligned bounding boxes.

use super::margin;
use crate::math::{Fixed, Mat4x3, Transform, Vec3};

/// An axis-aligned bounding box (AABB): a box whose sides lie along the axes, of any lengths.
/// Its surface belongs to it, and it may be flat.
///
/// Whatever makes a new cube rounds outwards, and stops at the ends of [`Fixed`]'s range.
///
/// ```
/// use nds_gx::cull::RangeCube;
/// use nds_gx::vec3;
///
/// let cube = RangeCube::from_points([vec3!(1, 0, 0), vec3!(-1, 2, 0), vec3!(0, 1, 3)]).unwrap();
/// assert_eq!(cube, RangeCube::new(vec3!(-1, 0, 0), vec3!(1, 2, 3)));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[repr(C)]
#[doc(alias("AABB", "BoundingBox"))]
pub struct RangeCube {
    min: Vec3,
    max: Vec3,
}

impl RangeCube {
    /// The cube that holds every point.
    pub const EVERYTHING: Self = Self::new(Vec3::splat(Fixed::MIN), Vec3::splat(Fixed::MAX));

    /// The cube between two opposite corners, given in any order.
    #[inline]
    pub const fn new(corner: Vec3, opposite: Vec3) -> Self {
        Self::point(corner).union(&Self::point(opposite))
    }

    /// The cube that holds one point.
    #[inline]
    pub const fn point(point: Vec3) -> Self {
        Self {
            min: point,
            max: point,
        }
    }

    /// The cube that reaches `half_size` from `center` along each axis.
    #[inline]
    pub const fn around(center: Vec3, half_size: Vec3) -> Self {
        Self::new(
            Vec3::new(
                center.x.saturating_sub(half_size.x),
                center.y.saturating_sub(half_size.y),
                center.z.saturating_sub(half_size.z),
            ),
            saturating_add(center, half_size),
        )
    }

    /// The smallest cube that holds `points`, or `None` if there are none.
    pub fn from_points(points: impl IntoIterator<Item = Vec3>) -> Option<Self> {
        let cubes = points.into_iter().map(Self::point);
        cubes.reduce(|all, next| all.union(&next))
    }

    /// The corner with the lowest coordinates.
    #[inline]
    pub const fn min(&self) -> Vec3 {
        self.min
    }

    /// The corner with the highest coordinates.
    #[inline]
    pub const fn max(&self) -> Vec3 {
        self.max
    }

    /// The middle, rounded down.
    #[inline]
    pub const fn center(&self) -> Vec3 {
        let ([x0, y0, z0], [x1, y1, z1]) = self.to_bits();
        Vec3::from_bits([middle(x0, x1), middle(y0, y1), middle(z0, z1)])
    }

    /// The width, height and depth, each limited to [`Fixed::MAX`].
    #[inline]
    #[doc(alias("extent", "dimensions"))]
    pub const fn size(&self) -> Vec3 {
        Vec3::new(
            self.max.x.saturating_sub(self.min.x),
            self.max.y.saturating_sub(self.min.y),
            self.max.z.saturating_sub(self.min.z),
        )
    }

    /// Half the [size](Self::size), rounded up: the cube reaches no farther from its
    /// [centre](Self::center).
    #[inline]
    #[doc(alias = "half_extents")]
    pub const fn half_size(&self) -> Vec3 {
        Self::new(self.center(), self.max).size()
    }

    /// The eight corners. Bits 0, 1 and 2 of a corner's index choose the higher x, y and z.
    pub fn corners(&self) -> [Vec3; 8] {
        core::array::from_fn(|index| {
            let side = |bit: usize| if index & bit == 0 { self.min } else { self.max };
            Vec3::new(side(1).x, side(2).y, side(4).z)
        })
    }

    /// The smallest cube that holds both.
    #[inline]
    #[must_use]
    pub const fn union(&self, other: &Self) -> Self {
        let (a, b) = (self.to_bits(), other.to_bits());
        let ([ax, ay, az], [bx, by, bz]) = (a.0, b.0);
        let min = Vec3::from_bits([lower(ax, bx), lower(ay, by), lower(az, bz)]);
        let ([ax, ay, az], [bx, by, bz]) = (a.1, b.1);
        let max = Vec3::from_bits([higher(ax, bx), higher(ay, by), higher(az, bz)]);
        Self { min, max }
    }

    /// The smallest cube that holds this one and `point`.
    #[inline]
    #[must_use]
    pub const fn including(&self, point: Vec3) -> Self {
        self.union(&Self::point(point))
    }

    /// What the two cubes share, or `None` if they do not meet.
    #[inline]
    pub fn intersection(&self, other: &Self) -> Option<Self> {
        self.intersects(other).then(|| Self {
            min: self.closest_point(other.min),
            max: self.closest_point(other.max),
        })
    }

    /// Whether all of `other` is in the cube or on its surface.
    #[inline]
    pub fn contains_cube(&self, other: &Self) -> bool {
        self.contains(other.min) && self.contains(other.max)
    }

    /// The point of the cube that is nearest to `point`: `point` itself if it is inside.
    #[inline]
    #[doc(alias = "clamp")]
    pub const fn closest_point(&self, point: Vec3) -> Vec3 {
        let (([x0, y0, z0], [x1, y1, z1]), [x, y, z]) = (self.to_bits(), point.to_bits());
        Vec3::from_bits([
            lower(higher(x, x0), x1),
            lower(higher(y, y0), y1),
            lower(higher(z, z0), z1),
        ])
    }

    /// Whether `point` is in the cube or on its surface.
    #[inline]
    pub fn contains(&self, point: Vec3) -> bool {
        self.intersects(&Self::point(point))
    }

    /// Whether the two cubes share a point.
    #[inline]
    pub fn intersects(&self, other: &Self) -> bool {
        let ((min, max), (other_min, other_max)) = (self.to_bits(), other.to_bits());
        (0..3).all(|axis| min[axis] <= other_max[axis] && other_min[axis] <= max[axis])
    }

    /// The distance from `point` to the nearest point of the cube, limited to [`Fixed::MAX`].
    #[inline(always)]
    pub fn distance_to(&self, point: Vec3) -> Fixed {
        let ((min, max), point) = (self.to_bits(), point.to_bits());
        let gap = |axis: usize| {
            let nearest = lower(higher(point[axis], min[axis]), max[axis]);
            nearest.saturating_sub(point[axis])
        };
        Vec3::from_bits([gap(0), gap(1), gap(2)]).length()
    }

    /// This cube with each side moved out by `amount`. A negative amount changes nothing.
    #[inline]
    #[must_use]
    pub const fn grown(&self, amount: Fixed) -> Self {
        let amount = higher(amount.to_bits(), 0);
        Self {
            min: saturating_add(self.min, Vec3::from_bits([-amount; 3])),
            max: saturating_add(self.max, Vec3::from_bits([amount; 3])),
        }
    }

    /// This cube, moved by `offset`.
    #[inline]
    #[must_use]
    pub const fn translated(&self, offset: Vec3) -> Self {
        Self {
            min: saturating_add(self.min, offset),
            max: saturating_add(self.max, offset),
        }
    }

    /// The cube round this one's eight corners once they are scaled, rotated and moved.
    ///
    /// It is larger by about a thousandth of the corners' distance from the model's origin,
    /// which is how far the hardware's rounded matrices can move a vertex.
    #[must_use]
    pub const fn transformed(&self, transform: &Transform) -> Self {
        let sized = self.scaled(transform.scale);
        let allowance = margin::for_transform(self, &sized);
        sized.mapped(&transform.unscaled()).grown(allowance)
    }

    /// As [`transformed`](Self::transformed), for any one model matrix.
    #[must_use]
    pub const fn transformed_by_matrix(&self, matrix: &Mat4x3) -> Self {
        self.mapped(matrix).grown(margin::for_matrix_product(self))
    }

    /// The smallest cube round this one once it is scaled.
    #[inline(always)]
    pub(crate) const fn scaled(&self, factors: Vec3) -> Self {
        match factors.to_bits() {
            [4096, 4096, 4096] => *self,
            _ => self.stretched(factors),
        }
    }

    #[inline]
    const fn stretched(&self, factors: Vec3) -> Self {
        let zero = Fixed::ZERO;
        let x = self.span(Vec3::new(factors.x, zero, zero), zero);
        let y = self.span(Vec3::new(zero, factors.y, zero), zero);
        let z = self.span(Vec3::new(zero, zero, factors.z), zero);
        Self {
            min: Vec3::new(x.0, y.0, z.0),
            max: Vec3::new(x.1, y.1, z.1),
        }
    }

    /// The smallest cube round the exact images of the corners.
    pub(super) const fn mapped(&self, matrix: &Mat4x3) -> Self {
        let [a, b, c, origin] = &matrix.rows;
        let x = self.span(Vec3::new(a.x, b.x, c.x), origin.x);
        let y = self.span(Vec3::new(a.y, b.y, c.y), origin.y);
        let z = self.span(Vec3::new(a.z, b.z, c.z), origin.z);
        Self {
            min: Vec3::new(x.0, y.0, z.0),
            max: Vec3::new(x.1, y.1, z.1),
        }
    }

    /// The lowest and highest value of `point · column + offset`.
    #[inline(always)]
    const fn span(&self, column: Vec3, offset: Fixed) -> (Fixed, Fixed) {
        const fn ends(factor: Fixed, min: Fixed, max: Fixed) -> (Fixed, Fixed) {
            if factor.to_bits() < 0 {
                (max, min)
            } else {
                (min, max)
            }
        }
        // Three products fit 64 bits if the factors fit 31, which doubling them shows.
        let [a, b, c] = column.to_bits();
        if (a ^ a << 1) | (b ^ b << 1) | (c ^ c << 1) < 0 {
            return (Fixed::MIN, Fixed::MAX);
        }
        let x = ends(column.x, self.min.x, self.max.x);
        let y = ends(column.y, self.min.y, self.max.y);
        let z = ends(column.z, self.min.z, self.max.z);
        let low = Vec3::new(x.0, y.0, z.0).wide_dot(column) + (offset.wide() << 12);
        let high = Vec3::new(x.1, y.1, z.1).wide_dot(column) + (offset.wide() << 12 | 0xFFF);
        (saturated(low >> 12), saturated(high >> 12))
    }

    /// The largest size of each coordinate, in 4096ths.
    #[inline]
    pub(super) const fn reach(&self) -> [u32; 3] {
        let ([x0, y0, z0], [x1, y1, z1]) = self.to_bits();
        [farther(x0, x1), farther(y0, y1), farther(z0, z1)]
    }

    /// The middle along one axis, to within a bit. It makes few calls, as the compiler's
    /// interpreter pays for each.
    #[inline(always)]
    pub(super) const fn rough_center(&self, axis: usize) -> i32 {
        let (min, max) = match axis {
            0 => (self.min.x, self.max.x),
            1 => (self.min.y, self.max.y),
            _ => (self.min.z, self.max.z),
        };
        (min.to_bits() >> 1) + (max.to_bits() >> 1)
    }

    /// The lowest and the highest corner, in 4096ths.
    #[inline(always)]
    pub(crate) const fn to_bits(self) -> ([i32; 3], [i32; 3]) {
        (self.min.to_bits(), self.max.to_bits())
    }
}

#[inline(always)]
const fn lower(a: i32, b: i32) -> i32 {
    if a < b { a } else { b }
}

#[inline(always)]
const fn higher(a: i32, b: i32) -> i32 {
    if a > b { a } else { b }
}

#[inline(always)]
const fn farther(a: i32, b: i32) -> u32 {
    let (a, b) = (a.unsigned_abs(), b.unsigned_abs());
    if a > b { a } else { b }
}

/// Half the instructions of two 64-bit comparisons.
#[inline(always)]
const fn saturated(bits: i64) -> Fixed {
    let limit = (bits >> 63) as i32 ^ i32::MAX;
    Fixed::from_bits(if bits as i32 as i64 == bits {
        bits as i32
    } else {
        limit
    })
}

#[inline(always)]
const fn middle(a: i32, b: i32) -> i32 {
    ((a as i64 + b as i64) >> 1) as i32
}

#[inline(always)]
const fn saturating_add(a: Vec3, b: Vec3) -> Vec3 {
    Vec3::new(
        a.x.saturating_add(b.x),
        a.y.saturating_add(b.y),
        a.z.saturating_add(b.z),
    )
}
