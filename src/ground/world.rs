//! Places in a world larger than [`Fixed`] can span.

use core::fmt;
use core::ops::{Add, AddAssign};

use crate::math::{Camera, Fixed, Vec3};

/// The fraction bits that a [`WorldPoint`] has beyond those of a [`Fixed`].
const EXTRA_BITS: u32 = 32 - Fixed::FRACTION_BITS;

/// A place in a world whose coordinates take all 32 bits, with 32 more for the fraction.
///
/// Sums stop at the edge of the world. To draw something that is at a `WorldPoint`, take its
/// [offset](Self::checked_offset_from) from the [`WorldView`]'s origin.
///
/// ```
/// use nds_gx::{ground::WorldPoint, vec3};
///
/// let camp = WorldPoint::from_units(2_000_000_000, 0, -7);
/// let tent = camp + vec3!(0.25, 0, 1);
/// assert_eq!(tent.checked_offset_from(camp), Some(vec3!(0.25, 0, 1)));
/// assert_eq!(tent.checked_offset_from(WorldPoint::ORIGIN), None);
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct WorldPoint([i64; 3]);

impl WorldPoint {
    /// The middle of the world.
    pub const ORIGIN: Self = Self([0; 3]);

    /// The point with these whole coordinates.
    #[inline]
    pub const fn from_units(x: i32, y: i32, z: i32) -> Self {
        Self([(x as i64) << 32, (y as i64) << 32, (z as i64) << 32])
    }

    /// The whole parts of the coordinates, rounded down.
    #[inline]
    pub const fn to_units(self) -> [i32; 3] {
        let [x, y, z] = self.0;
        [(x >> 32) as i32, (y >> 32) as i32, (z >> 32) as i32]
    }

    /// A point from coordinates with 32 fraction bits.
    #[inline]
    pub const fn from_bits(bits: [i64; 3]) -> Self {
        Self(bits)
    }

    /// The coordinates, with 32 fraction bits.
    #[inline]
    pub const fn to_bits(self) -> [i64; 3] {
        self.0
    }

    /// The height, limited to the range of a [`Fixed`].
    #[inline]
    pub const fn height(self) -> Fixed {
        Fixed::saturating_from_wide(self.0[1] >> EXTRA_BITS)
    }

    /// The point above or below this one at `height`.
    #[inline]
    #[must_use]
    pub const fn with_height(self, height: Fixed) -> Self {
        Self([self.0[0], height.wide() << EXTRA_BITS, self.0[2]])
    }

    /// The vector from `origin` to this point, or `None` if a [`Vec3`] cannot hold it.
    pub fn checked_offset_from(self, origin: Self) -> Option<Vec3> {
        let (to, from) = (self.wide(), origin.wide());
        let along = |axis: usize| Fixed::checked_from_wide(to[axis] - from[axis]);
        Some(Vec3::new(along(0)?, along(1)?, along(2)?))
    }

    /// The coordinates in the steps of a [`Fixed`].
    #[inline]
    pub(crate) fn wide(self) -> [i64; 3] {
        self.0.map(|bits| bits >> EXTRA_BITS)
    }

    /// This point moved by an offset that has 32 fraction bits.
    #[inline]
    pub(super) fn moved(self, offset: [i64; 3]) -> Self {
        Self([0, 1, 2].map(|axis| self.0[axis].saturating_add(offset[axis])))
    }
}

impl From<Vec3> for WorldPoint {
    #[inline]
    fn from(point: Vec3) -> Self {
        Self::ORIGIN + point
    }
}

impl Add<Vec3> for WorldPoint {
    type Output = Self;

    #[inline]
    fn add(self, offset: Vec3) -> Self {
        self.moved(offset.to_array().map(|part| part.wide() << EXTRA_BITS))
    }
}

impl AddAssign<Vec3> for WorldPoint {
    #[inline]
    fn add_assign(&mut self, offset: Vec3) {
        *self = *self + offset;
    }
}

impl fmt::Debug for WorldPoint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut tuple = f.debug_tuple("WorldPoint");
        for bits in self.wide() {
            let sign = if bits < 0 { "-" } else { "" };
            let (whole, part) = (bits.abs() >> 12, ((bits.abs() & 0xFFF) * 10_000) >> 12);
            tuple.field(&format_args!("{sign}{whole}.{part:04}"));
        }
        tuple.finish()
    }
}

/// A camera, and the place in the world from which its coordinates are measured.
///
/// Keeping `origin` near the eye keeps every number that the hardware sees small. A plain
/// [`Camera`] converts to a view whose origin is the world's.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct WorldView {
    /// The camera, for [`Frame::set_camera`](crate::gx::Frame::set_camera).
    pub camera: Camera,
    /// The place that is (0, 0, 0) to `camera`.
    pub origin: WorldPoint,
}

impl WorldView {
    /// Where the camera is in the world.
    pub fn eye(&self) -> WorldPoint {
        if self.camera.view.translation() == Vec3::ZERO {
            self.origin
        } else {
            self.origin + self.camera.eye()
        }
    }
}

impl From<Camera> for WorldView {
    #[inline]
    fn from(camera: Camera) -> Self {
        Self {
            camera,
            origin: WorldPoint::ORIGIN,
        }
    }
}
