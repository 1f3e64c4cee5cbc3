//! Boxes with 16-bit coordinates, and the grid that gives them a place in the world.

use crate::cull::RangeCube;
use crate::math::{Fixed, Vec3};

/// No coordinate is larger than this in size, so that a distance from a plane fits 32 bits.
pub(super) const GRID_REACH: i32 = 32_000;

/// With steps of 2¹⁷ bits, a grid covers all of [`Fixed`]'s range.
const LARGEST_SHIFT: u32 = 17;

/// A bounding box (AABB) in 12 bytes: a [`RangeCube`] rounded outwards to a [`CubeGrid`].
///
/// It takes half the memory, and so half the cache misses, and its test uses the ARM9's one-cycle
/// multiplications. See [`ViewVolume::cull_packed`](crate::cull::ViewVolume::cull_packed).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[repr(transparent)]
#[doc(alias("QuantizedAABB", "PackedBox"))]
pub struct PackedCube([u32; 3]);

impl PackedCube {
    /// The point in the middle of the grid: what to fill a buffer with.
    pub const ZERO: Self = Self([0; 3]);

    /// The box whose [words](Self::to_words) these are.
    #[inline(always)]
    pub const fn from_words(words: [u32; 3]) -> Self {
        Self(words)
    }

    /// A word for each axis: the lowest coordinate in its low half, the highest in its high half.
    #[inline(always)]
    pub const fn to_words(self) -> [u32; 3] {
        self.0
    }

    /// The lowest corner, in steps from the grid's middle.
    #[inline(always)]
    pub const fn min(&self) -> [i16; 3] {
        let [x, y, z] = self.0;
        [x as i16, y as i16, z as i16]
    }

    /// The highest corner, in steps from the grid's middle.
    #[inline(always)]
    pub const fn max(&self) -> [i16; 3] {
        let [x, y, z] = self.0;
        [(x >> 16) as i16, (y >> 16) as i16, (z >> 16) as i16]
    }

    /// The smallest box that holds both, which must be on the same grid.
    #[inline]
    #[must_use]
    pub const fn union(&self, other: &Self) -> Self {
        const fn span(a: u32, b: u32) -> u32 {
            let low = if (a as i16) < (b as i16) { a } else { b };
            let high = if (a as i32) > (b as i32) { a } else { b };
            low & 0xFFFF | high & !0xFFFF
        }
        let ([a, b, c], [x, y, z]) = (self.0, other.0);
        Self([span(a, x), span(b, y), span(c, z)])
    }

    /// This box moved by so many of its grid's [steps](CubeGrid::step), or `None` if that takes
    /// some of it off the grid. It is much faster than packing a moving object's box again.
    #[inline]
    pub const fn translated(&self, [x, y, z]: [i16; 3]) -> Option<Self> {
        #[inline(always)]
        const fn moved(span: u32, steps: i16) -> Option<u32> {
            let (low, high) = (
                span as i16 as i32 + steps as i32,
                (span as i32 >> 16) + steps as i32,
            );
            // The last test lets the compiler drop the others for an axis that never moves.
            if (low + GRID_REACH) | (GRID_REACH - high) >= 0 || steps == 0 {
                Some(word(low, high))
            } else {
                None
            }
        }
        match (
            moved(self.0[0], x),
            moved(self.0[1], y),
            moved(self.0[2], z),
        ) {
            (Some(x), Some(y), Some(z)) => Some(Self([x, y, z])),
            _ => None,
        }
    }

    /// Whether two boxes on the same grid share a point.
    #[inline(always)]
    pub const fn intersects(&self, other: &Self) -> bool {
        const fn meet(a: u32, b: u32) -> bool {
            a as i16 as i32 <= b as i32 >> 16 && b as i16 as i32 <= a as i32 >> 16
        }
        let ([a, b, c], [x, y, z]) = (&self.0, &other.0);
        meet(*a, *x) && meet(*c, *z) && meet(*b, *y)
    }
}

/// The scale and the middle that a set of [`PackedCube`]s share: 64,000 steps along each axis.
///
/// ```
/// use nds_gx::cull::{CubeGrid, RangeCube};
/// use nds_gx::math::Vec3;
/// use nds_gx::{fx, vec3};
///
/// const GRID: CubeGrid = CubeGrid::covering(&RangeCube::around(Vec3::ZERO, vec3!(100, 20, 100)));
/// assert_eq!(GRID.step(), fx!(1.0 / 256.0));
///
/// let barrel = RangeCube::new(vec3!(3, 0, -8), vec3!(4, 1.5, -7));
/// assert_eq!(GRID.unpack(GRID.pack(&barrel).unwrap()), barrel);
/// assert_eq!(GRID.pack(&barrel.translated(vec3!(200, 0, 0))), None);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct CubeGrid {
    /// In steps from the world's origin.
    middle: [i32; 3],
    /// A step is `1 << shift` bits.
    shift: u32,
}

impl CubeGrid {
    /// The finest grid that holds `bounds`. It is as long along every axis as along their longest.
    pub const fn covering(bounds: &RangeCube) -> Self {
        let [x, y, z] = bounds.center().to_bits();
        let mut shift = 0;
        loop {
            let middle = [x >> shift, y >> shift, z >> shift];
            let grid = Self { middle, shift };
            if grid.pack(bounds).is_some() {
                return grid;
            }
            shift += 1;
        }
    }

    /// The distance between neighbouring lines, which is a power of two.
    #[inline]
    pub const fn step(&self) -> Fixed {
        Fixed::from_bits(1 << self.shift())
    }

    /// All the space that the grid covers.
    pub const fn range_cube(&self) -> RangeCube {
        self.unpack(PackedCube([word(-GRID_REACH, GRID_REACH); 3]))
    }

    /// The smallest packed box that holds `cube`, or `None` if some of it is off the grid.
    #[inline]
    pub const fn pack(&self, cube: &RangeCube) -> Option<PackedCube> {
        const fn fits((low, high): (i32, i32)) -> bool {
            -GRID_REACH <= low && high <= GRID_REACH
        }
        let (x, y, z) = (self.span(cube, 0), self.span(cube, 1), self.span(cube, 2));
        if fits(x) && fits(y) && fits(z) {
            Some(PackedCube([word(x.0, x.1), word(y.0, y.1), word(z.0, z.1)]))
        } else {
            None
        }
    }

    /// As [`pack`](Self::pack), for the part of `cube` that is on the grid. `None` if none is.
    #[inline]
    pub fn pack_clipped(&self, cube: &RangeCube) -> Option<PackedCube> {
        let clipped = |axis| {
            let (low, high) = self.span(cube, axis);
            let (low, high) = (low.max(-GRID_REACH), high.min(GRID_REACH));
            (low <= high).then_some(word(low, high))
        };
        Some(PackedCube([clipped(0)?, clipped(1)?, clipped(2)?]))
    }

    /// Where `cube` is in the world.
    #[inline]
    pub const fn unpack(&self, cube: PackedCube) -> RangeCube {
        RangeCube::new(self.point(cube.min()), self.point(cube.max()))
    }

    /// The grid of these [parts](Self::to_parts), unless [`covering`](Self::covering) could never
    /// give it.
    #[inline]
    pub(super) const fn from_parts(middle: [i32; 3], shift: u32) -> Option<Self> {
        const fn fits(steps: i32, shift: u32) -> bool {
            steps << shift >> shift == steps
        }
        let [x, y, z] = middle;
        if shift <= LARGEST_SHIFT && fits(x, shift) && fits(y, shift) && fits(z, shift) {
            Some(Self { middle, shift })
        } else {
            None
        }
    }

    #[inline(always)]
    pub(super) const fn to_parts(self) -> ([i32; 3], u32) {
        (self.middle, self.shift())
    }

    /// The remainder changes nothing, but spares the compiler the case of a long shift.
    #[inline(always)]
    pub(in crate::cull) const fn shift(&self) -> u32 {
        self.shift % 32
    }

    /// The grid point at or below `point`, which may be far off the grid.
    #[inline(always)]
    pub(in crate::cull) const fn steps_to(&self, point: Vec3) -> [i32; 3] {
        let ([x, y, z], [mx, my, mz]) = (point.to_bits(), self.middle);
        [
            (x >> self.shift()).saturating_sub(mx),
            (y >> self.shift()).saturating_sub(my),
            (z >> self.shift()).saturating_sub(mz),
        ]
    }

    /// The ends of `cube` along `axis`, rounded outwards to steps.
    #[inline(always)]
    const fn span(&self, cube: &RangeCube, axis: usize) -> (i32, i32) {
        let ((min, max), shift) = (cube.to_bits(), self.shift());
        let (low, high) = (min[axis] >> shift, max[axis] >> shift);
        let high = high + (high << shift != max[axis]) as i32;
        let middle = self.middle[axis];
        (low.saturating_sub(middle), high.saturating_sub(middle))
    }

    #[inline(always)]
    const fn point(&self, [x, y, z]: [i16; 3]) -> Vec3 {
        Vec3::new(self.place(x, 0), self.place(y, 1), self.place(z, 2))
    }

    #[inline(always)]
    const fn place(&self, steps: i16, axis: usize) -> Fixed {
        let steps = self.middle[axis].saturating_add(steps as i32);
        let bits = steps << self.shift();
        Fixed::from_bits(if bits >> self.shift() == steps {
            bits
        } else {
            steps >> 31 ^ i32::MAX
        })
    }
}

#[inline(always)]
const fn word(low: i32, high: i32) -> u32 {
    low as u16 as u32 | (high as u32) << 16
}
