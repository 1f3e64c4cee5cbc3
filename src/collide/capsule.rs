//! The shape that is swept and overlapped.

use super::unit::{saturating_add, up};
use crate::cull::{RangeCube, Sphere};
use crate::math::{Fixed, Vec3};

/// The points within a radius of a line segment: a cylinder with round ends.
///
/// A [`Sphere`] converts to one whose ends coincide. Upright capsules are the fastest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Capsule {
    ends: [Vec3; 2],
    radius: Fixed,
}

impl Capsule {
    /// The capsule whose round ends have these centres.
    ///
    /// # Panics
    ///
    /// If `radius` is negative.
    #[inline]
    #[track_caller]
    pub const fn new(start: Vec3, end: Vec3, radius: Fixed) -> Self {
        assert!(
            radius.to_bits() >= 0,
            "a capsule's radius cannot be negative"
        );
        Self {
            ends: [start, end],
            radius,
        }
    }

    /// The upright capsule whose lowest point is `feet`. `height` includes the round ends, and
    /// counts as twice the radius if it is less.
    ///
    /// # Panics
    ///
    /// If `radius` is negative.
    #[inline]
    #[track_caller]
    pub fn standing(feet: Vec3, radius: Fixed, height: Fixed) -> Self {
        let ends = [radius, height.saturating_sub(radius).max(radius)];
        let [low, high] = ends.map(|height| saturating_add(feet, up(height)));
        Self::new(low, high, radius)
    }

    /// The centres of its round ends.
    #[inline]
    pub const fn ends(&self) -> [Vec3; 2] {
        self.ends
    }

    /// Its radius.
    #[inline]
    pub const fn radius(&self) -> Fixed {
        self.radius
    }

    /// Its bounding box.
    #[inline]
    pub const fn range_cube(&self) -> RangeCube {
        RangeCube::new(self.ends[0], self.ends[1]).grown(self.radius)
    }

    /// This capsule, moved. It stops at the ends of [`Fixed`]'s range.
    #[inline]
    #[must_use]
    pub fn translated(&self, offset: Vec3) -> Self {
        Self {
            ends: self.ends.map(|end| saturating_add(end, offset)),
            ..*self
        }
    }
}

impl From<Sphere> for Capsule {
    #[inline]
    fn from(sphere: Sphere) -> Self {
        Self {
            ends: [sphere.center(); 2],
            radius: sphere.radius(),
        }
    }
}
