//! The view's planes, scaled so that the high word of a distance is enough for most tests.

use super::plane::Plane;
use crate::math::{Vec3, divider};

/// A [`Plane`] times a power of two: the very same half-space.
///
/// The normal's `|x| + |y| + |z|` is below 2³¹, and is at least 2³⁰ unless the plane is so far
/// away that its offset would not fit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[repr(C)]
pub(super) struct ScaledPlane {
    offset: i64,
    pub normal: [i32; 3],
    /// The normal's length, rounded down.
    pub length: u32,
}

/// The six planes of a view.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct ScaledPlanes {
    pub planes: [ScaledPlane; 6],
    /// Always 6. A compiler that knew so would put six copies of a test at each call.
    count: usize,
}

impl ScaledPlanes {
    #[inline(never)]
    #[cfg_attr(
        nds,
        allow(unsafe_code),
        unsafe(link_section = ".itcm.nds_gx.scaled_planes")
    )]
    pub fn new(planes: &[Plane; 6]) -> Self {
        Self {
            planes: core::array::from_fn(|index| ScaledPlane::new(&planes[index])),
            count: planes.len(),
        }
    }

    #[inline(always)]
    pub fn as_slice(&self) -> &[ScaledPlane] {
        &self.planes[..self.count.min(6)]
    }
}

impl ScaledPlane {
    #[inline(always)]
    fn new(plane: &Plane) -> Self {
        let offset_size = (plane.offset ^ plane.offset >> 63) as u64;
        let room_in_offset = offset_size.leading_zeros().saturating_sub(2);
        let shift = ((plane.normal_sum() | 1).leading_zeros() - 1).min(room_in_offset) % 32;
        let normal = plane.normal.map(|component| component << shift);
        let vector = Vec3::from_bits(normal);
        Self {
            offset: plane.offset << shift,
            normal,
            length: divider::sqrt64(vector.wide_dot(vector) as u64),
        }
    }

    /// The high word of how far inside `point` is. One of its units is 2 to 7 bits of distance.
    #[inline(always)]
    pub fn distance(&self, point: Vec3) -> i32 {
        ((Vec3::from_bits(self.normal).wide_dot(point) + self.offset) >> 32) as i32
    }
}
